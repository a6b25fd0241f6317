"""A running world: how it is set up, stepped, copied and read."""
