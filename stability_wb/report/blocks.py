"""What a report is made of, whichever format it is written in."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..presentation.palette import Colour

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INDEX = re.compile(r"_([^\W_²³⁴⁶]+(?:[,_][^\W_²³⁴⁶]+)*)")
# In prose, which may hold names, only these have an index.
_KNOWN_INDEX = re.compile(r"(?:(?<=\b[αLNM])_(?=cr\b)|(?<=\bγ)_(?=M\d?\b))(cr(?:,[yz]\b)?|M\d?)")
_SPELT_OUT = re.compile(r"\b(alpha(?=_cr\b)|gamma(?=_M\d?\b))")


class Symbols(str):
    """A text of our own, in which whatever follows an underscore is an index. A plain str is shown as it is."""


class Prose(str):
    """Sentences, in which α_cr and its like get their index."""


class Run(NamedTuple):
    text: str
    lowered: bool


def runs(text: str) -> list[Run]:
    if isinstance(text, Prose):
        parts = _KNOWN_INDEX.split(_SPELT_OUT.sub(lambda word: "α" if word[1] == "alpha" else "γ", text))
    else:
        parts = _INDEX.split(text) if isinstance(text, Symbols) else [text]
    return [Run(part, bool(number % 2)) for number, part in enumerate(parts) if part]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2  # 1 starts a chapter, which gets a number


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = "body"  # body, bullet, small, or lead: small, and kept with what follows


@dataclass(frozen=True)
class Bar:
    """A title and a result on a colour."""

    text: str
    value: str
    colour: Colour
    large: bool = False


class Cell(NamedTuple):
    text: str
    colour: Colour | None = None


@dataclass(frozen=True)
class Grid:
    """A table as it is printed. Without `titles` it has no head."""

    titles: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    numeric: Sequence[bool]  # by column

    @property
    def stays_whole(self) -> bool:
        """On one page. A table without a head, such as a check's formulas, reads as one piece."""
        return len(self.rows) <= (6 if self.titles else 24)


@dataclass(frozen=True)
class Drawing:
    """`paint` gets axes whose units are points, from the lower left corner."""

    paint: Callable[["Axes"], None]
    height: float
    caption: str


class Contents:
    """Stands for the list of chapters."""


Block = Heading | Paragraph | Bar | Grid | Drawing | Contents


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    blocks: Sequence[Block]

    @property
    def chapters(self) -> list[str]:
        return [block.text for block in self.blocks if isinstance(block, Heading) and block.level == 1]


def body(text: str, style: str = "body") -> Paragraph:
    return Paragraph(text if isinstance(text, Symbols) else Prose(text), style)
