"""The printable parts (docs/building.md). `make case` writes them; the daemon never needs them."""
