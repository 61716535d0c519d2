"""The Variants page, and the parts that only it uses."""
