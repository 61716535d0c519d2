"""The compiled route search. `layout` declares its memory, and `entry` is the one way in."""
