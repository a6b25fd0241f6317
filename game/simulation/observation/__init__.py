"""What a player may know, by role. It draws nothing. Start at `observer.observe`."""
