"""Whole screens: the menu, the control room, the debrief and the replay."""
