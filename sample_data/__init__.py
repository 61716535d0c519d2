"""Worked scenarios, each with a stored result."""
