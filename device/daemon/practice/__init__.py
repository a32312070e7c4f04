"""Who wears the device, and what is analysed, recorded and summed up for them."""
