"""What the pages that start searches share: options, rules' settings and the growing front."""
