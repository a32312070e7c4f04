"""The printable parts (docs/builder-guide.md). The daemon never needs them."""
