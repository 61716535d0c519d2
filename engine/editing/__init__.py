"""Plans that people make: today's routes, and changes by hand. The audit scores them like any other."""
