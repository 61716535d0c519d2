"""How a search is to be run."""
