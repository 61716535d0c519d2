"""The parts of the Compare page, which other pages use to show a plan too."""
