"""The default method: NSGA-II over the choice of sites, whose children inherit and improve a plan."""
