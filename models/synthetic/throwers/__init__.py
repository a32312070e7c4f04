"""Throwers far more varied than any on record, from whom the steps are learned."""
