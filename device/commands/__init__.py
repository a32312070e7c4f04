"""One module for each command; device/cli.py lists them."""
