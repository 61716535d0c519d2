"""The Optimise page, and the parts that only it uses."""
