"""Choices of sites: their repair, and a quick estimate of their cost."""
