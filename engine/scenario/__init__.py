"""What the planner describes: tables, settings and fuzzy numbers."""
