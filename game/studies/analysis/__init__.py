"""From runs to figures: measures, statistics and comparisons."""
