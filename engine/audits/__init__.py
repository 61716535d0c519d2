"""The independent audit of each study. It shares nothing with the searches or the MILPs."""
