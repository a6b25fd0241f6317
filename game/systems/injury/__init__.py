"""Falls, and what takes health."""
