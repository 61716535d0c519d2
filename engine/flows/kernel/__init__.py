"""The compiled part of the flow search."""
