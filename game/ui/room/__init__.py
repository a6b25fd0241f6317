"""A sitting at a station, live or replayed: what is looked at, what is known, and what is ordered."""
