"""What `armcoach teach` does, with one module for each mode."""
