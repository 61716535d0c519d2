"""Saved scenarios, runs and experiments, in SQLite."""
