"""The hazardous study's search: which sites open, and the flows for each choice."""
