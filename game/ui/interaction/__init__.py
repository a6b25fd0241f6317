"""The player's dealings with a station, live or replayed: camera, selection, keys, orders and the log."""
