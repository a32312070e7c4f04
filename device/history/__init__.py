"""What the device remembers: players, and their events in order."""
