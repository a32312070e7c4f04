"""Rehab plans, and how they were followed."""
