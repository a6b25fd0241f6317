"""What every screen is made of: rows, laid out in panels of pygame_gui elements."""
