"""Choosing a plan and showing it: figures, map, tables and charts."""
