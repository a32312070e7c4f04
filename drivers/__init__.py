"""One module for each part, and simulated parts for them to run on."""
