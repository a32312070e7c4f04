"""What was the throw like? Landmarks, angles, uncertainty and faults."""
