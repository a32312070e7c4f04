"""The upper arm against the trunk, for hours and with no magnetometer (Kirking et al. 2016)."""
