"""The numba route search, and the arrays that it works on."""
