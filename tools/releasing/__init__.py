"""What tools/release.py does with an install."""
