"""What a table of the panel is made of."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..language import tr
from . import palette
from .numerals import alpha_text, fixed, utilisation_text


@dataclass(frozen=True)
class Word:
    """Stands in a column of numbers, and sorts as `value`."""

    text: str
    value: float
    colour: palette.Colour
    reason: str = ""


@dataclass(frozen=True)
class Column:
    title: str
    text: Callable[[Any], str] | None = None  # None for a column of texts
    colour: Callable[[float], palette.Colour] | None = None
    short: str = ""  # the title where room is scarce
    long: bool = False  # its texts differ only towards their ends, so they must not be cut short


@dataclass(frozen=True)
class Row:
    cells: tuple[Any, ...]
    members: tuple[str, ...] = ()  # to highlight
    choose: dict[str, Any] = field(default_factory=dict)  # fields of Choice that picking the row sets


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: list[Row]
    caption: str = ""
    order: tuple[int, bool] | None = None  # the column to sort by at first, and whether descending
    by_member: bool = False  # picking a member in the 3D view picks its rows


def utilisation_column(title: str) -> Column:
    return Column(title, utilisation_text, lambda value: palette.UTILISATION_COLOURS[palette.utilisation_band(value)])


def alpha_column(title: str = "α_cr") -> Column:
    return Column(title, alpha_text, lambda value: palette.ALPHA_COLOURS[palette.alpha_band(value)])


def unstable_word() -> Word:
    return Word(tr("unstable"), math.inf, palette.RED)


def unchecked_word(reason: str) -> Word:
    # Sorted between the members that fail and those that pass, since either may be true of it.
    return Word(tr("not checked"), 1 + 1e-12, palette.GREY, reason)


whole = partial(fixed, decimals=0)
