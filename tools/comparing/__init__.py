"""What tools/compare.py is made of: the scenes, how they are run, and what counts as a difference."""
