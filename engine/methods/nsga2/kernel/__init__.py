"""The compiled part of NSGA-II: from genes to a scored plan, and the clustering start."""
