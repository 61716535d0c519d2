"""The audit of a hazardous plan."""
