"""Samples to orientations, a frame at a time."""
