"""The Report page, and the parts that only it uses."""
