"""The moves of the annealing."""
