"""Tables as they are printed: sorted, cut to a length that can be read, and with their numbers as text."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..language import tr
from ..presentation.cells import Column, Row, Table, Word
from ..presentation.numerals import NONE
from ..presentation.wording import some
from .blocks import Block, Cell, Grid, Symbols, body

MOST_UNMERGED = 12


def printed(table: Table, most: int = 200, lead: str = "", merge: bool = False) -> Iterator[Block]:
    """With `merge`, the rows of a long table that differ only in their first cell become one."""
    rows = [tuple(map(_cell, table.columns, row.cells)) for row in sorted_rows(table)]
    if not rows:
        return
    if lead:
        yield body(lead, "lead")
    if merge and len(rows) > min(most, MOST_UNMERGED):
        names: dict[tuple[Cell, ...], list[str]] = {}
        for row in rows:
            names.setdefault(row[1:], []).append(row[0].text)
        rows = [(Cell(some(own, 3)), *rest) for rest, own in names.items()]
    gap = "\n" if len(table.columns) > 6 else " "  # before a unit
    titles = [Symbols(column.title.replace("\n", " ").replace(" [", gap + "[")) for column in table.columns]
    yield Grid(titles, rows[:most], [column.text is not None for column in table.columns])
    if len(rows) > most:
        yield body(
            tr("{shown} of {count} rows. The CSV tables hold all of them.", shown=most, count=len(rows)), "small"
        )


def facts(*pairs: tuple[str, str]) -> Grid:
    return Grid((), [(Cell(Symbols(name)), Cell(value)) for name, value in pairs if value], (False, False))


def sorted_rows(table: Table) -> list[Row]:
    """Rows without a value come last."""
    if table.order is None:
        return table.rows
    column, descending = table.order

    def key(row: Row) -> tuple[bool, float]:
        value = row.cells[column].value if isinstance(row.cells[column], Word) else row.cells[column]
        return (True, 0.0) if is_missing(value) else (False, -value if descending else value)

    return sorted(table.rows, key=key)


def without_empty_columns(table: Table) -> Table:
    kept = [i for i in range(len(table.columns)) if any(not is_missing(row.cells[i]) for row in table.rows)]
    rows = [Row(tuple(row.cells[i] for i in kept)) for row in sorted_rows(table)]
    return replace(table, columns=[table.columns[i] for i in kept], rows=rows, order=None)


def is_missing(value: Any) -> bool:
    return value is None or value == "" or (isinstance(value, float) and math.isnan(value))


def _cell(column: Column, value: Any) -> Cell:
    if isinstance(value, Word):
        return Cell(value.text, value.colour)
    if column.text is None:
        return Cell(value or "")
    return (
        Cell(NONE) if is_missing(value) else Cell(column.text(value), column.colour(value) if column.colour else None)
    )
