"""The report as one HTML file, without scripts or links to anything outside it."""

import base64
import io
from html import escape
from typing import IO

from matplotlib.figure import Figure

from ..language import current, tr
from ..presentation import palette
from .blocks import Bar, Block, Cell, Contents, Drawing, Grid, Heading, Paragraph, Report, runs
from .canvas import add_canvas
from .style import INK, MUTED, RASTER_DPI, RULE, SHADE, WIDTH

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = f"""
@page {{ size: A4; margin: 20mm;
  @bottom-right {{ content: counter(page) " / " counter(pages); font: 7pt sans-serif }} }}
html {{ background: #fff; color: {INK}; print-color-adjust: exact; -webkit-print-color-adjust: exact }}
body {{ font: 10.5pt/1.4 "Segoe UI", Helvetica, Arial, sans-serif; max-width: 210mm; margin: 2em auto;
  padding: 0 1em; overflow-wrap: break-word }}
@media print {{ body {{ font-size: 9pt; margin: 0; padding: 0 }} }}
h1 {{ font-size: 2em; margin: 0 }}
h2 {{ font-size: 1.4em; margin: 1.8em 0 .5em; border-bottom: 1px solid {INK} }}
h3 {{ font-size: 1.1em; margin: 1.3em 0 .4em }}
h2, h3, .bar, .lead {{ break-after: avoid }}
p {{ margin: .45em 0 }}
sub {{ line-height: 0 }}
.small, .lead, figcaption {{ font-size: .88em; color: {MUTED} }}
.bullet {{ display: list-item; margin: .2em 0 .2em 1.3em }}
.bar {{ display: flex; justify-content: space-between; gap: 1em; font-weight: bold; padding: .25em .6em;
  margin-top: 1em }}
.large {{ font-size: 1.4em; padding: .45em .6em; margin-bottom: .6em }}
table {{ border-collapse: collapse; width: 100%; font-size: .88em; margin: .4em 0 .8em }}
th, td {{ text-align: left; vertical-align: top; padding: .18em .45em; border-bottom: 1px solid {RULE} }}
th {{ background: {SHADE}; vertical-align: bottom }}
.long {{ overflow-wrap: anywhere }}
.n {{ text-align: right; font-variant-numeric: tabular-nums }}
td.n {{ white-space: nowrap }}
.n + :not(.n) {{ padding-left: 1.4em }}
tr, figure, .whole {{ break-inside: avoid }}
figure {{ margin: 1em 0 }}
img {{ width: 100% }}
a {{ color: inherit }}
"""
LONG_WORD = 24


def write_html(report: Report, file: IO[bytes]) -> None:
    parts = [
        f'<!DOCTYPE html>\n<html lang="{current()}"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(report.title)}</title><style>{_STYLE}</style></head><body>",
        f'<h1>{escape(report.title)}</h1><p class="small">{escape(report.subtitle)}</p>',
    ]
    chapter = 0
    for block in report.blocks:
        chapter += isinstance(block, Heading) and block.level == 1
        parts.append(_markup(block, report, chapter))
    file.write("\n".join([*parts, "</body></html>\n"]).encode("utf-8", "replace"))


def _markup(block: Block, report: Report, chapter: int) -> str:
    match block:
        case Heading(level=1):
            return f'<h2 id="c{chapter}">{chapter}&ensp;{_text(block.text)}</h2>'
        case Heading():
            return f"<h3>{_text(block.text)}</h3>"
        case Paragraph():
            return f'<p class="{block.style}">{_text(block.text)}</p>'
        case Bar():
            spans = f"<span>{_text(block.text)}</span><span>{_text(block.value)}</span>"
            return f'<div class="bar{" large" * block.large}"{_filled(block.colour)}>{spans}</div>'
        case Grid():
            return _table(block)
        case Drawing():
            image = f'<img alt="{escape(block.caption)}" src="data:image/svg+xml;base64,{_svg(block)}">'
            return f"<figure>{image}<figcaption>{_text(block.caption)}</figcaption></figure>"
        case Contents():
            items = (f'<li><a href="#c{n}">{_text(title)}</a></li>' for n, title in enumerate(report.chapters, 1))
            return f"<h3>{escape(tr('Contents'))}</h3><ol>{''.join(items)}</ol>"


def _text(text: str) -> str:
    marked = "".join(f"<sub>{escape(run.text)}</sub>" if run.lowered else escape(run.text) for run in runs(text))
    return marked.replace("\n", "<br>")


def _filled(colour: palette.Colour | None) -> str:
    return f' style="background:{palette.css(colour)};color:{palette.css(palette.ink_on(colour))}"' if colour else ""


def _table(grid: Grid) -> str:
    def row(tag: str, cells: list[Cell]) -> str:
        made = []
        for cell, numeric in zip(cells, grid.numeric):
            kind = "n" if numeric else "long" if max(map(len, cell.text.split() or [""])) > LONG_WORD else ""
            marked = f' class="{kind}"' if kind else ""
            made.append(f"<{tag}{marked}{_filled(cell.colour)}>{_text(cell.text)}</{tag}>")
        return f"<tr>{''.join(made)}</tr>"

    head = f"<thead>{row('th', list(map(Cell, grid.titles)))}</thead>" if grid.titles else ""
    whole = ' class="whole"' * grid.stays_whole
    return (
        f"<table{whole}>{head}<tbody>" + "\n".join(row("td", list(cells)) for cells in grid.rows) + "</tbody></table>"
    )


def _svg(drawing: Drawing) -> str:
    figure, buffer = Figure((WIDTH / 72, drawing.height / 72)), io.BytesIO()
    drawing.paint(add_canvas(figure, 0, 0, drawing.height))
    figure.savefig(buffer, format="svg", dpi=RASTER_DPI, metadata={"Date": None})
    return base64.b64encode(buffer.getvalue()).decode()
