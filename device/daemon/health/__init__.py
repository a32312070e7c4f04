"""What is wrong with the device, and how to say so."""
