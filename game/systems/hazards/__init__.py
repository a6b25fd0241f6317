"""Fire, smoke and whatever else people keep away from."""
