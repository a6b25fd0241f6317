"""Each person's goal: whether to leave and by which exit, or else their errand or journey."""
