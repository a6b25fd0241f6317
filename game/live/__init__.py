"""A game as it is played: launching, pacing, recording and reloading it. Nothing here draws."""
