"""The Today page, and the parts that only it uses."""
