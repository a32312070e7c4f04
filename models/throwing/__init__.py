"""The six-step throwing coach (after Lian et al. 2020)."""
