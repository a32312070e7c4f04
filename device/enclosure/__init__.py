"""The printable parts (docs/builder-guide.md). `make case` writes them; the daemon never needs them."""
