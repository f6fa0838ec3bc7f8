"""Critical factors, buckling lengths and imperfections."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ...language import current, tr
from ...presentation import kinds, tables
from ...presentation.cells import Column, Row, Table
from ...presentation.colourings import alpha_picture
from ...presentation.picture import Choice, shown_combination
from ...presentation.shapes import imperfection_picture, mode_picture
from ...presentation.wording import no_equilibrium, sentence, some
from ...solver.codes import RULES, sway_values
from ..blocks import Block, Heading, body
from ..grids import is_missing, printed, without_empty_columns
from ..result_tables import imperfection_plan
from .checks import formula_grid
from .subject import Subject

MOST_MODES = 5
MOST_FIGURES = 4
MOST_NOTES = 20
SWAY = "ec3-2005.sway"


def critical_factors(subject: Subject) -> Iterator[Block]:
    results = subject.results
    yield Heading(tr("Critical load factors and the theory needed"), 1)
    lowest = shown_combination(results, Choice(kinds.MODE))
    result = results.combinations[lowest]
    if result.theory and result.modes:
        yield body(tr("The least stable combination is {name}.", name=lowest) + " " + sentence(result.theory))
    table = tables.combinations(results, Choice())
    needs = {"First": tr("First order"), "Second": tr("Second order")}  # by the first word of the solver's sentence
    rows = [
        Row((*row.cells[:4], needs.get(overview.theory.partition(" ")[0], "")))
        for row, overview in zip(table.rows, results.overview.values())
    ]
    columns = [*table.columns[:4], Column(tr("Needed by 5.2.1(3)"))]
    yield from printed(without_empty_columns(Table(columns, rows, order=(1, False))), 120)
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
    name = next(iter(results.overview)) if len(results.overview) == 1 else None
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
    if name is None:  # the page has no room for the combinations' names
        numbers = {combination: str(number) for number, combination in enumerate(results.overview, 1)}
        rows = [Row((*row.cells[:-1], numbers[row.cells[-1]])) for row in rows]
        table = replace(table, columns=[*table.columns[:-1], Column(tr("Comb. no."))])
    yield from printed(without_empty_columns(replace(table, rows=rows)), 50, table.caption, merge=True)


def imperfections(subject: Subject) -> Iterator[Block]:
    results, envelope = subject.results, subject.envelope
    if not results.figures and envelope.limits:  # the load paths show their own
        return
    yield Heading(tr("Imperfection plan"), 1)
    if not results.figures:
        yield body(tr("None were applied."))
        return
    plan = without_empty_columns(imperfection_plan(results, envelope))
    yield from printed(
        plan, 120, tr("Each check is governed by the worst of the figures tried in its combination."), merge=True
    )
    yield from _sway_angle(subject)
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


def _sway_angle(subject: Subject) -> Iterator[Block]:
    """How the largest of the code's sway imperfections comes about."""
    found = [sway for sway in subject.envelope.sway.values() if "columns" in sway]
    if sway := max(found, key=lambda sway: sway["phi"], default=None):
        values = sway_values(sway["height"], round(sway["columns"]))
        if math.isclose(values["phi"], sway["phi"], rel_tol=1e-6):  # timber has a rule of its own
            yield body(f"{RULES[SWAY].title(current())} · {RULES[SWAY].clause}", "lead")
            yield formula_grid(SWAY, values)
