"""Critical factors, buckling lengths and imperfections."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ...language import tr
from ...presentation import kinds, tables
from ...presentation.cells import Column, Row, Table, alpha_column
from ...presentation.colourings import alpha_picture
from ...presentation.numerals import fixed
from ...presentation.picture import Choice, shown_combination
from ...presentation.shapes import imperfection_picture, mode_picture
from ...presentation.wording import figure_name, no_equilibrium, sentence, some
from ..blocks import Block, Heading, Prose, body
from ..grids import is_missing, printed, without_empty_columns
from .subject import Subject

MOST_MODES = 5
MOST_FIGURES = 4
MOST_NOTES = 20


def critical_factors(subject: Subject) -> Iterator[Block]:
    results = subject.results
    yield Heading(tr("Critical load factors and the theory needed"), 1)
    lowest = shown_combination(results, Choice(kinds.MODE))
    result = results.combinations[lowest]
    if result.theory and result.modes:
        yield body(tr("The least stable combination is {name}.", name=lowest) + " " + sentence(result.theory))
    table = tables.combinations(results, Choice())
    rows = [Row((*row.cells[:4], Prose(row.cells[4].split(":")[0]))) for row in table.rows]
    yield from printed(without_empty_columns(replace(table, rows=rows, order=(1, False))), 120)
    for name in [name for name, overview in results.overview.items() if overview.status != "ok"][:MOST_NOTES]:
        at_fault = results.combinations[name].at_fault
        blame = " " + tr("At fault: {names}", names=some(at_fault, 8)) if at_fault else ""
        yield body(no_equilibrium(name, results.overview[name].status) + blame, "bullet")
    if not result.modes:
        yield body(
            tr("No modes were asked for.") if result.modes is None else tr("Nothing can buckle under these loads.")
        )
        return
    yield Heading(tr("Buckling shapes under {name}", name=lowest))
    yield from printed(tables.modes(results, Choice(combination=lowest)), 12)
    for _, name, number in sorted(subject.envelope.modes.values())[:MOST_MODES]:
        yield subject.drawing(mode_picture, Choice(kinds.MODE, name, number))


def buckling_lengths(subject: Subject) -> Iterator[Block]:
    results = subject.results
    name = shown_combination(results, Choice(kinds.ALPHA))
    table = tables.buckling_lengths(results, Choice(combination=name))
    rows = [row for row in table.rows if not is_missing(row.cells[1])]
    if not rows:
        return
    yield Heading(tr("Buckling lengths"), 1)
    yield body(
        tr(
            "Each length comes from the lowest mode under axial forces alone in which the member takes part, or is a "
            "safe bound. Members without notable compression have none. The checks use each combination's own values."
        )
    )
    if len(subject.names) > 1:
        yield subject.drawing(alpha_picture, Choice(kinds.ALPHA, name))
    yield from printed(without_empty_columns(replace(table, rows=rows)), 50, table.caption, merge=True)


def imperfections(subject: Subject) -> Iterator[Block]:
    results, envelope = subject.results, subject.envelope
    if not results.figures and envelope.limits:  # the load paths show their own
        return
    yield Heading(tr("Imperfection plan"), 1)
    if not results.figures:
        yield body(tr("None were applied."))
        return
    plan = _plan(subject)
    yield from printed(plan, 120, tr("Each check is governed by the worst of the figures tried in its combination."))
    governing = results.combinations[shown_combination(results, Choice())].figures
    ranked = sorted(results.figures, key=lambda name: (name not in governing[:1], -len(envelope.figures.get(name, ()))))
    table = tables.imperfections(results, Choice())
    rows = sorted(table.rows, key=lambda row: ranked.index(row.choose["figure"]))
    yield Heading(tr("Figures"))
    yield from printed(replace(table, rows=rows), 50)
    distinct: dict[str, str] = {}
    for name in ranked:  # mirror images and slightly different sizes add nothing
        distinct.setdefault(re.sub(r"[+-]| \[\d+\]", "", name) if results.figures[name].automatic else name, name)
    for name in list(distinct.values())[:MOST_FIGURES]:
        yield subject.drawing(imperfection_picture, Choice(kinds.IMPERFECTIONS, figure=name))


def _plan(subject: Subject) -> Table:
    envelope = subject.envelope
    figures = {
        name: figure_name(subject.results, figure) for figure, names in envelope.figures.items() for name in names
    }
    columns = [Column(tr("Combination")), Column(tr("Governing figure"))]
    columns += [Column("φ", lambda phi: f"1/{fixed(1 / phi, 0)}"), alpha_column("α_cr (5.2)")]
    columns.append(Column(tr("Amplification"), lambda factor: fixed(factor, 3)))
    rows = [
        Row((name, figures.get(name, ""), sway.get("phi") or math.nan, sway.get("alpha_cr"), sway.get("amplification")))
        for name, sway in envelope.sway.items()
        if name in figures or sway
    ]
    return without_empty_columns(Table(columns, rows))
