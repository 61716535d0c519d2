"""The ways to find a front and to choose from it."""
