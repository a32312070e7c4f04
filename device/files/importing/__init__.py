"""Turns other loggers' exports into recordings (docs/formats.md)."""
