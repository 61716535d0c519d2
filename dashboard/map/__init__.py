"""The map: layers made in Python, shown and handled by the scripts in static/map."""
