"""Pitch counts, games and rest days."""
