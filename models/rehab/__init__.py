"""Shoulder rehab: exercises, after Burns et al. 2018, and tasks, after Chang et al. 2021."""
