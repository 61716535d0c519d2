"""Travel along a scenario's streets."""
