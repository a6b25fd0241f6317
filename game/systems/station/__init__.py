"""The working station: arrivals, trains, doors, gates, lifts, barriers, alarms and staff."""
