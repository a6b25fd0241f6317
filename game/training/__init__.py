"""Exercises: what they hold, how they unfold, and how a run of one is scored and debriefed."""
