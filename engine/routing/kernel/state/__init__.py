"""The search's memory, and the edits that change a solution and can be undone."""
