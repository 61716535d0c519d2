"""The Streets page, and the parts that only it uses."""
