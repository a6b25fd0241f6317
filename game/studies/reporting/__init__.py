"""What a study writes: runs.csv and report.html."""
