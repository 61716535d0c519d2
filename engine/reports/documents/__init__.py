"""Reports to read: one list of blocks, typeset as a PDF or as a web page."""
