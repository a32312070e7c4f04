"""The database of events, and each day summed up."""
