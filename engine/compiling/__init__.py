"""How this project uses numba."""

from engine.compiling.decorators import helper, inlined, kernel

__all__ = ["helper", "inlined", "kernel"]
