"""Sizes in points, and the colours that both formats share."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib

WIDTH = 482.0  # of the text, 170 mm
FONT = "DejaVu Sans"  # comes with matplotlib, and has Greek and the signs of formulas
SMALL = 7.0
RASTER_DPI = 200
INK, MUTED, RULE, SHADE = "#202020", "#5c5c5c", "#c8c8c8", "#eef1f5"


@contextmanager
def own_style() -> Iterator[None]:
    """Whatever the user's matplotlibrc says. Without `parse_math`, a name between dollar signs stays a name."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {
                "text.parse_math": False,
                "font.family": FONT,
                "font.size": SMALL,
                "text.color": INK,
                "axes.linewidth": 0.5,
                "pdf.fonttype": 42,
                "svg.hashsalt": "stability",
            }
        )
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield
