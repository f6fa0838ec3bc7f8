"""The report as a PDF, through matplotlib's writer."""

from typing import IO, Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from .. import __version__
from .blocks import Report
from .canvas import add_canvas
from .pages import LEFT, PAGE_HEIGHT, PAGE_WIDTH, ROOM, TOP, Page, Text, footer, paginate
from .style import RASTER_DPI
from .typesetting import font, printable


def write_pdf(report: Report, file: IO[bytes]) -> None:
    pages = paginate(report)
    with PdfPages(file, metadata={"Title": printable(report.title), "Creator": f"Stability {__version__}"}) as pdf:
        for number, page in enumerate(pages, 1):
            figure = Figure((PAGE_WIDTH / 72, PAGE_HEIGHT / 72))
            figure.add_artist(_Marks([*page, (ROOM + 16, footer(report.title, number, len(pages)))]))
            for y, strip in page:
                if strip.drawing:
                    strip.drawing.paint(add_canvas(figure, LEFT, PAGE_HEIGHT - TOP - y - strip.height, strip.height))
            pdf.savefig(figure, dpi=RASTER_DPI)


class _Marks(Artist):
    """All text and boxes of a page. An artist for each would measure every word again."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page

    def draw(self, renderer: Any) -> None:
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        for y, strip in self._page:
            for mark in strip.marks:
                left, level = LEFT + mark.x, PAGE_HEIGHT - TOP - y - mark.y
                if isinstance(mark, Text):
                    pen.set_foreground(mark.colour)
                    renderer.draw_text(pen, left, level, mark.text, font(mark.size, mark.bold), 0)
                else:
                    place = Affine2D().scale(mark.width, -mark.height).translate(left, level)
                    renderer.draw_path(pen, Path.unit_rectangle(), place, to_rgba(mark.colour))
        pen.restore()
