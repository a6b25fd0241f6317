"""Bodies move, touch each other and the walls, and change deck."""
