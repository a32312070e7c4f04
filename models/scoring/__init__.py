"""Compares the analysis's results with reference answers."""
