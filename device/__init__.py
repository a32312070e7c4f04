"""The appliance and its command line. Only `read_recording` is public (docs/python.md)."""

from device.files.recording import read_recording

__all__ = ["read_recording"]
