"""The catalogue's tables, and the shapes that follow from a family and a size."""

from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from .shape import Shape, make_shape

MM, INCH = 1e-3, 0.0254
Size = tuple[float, ...]


class Row(NamedTuple):
    """A rolled section, with its dimensions in m."""

    kind: str
    dimensions: dict[str, float]


def designation(family: str, size: Size) -> str:
    return f"{family} {'x'.join(f'{number:g}' for number in size)}"


def _size(text: str) -> Size:
    return tuple(float(number) for number in text.split("x"))


def _lines(file_name: str) -> Iterator[tuple[list[str], list[str]]]:
    """The words of each line, after the words of the heading above it."""
    heading: list[str] = []
    for line in (Path(__file__).parent / "data" / file_name).read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            heading = line.strip("[]").split()
        elif line and not line.startswith("#"):
            yield heading, line.split()


@cache
def rolled() -> dict[str, dict[Size, Row]]:
    """Rolled sections by family and size, the more common families first."""
    table: dict[str, dict[Size, Row]] = {}
    for (family, kind, unit, *columns), (size, *values) in _lines("rolled.txt"):
        scale = INCH if unit == "in" else MM
        cells = zip(columns, values)
        dimensions = {key: float(value) * (1 if key == "slope" else scale) for key, value in cells if key != "alias"}
        table.setdefault(family, {})[_size(size)] = Row(kind, dimensions)
    return table


@cache
def metric_aliases() -> dict[str, dict[Size, Size]]:
    """For the American families, the size in inches and pounds that each metric size stands for."""
    table: dict[str, dict[Size, Size]] = {}
    for heading, words in _lines("rolled.txt"):
        if heading[-1] == "alias":
            table.setdefault(heading[0], {})[_size(words[-1])] = _size(words[0])
    return table


@cache
def stock() -> dict[str, list[Size]]:
    """The usual sizes of the families that take any size."""
    table: dict[str, list[Size]] = {}
    for (family,), (outer, *thicknesses) in _lines("stock.txt"):
        table.setdefault(family, []).extend([(*_size(outer), float(t)) for t in thicknesses] or [_size(outer)])
    return table


@lru_cache(maxsize=8192)
def family_shape(family: str, size: Size) -> Shape:
    """The shape of a listed rolled section, or of a metric angle, tube, flat or rod of any size."""
    if row := rolled().get(family, {}).get(size):
        return make_shape(row.kind, **row.dimensions)
    base = family.removeprefix("CF")
    kind, keys = _SIZED_KINDS[base]
    finish = {"cold_formed": True} if base != family else {}
    return make_shape(kind, **{key: number * MM for key, number in zip(keys, size)}, **finish)


_SIZED_KINDS = {
    "SHS": ("RHS", "hbt"),
    "RHS": ("RHS", "hbt"),
    "CHS": ("CHS", "dt"),
    "L": ("L", "hbt"),
    "FL": ("rectangle", "hb"),
    "RD": ("round", "d"),
}


def listed_sizes() -> dict[str, list[Size]]:
    return {family: list(rows) for family, rows in rolled().items()} | stock()
