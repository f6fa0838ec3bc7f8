"""Axes that are measured in points, and text on them."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .style import SMALL, WIDTH
from .typesetting import Line, lines_of, width

LONGEST_LABEL = 60


def add_canvas(figure: Figure, left: float, bottom: float, height: float) -> Axes:
    across, up = 72 * figure.get_size_inches()
    axes = figure.add_axes((left / across, bottom / up, WIDTH / across, height / up))
    axes.set(xlim=(0, WIDTH), ylim=(0, height))
    axes.set_axis_off()
    return axes


def plain(line: Line) -> str:
    return "".join(run.text for run in line)


def wrapped(text: str, room: float) -> list[str]:
    return [plain(line) for line in lines_of(text, room, SMALL)]


def label(text: str) -> tuple[str, float]:
    """The text on one line, shortened in its middle, and its width."""
    half = LONGEST_LABEL // 2
    line = lines_of(text if len(text) <= LONGEST_LABEL else f"{text[:half]}…{text[-half:]}", 1e6, SMALL)[0]
    return plain(line), width(line, SMALL)
