"""The Sweeps page, and the parts that only it uses."""
