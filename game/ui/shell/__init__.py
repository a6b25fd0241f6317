"""What surrounds the screens: the window, settings, the catalogue of levels, and saved reports."""
