"""Figures that follow from a scenario by the models' formulas, for the audits and the searches alike."""
