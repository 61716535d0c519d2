"""The Methods page, and the parts that only it uses."""
