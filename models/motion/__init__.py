"""From raw samples to orientations and joint angles."""
