"""The daemon. docs/architecture.md shows how its threads fit together."""
