"""Km, minutes and paths between places."""
