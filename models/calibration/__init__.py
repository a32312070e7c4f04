"""The table check, which measures a sensor against gravity, and the correction that it gives."""
