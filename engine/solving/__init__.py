"""One way in to every study and method."""
