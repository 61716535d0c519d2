"""What only Python programs use: DataFrames in and out, and results and reports in one call."""
