"""What the PDF's pictures are drawn on."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

PAGE_WIDTH = 6.7  # inches between the margins
INK, RULE = "#1F2A33", "#C9D1D8"
# Text is left to typst, and no user's text is drawn here: numbers refer to the tables.
STYLE: Any = {"svg.fonttype": "none", "svg.hashsalt": "plan", "font.size": 7.5, "font.family": "DejaVu Sans"}

_style_lock = threading.Lock()  # matplotlib's settings are global


@contextmanager
def svg_canvas(width: float, height: float, svg: io.BytesIO) -> Iterator[Figure]:
    with _style_lock, rc_context(STYLE):
        canvas = Figure((width, height))
        yield canvas
        canvas.savefig(svg, format="svg", metadata={"Date": None})
