"""Reports to read: one story, set as a PDF or as a web page."""
