"""The NSGA-II of the published studies, which is the baseline."""
