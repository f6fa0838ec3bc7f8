"""What was entered."""

from collections.abc import Iterator

from ...language import mark, tr
from ...presentation.cells import Column, Row, Table, whole
from ...presentation.numerals import fixed
from .. import input_tables, result_tables
from ..blocks import Block, Heading, body
from ..grids import printed, without_empty_columns
from ..model_pictures import load_picture, system_picture
from ..plots import SECTIONS_IN_A_ROW, section_outlines
from ..scenes import scene
from .subject import Subject

MOST_LISTED = 60  # nodes or members; larger models are listed by their like parts
MOST_OUTLINES = 24
MOST_CASES = 16
_CATEGORIES = {
    "permanent": mark("Permanent"),
    "snow": mark("Snow"),
    "snow_high": mark("Snow above 1000 m"),
    "wind": mark("Wind"),
    "temperature": mark("Temperature"),
    "settlement": mark("Settlement"),
}


def system(subject: Subject) -> Iterator[Block]:
    model = subject.model
    yield Heading(tr("System"), 1)
    yield scene(subject.skeleton, system_picture(model, subject.skeleton))
    yield from printed(_quantities(subject), 40)
    yield Heading(tr("Members"))
    members = input_tables.members(model)
    if many := len(members.rows) > MOST_LISTED:  # without their nodes, many members are alike
        members = Table(
            [members.columns[0], *members.columns[2:]], [Row((row.cells[0], *row.cells[2:])) for row in members.rows]
        )
    yield from printed(without_empty_columns(members), 80, merge=many)
    if len(model.nodes) <= MOST_LISTED:
        yield Heading(tr("Nodes"))
        yield from printed(input_tables.nodes(model))
    else:
        yield body(tr("The CSV tables list each member, and all {count} nodes.", count=len(model.nodes)), "small")
    springs = tr("Numbers are spring stiffnesses in kN, m and rad.")
    if model.supports:
        yield Heading(tr("Supports"))
        yield from printed(without_empty_columns(input_tables.supports(model)), 60, springs, merge=True)
    if (restraints := input_tables.restraints(model)).rows:
        yield Heading(tr("Restraints and bedding"))
        yield from printed(without_empty_columns(restraints), 60, springs, merge=True)


def _quantities(subject: Subject) -> Table:
    members = subject.skeleton.members
    rows = [
        Row(
            (
                name,
                len(own),
                sum(members[i].length for i in own),
                sum(input_tables.mass(members[i]) for i in own) or None,
            )
        )
        for name, own in {**subject.groups, tr("Total"): range(len(members))}.items()
    ]
    columns = [Column(tr("Section and material")), Column(tr("Members"), whole), Column("ΣL [m]", fixed)]
    return Table([*columns, Column(tr("Mass") + " [kg]", whole)], rows if len(rows) > 2 else rows[:1])


def sections(subject: Subject) -> Iterator[Block]:
    model = subject.model
    yield Heading(tr("Sections and materials"), 1)
    shaped = [(name, section) for name, section in model.sections.items() if section.shape][:MOST_OUTLINES]
    for first in range(0, len(shaped), SECTIONS_IN_A_ROW):
        yield section_outlines(shaped[first : first + SECTIONS_IN_A_ROW])
    yield from printed(without_empty_columns(input_tables.dimensions(model)), 60)
    yield from printed(without_empty_columns(input_tables.sections(model)), 60, tr("About the principal axes."))
    yield from printed(without_empty_columns(input_tables.materials(model)), 30)


def loads(subject: Subject) -> Iterator[Block]:
    model = subject.model
    yield Heading(tr("Loads"), 1)
    columns = [Column(tr("Load case")), Column(tr("Category")), Column(tr("Excludes others of the group"))]
    columns += [Column(f"ΣF_{axis} [kN]", fixed) for axis in "XYZ"]
    rows = [
        Row((name, _category(case.category), case.group or "", *input_tables.resultant(model, case).tolist()))
        for name, case in model.load_cases.items()
    ]
    yield from printed(without_empty_columns(Table(columns, rows)))
    for case in [case for case in model.load_cases.values() if case.loads][:MOST_CASES]:
        yield Heading(tr("Load case {name}", name=case.name))
        if picture := load_picture(model, subject.skeleton, case):
            yield scene(subject.skeleton, picture)
        table = input_tables.loads([case])
        table = Table(table.columns[1:], [Row(row.cells[1:]) for row in table.rows])
        yield from printed(without_empty_columns(table), 40, merge=True)
    if len(model.load_cases) > MOST_CASES:
        yield body(tr("The CSV tables hold the loads of the other load cases."), "small")


def _category(key: str) -> str:
    if key.startswith("imposed_"):
        return tr("Imposed, category {letter}", letter=key[-1])
    return tr(_CATEGORIES[key]) if key in _CATEGORIES else tr("Other action")


def combinations(subject: Subject) -> Iterator[Block]:
    yield Heading(tr("Combinations"), 1)
    table = result_tables.factors(subject.envelope)
    first = 0 if subject.model.combinations else 1  # a generated one is named by its factors
    rows = [Row((str(number), *row.cells[first:])) for number, row in enumerate(table.rows, 1)]
    yield from printed(Table([Column(tr("No.")), *table.columns[first:]], rows), 120)
