"""The tables in full, as files for a spreadsheet."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..language import decimal_point, tr
from ..presentation import tables
from ..presentation.cells import Column, Row, Table, Word
from ..presentation.envelope import envelope_of
from ..presentation.picture import Choice
from ..solver.files import replacing
from ..solver.results import Results
from . import input_tables, result_tables
from .grids import is_missing

_STARTS_A_FORMULA = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv_files(results: Results, folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    for name, table in _tables(results):
        if not table.rows:
            continue
        written.append(folder / f"{name}.csv")
        # Excel needs the byte order mark to read UTF-8, and semicolons where the comma is decimal.
        with (
            replacing(written[-1]) as scratch,
            scratch.open("w", encoding="utf-8-sig", errors="replace", newline="") as file,
        ):
            writer = csv.writer(file, delimiter=";" if decimal_point() == "," else ",")
            writer.writerow(column.title.replace("\n", " ") for column in table.columns)
            writer.writerows(map(_field, row.cells) for row in table.rows)
    return written


def _tables(results: Results) -> Iterator[tuple[str, Table]]:
    model, whole = results.model, Choice()
    for make in (input_tables.nodes, input_tables.members, input_tables.supports, input_tables.restraints):
        yield make.__name__, make(model)
    yield "sections", input_tables.sections(model)
    yield "materials", input_tables.materials(model)
    yield "loads", input_tables.loads(model.load_cases.values())
    yield "plates", tables.plates(results, whole)
    if not results.overview:
        return
    envelope = envelope_of(results)
    yield "factors", result_tables.factors(envelope)
    yield "combinations", tables.combinations(results, whole)
    yield "imperfections", _with_all_members(tables.imperfections(results, whole))
    yield "imperfection_plan", result_tables.imperfection_plan(results, envelope)
    yield from _by_combination(results)
    if envelope.solved:
        each = {name: [number] for number, name in enumerate(model.members)}
        yield "forces", result_tables.forces(envelope, each, tr("Member"))
        yield "restraint_forces", result_tables.restraint_forces(model, envelope)
        yield "stabilisers", result_tables.stabiliser_needs(results)
    if results.members:
        yield "utilisation", tables.members(results, whole)
        yield "checks", result_tables.checks(results, envelope)
        yield "corners", tables.corners(results, whole)
    if model.analysis.compare:
        yield "methods", tables.methods(results, whole)


def _by_combination(results: Results) -> Iterator[tuple[str, Table]]:
    makers = {"modes": tables.modes, "buckling_lengths": tables.buckling_lengths, "reactions": tables.reactions}
    makers["load_path"] = tables.steps
    joined: dict[str, Table] = {}
    for combination in results.overview:
        for name, make in makers.items():
            table = make(results, Choice(combination=combination))
            if rows := [
                Row((combination, *row.cells)) for row in table.rows if not all(map(is_missing, row.cells[1:]))
            ]:
                columns = [Column(tr("Combination")), *table.columns]
                if name == "load_path":  # each combination watches its own motion
                    columns[3:4] = [Column(tr("Displacement")), Column("")]
                    rows = [Row((*row.cells[:4], table.columns[2].title, *row.cells[4:])) for row in rows]
                joined.setdefault(name, Table(columns, [])).rows.extend(rows)
    yield from joined.items()


def _with_all_members(table: Table) -> Table:
    """The panel cuts its lists of members short."""
    column = [each.title for each in table.columns].index(tr("Members"))
    rows = [Row((*row.cells[:column], ", ".join(row.members), *row.cells[column + 1 :])) for row in table.rows]
    return Table(table.columns, rows)


def _field(value: Any) -> str:
    if is_missing(value):
        return ""
    if isinstance(value, Word):
        return value.text
    if isinstance(value, str):  # a leading apostrophe keeps a spreadsheet from running a name as a formula
        return f"'{value}" if value.lstrip().startswith(_STARTS_A_FORMULA) else value
    return f"{value + 0.0:.7g}".replace(".", decimal_point()) if math.isfinite(value) else "∞"
