"""A player's throws by day, and the warnings that follow from them."""
