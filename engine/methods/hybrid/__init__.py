"""The default method: NSGA-II over the choice of sites, whose children inherit a plan and have it improved."""
