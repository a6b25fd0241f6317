"""Everything that can be done to a running world."""
