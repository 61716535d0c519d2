"""The hazardous study outside its search: the figures of a scenario, the audit and the obstacles."""
