"""Counting throws and serves, after Rawashdeh et al. 2016, and the workload that they add up to."""
