"""What surrounds the screens: the window, settings, the user's files and work in the background."""
