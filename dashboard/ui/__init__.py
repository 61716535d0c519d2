"""Text, tables and widgets that know nothing of the open scenario."""
