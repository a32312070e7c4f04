"""The 128x64 screens, as pure functions from state to image."""
