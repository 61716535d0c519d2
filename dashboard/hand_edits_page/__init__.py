"""The parts of the Hand edits page."""
