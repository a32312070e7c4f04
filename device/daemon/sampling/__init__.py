"""From the buses to batches on one clock."""
