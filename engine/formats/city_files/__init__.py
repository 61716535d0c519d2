"""A city's own list of bins or sites: file → listings → guessed choices → rows of a scenario."""
