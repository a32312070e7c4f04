"""The exercise plan, and how well it is kept to."""
