"""Bytes as rows of text: the one place that knows encodings, separators, workbooks, zips and size limits."""
