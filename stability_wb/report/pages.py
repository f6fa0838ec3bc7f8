"""Lays blocks out on A4 pages. Lengths are points, and y runs down from the top of a strip."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..language import tr
from ..presentation import palette
from .blocks import Bar, Block, Cell, Contents, Drawing, Grid, Heading, Paragraph, Report
from .style import INK, MUTED, RULE, SHADE, WIDTH
from .typesetting import INDEX_SIZE, Line, extent, lines_of, shared_out, width

PAGE_WIDTH, PAGE_HEIGHT = 595.28, 841.89
LEFT, TOP, ROOM = (PAGE_WIDTH - WIDTH) / 2, 56.0, 722.0
BODY, TABLE, LEADING, PADDING = 8.5, 7.0, 1.38, 3.0
MOST_LINES = 40  # in a cell, so that a row fits a page


class Text(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    size: float
    bold: bool
    colour: str


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str


@dataclass
class Strip:
    """A slice across the page that is never divided."""

    height: float
    marks: list[Text | Box] = field(default_factory=list)
    before: float = 0.0  # space above it, except at the top of a page
    keep: bool = False  # with the next one
    head: "Strip | None" = None  # to repeat above it on a new page
    drawing: Drawing | None = None
    chapter: bool = False


Page = list[tuple[float, Strip]]


def paginate(report: Report) -> list[Page]:
    title = [*_paragraph(report.title, 18, bold=True), *_paragraph(report.subtitle, TABLE, MUTED)]
    made, chapter = [], 0
    for block in report.blocks:
        chapter += isinstance(block, Heading) and block.level == 1
        made.append(None if isinstance(block, Contents) else list(_strips(block, chapter)))

    def pages_with(numbers: Sequence[int]) -> list[Page]:
        contents = list(_contents(report.chapters, numbers))
        return _filled([*title, *(strip for own in made for strip in (contents if own is None else own))])

    draft = pages_with([0] * chapter)
    return pages_with([number for number, page in enumerate(draft, 1) for _, strip in page if strip.chapter])


def footer(title: str, number: int, count: int) -> Strip:
    place = lines_of(tr("Page {number} of {count}", number=number, count=count), WIDTH, TABLE)[0]
    marks = _line(lines_of(title, 0.75 * WIDTH, TABLE)[0], 0, 11, TABLE, False, MUTED)
    marks += _line(place, WIDTH - width(place, TABLE), 11, TABLE, False, MUTED)
    return Strip(14, [Box(0, 0, WIDTH, 0.4, RULE), *marks])


def _filled(strips: list[Strip]) -> list[Page]:
    needs = [strip.height for strip in strips]  # with all that is kept with it
    for i in reversed(range(len(strips) - 1)):
        needs[i] += (strips[i + 1].before + needs[i + 1]) * strips[i].keep
    pages: list[Page] = [[]]
    y = 0.0
    for strip, need in zip(strips, needs):
        if pages[-1] and y + strip.before + (need if need <= ROOM else strip.height) > ROOM:
            pages.append([(0.0, strip.head)] if strip.head else [])
            y = strip.head.height if strip.head else 0.0
        y += strip.before * bool(pages[-1])
        pages[-1].append((y, strip))
        y += strip.height
    return pages


def _strips(block: Block, chapter: int) -> Iterator[Strip]:
    match block:
        case Heading(level=1):
            yield from _paragraph(f"{chapter}  {block.text}", 13, bold=True, before=24, keep=True)
            yield Strip(4, [Box(0, 0, WIDTH, 0.7, INK)], keep=True, chapter=True)
        case Heading():
            yield from _paragraph(block.text, 9.5, bold=True, before=13, keep=True)
        case Paragraph(style="bullet"):
            strips = _paragraph(block.text, BODY, before=2, indent=11)
            strips[0].marks.append(Text(2, BODY, "•", BODY, False, INK))
            yield from strips
        case Paragraph(style="body"):
            yield from _paragraph(block.text, BODY, before=4)
        case Paragraph():
            yield from _paragraph(block.text, TABLE, MUTED, before=3, keep=block.style == "lead")
        case Bar():
            yield _bar(block)
        case Grid():
            yield from _grid(block)
        case Drawing():
            yield Strip(block.height, before=6, keep=True, drawing=block)
            yield from _paragraph(block.caption, TABLE, MUTED, before=2) if block.caption else ()
            yield Strip(3)


def _line(line: Line, x: float, y: float, size: float, bold: bool, colour: str) -> list[Text | Box]:
    marks: list[Text | Box] = []
    for run in line:
        if run.text:
            marks.append(Text(x, y + 0.2 * size * run.lowered, run.text, size * INDEX_SIZE**run.lowered, bold, colour))
        x += width([run], size, bold)
    return marks


def _paragraph(
    text: str,
    size: float,
    colour: str = INK,
    bold: bool = False,
    before: float = 0,
    keep: bool = False,
    indent: float = 0,
) -> list[Strip]:
    lines = lines_of(text, WIDTH - indent, size, bold)
    strips = [Strip(LEADING * size, _line(line, indent, size, size, bold, colour), keep=keep) for line in lines]
    strips[0].before, strips[0].keep = before, keep or len(strips) > 1
    return strips


def _bar(bar: Bar) -> Strip:
    size, margin = (13, 7) if bar.large else (8, 3)
    ink, value = palette.css(palette.ink_on(bar.colour)), lines_of(bar.value, WIDTH, size, True)[0]
    taken = width(value, size, True)
    lines = lines_of(bar.text, WIDTH - taken - 24, size, True)[:MOST_LINES]
    height = 2 * margin + LEADING * size * len(lines)
    marks = [
        Box(0, 0, WIDTH, height, palette.css(bar.colour)),
        *_line(value, WIDTH - 6 - taken, margin + size, size, True, ink),
    ]
    for number, line in enumerate(lines):
        marks += _line(line, 6, margin + size * (1 + LEADING * number), size, True, ink)
    return Strip(height, marks, before=9, keep=True)


def _grid(grid: Grid) -> Iterator[Strip]:
    least, wanted = [], []
    for number in range(len(grid.numeric)):
        sizes = [extent(row[number].text, TABLE) for row in grid.rows]
        title = extent(grid.titles[number], TABLE, True) if grid.titles else (0.0, 0.0)
        least.append(
            2 * PADDING + _indent(grid.numeric, number) + max(title[0], *(size[grid.numeric[number]] for size in sizes))
        )
        wanted.append(2 * PADDING + _indent(grid.numeric, number) + max(title[1], *(size[1] for size in sizes)))
    widths = shared_out(least, wanted, WIDTH, [1 if right else 3 for right in grid.numeric])
    if not grid.titles and len(widths) > 1:  # only the second column holds running text
        narrow = [min(pair) for pair in zip(widths, wanted)]
        widths = [own + (WIDTH - sum(narrow)) * (number == 1) for number, own in enumerate(narrow)]
    head = _row(list(map(Cell, grid.titles)), widths, grid.numeric, True) if grid.titles else None
    yield Strip(4, keep=True)
    if head:
        head.keep = True
        yield head
    whole = grid.stays_whole
    for number, cells in enumerate(grid.rows, 1):
        strip = _row(cells, widths, grid.numeric, False)
        strip.head, strip.keep = head, number < len(grid.rows) and (whole or number in (1, 2, len(grid.rows) - 1))
        yield strip
    yield Strip(0, before=3)


def _indent(numeric: Sequence[bool], column: int) -> float:
    """Keeps a text apart from the number on its left."""
    return 7.0 * (column > 0 and numeric[column - 1] and not numeric[column])


def _row(cells: Sequence[Cell], widths: Sequence[float], numeric: Sequence[bool], bold: bool) -> Strip:
    indents = [PADDING + _indent(numeric, number) for number in range(len(cells))]
    rooms = [room - PADDING - indent for room, indent in zip(widths, indents)]
    texts = [lines_of(cell.text, room, TABLE, bold)[:MOST_LINES] for cell, room in zip(cells, rooms)]
    height = 3 + LEADING * TABLE * max(map(len, texts))
    marks: list[Text | Box] = [Box(0, 0, WIDTH, height, SHADE)] if bold else []
    x = 0.0
    for cell, lines, room, right, indent in zip(cells, texts, widths, numeric, indents):
        ink = palette.css(palette.ink_on(cell.colour)) if cell.colour else INK
        if cell.colour:
            marks.append(Box(x, 0, room, height, palette.css(cell.colour)))
        for number, line in enumerate(lines):
            start = x + room - PADDING - width(line, TABLE, bold) if right else x + indent
            marks += _line(line, start, 1.8 + TABLE * (1 + LEADING * number), TABLE, bold, ink)
        x += room
    return Strip(height, [*marks, Box(0, height - 0.3, WIDTH, 0.3, RULE)])


def _contents(chapters: Sequence[str], pages: Sequence[int]) -> Iterator[Strip]:
    yield from _strips(Heading(tr("Contents")), 0)
    rows = [(Cell(str(n)), Cell(title), Cell(str(page))) for n, (title, page) in enumerate(zip(chapters, pages), 1)]
    yield from _grid(Grid((), rows, (True, False, True)))
