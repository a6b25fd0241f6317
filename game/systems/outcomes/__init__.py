"""What comes of a run: counts, the survey, reports, and its end."""
