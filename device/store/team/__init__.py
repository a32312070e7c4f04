"""What belongs to a player and not to a device: who they are, and their pitch counts."""
