"""The Scenario page, and the parts that only it uses."""
