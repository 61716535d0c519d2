"""The Hand edits page, and the parts that only it uses."""
