"""The Workspace page, and the parts that only it uses."""
