"""The Stress test page, and the parts that only it uses."""
