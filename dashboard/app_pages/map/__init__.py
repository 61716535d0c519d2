"""The Map page, and the parts that only it uses."""
