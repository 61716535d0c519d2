"""Wasteplan's engine."""
