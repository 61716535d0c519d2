"""Mixed-integer models of the studies, and the ε-constraint method that proves their fronts."""
