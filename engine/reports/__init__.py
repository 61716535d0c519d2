"""A front and one of its plans, written out for other people and other programs."""
