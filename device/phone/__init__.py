"""The device's side of the phone protocol (docs/protocol.md)."""
