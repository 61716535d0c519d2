"""The compiled route search. `anneal.run` is the one way in."""
