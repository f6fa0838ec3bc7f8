"""The checks of members and frame corners."""

from collections.abc import Iterator, Mapping

from ...language import current, tr
from ...presentation import palette, tables
from ...presentation.cells import Column, Row, Table, utilisation_column
from ...presentation.envelope import Governing
from ...presentation.numerals import fixed, utilisation_text
from ...presentation.picture import Choice
from ...presentation.wording import check_name, figure_name, method_name, sentence
from ...solver.codes import RULES, explain
from ...solver.results import MemberCheck
from ...solver.results.verdict import APART
from ..blocks import Bar, Block, Cell, Grid, Heading, Symbols, body
from ..grids import printed
from ..plots import member_diagrams
from .subject import Subject

MOST_MEMBERS = 110
MOST_GROUPS = 12
MOST_CORNERS = 3
MINOR = 0.5  # of the group's utilisation: below it, a check that holds is listed without its formulas


def members(subject: Subject) -> Iterator[Block]:
    if subject.results.members:
        yield Heading(tr("Utilisation of the members"), 1)
        lead = tr("Envelope of all combinations, the most utilised first.")
        yield from printed(tables.members(subject.results, Choice()), MOST_MEMBERS, lead, merge=True)


def formulas(subject: Subject) -> Iterator[Block]:
    found = {name: _own_checks(subject, own) for name, own in subject.groups.items()}
    ranked = sorted((name for name in found if found[name]), key=lambda name: -found[name][0].utilisation)
    if not ranked:
        return
    yield Heading(tr("Governing checks"), 1)
    yield body(
        tr(
            "For each section, every kind of check is listed with its worst member and combination. Those that reach "
            "half of the section's highest utilisation are worked in full. An asterisk marks a rule that no published "
            "example confirms."
        )
    )
    for name in ranked[:MOST_GROUPS]:
        yield Heading(name)
        yield from _group(subject, found[name])
    if rest := ranked[MOST_GROUPS:]:
        yield Heading(tr("Sections with a lower utilisation"))
        yield from printed(_listed(subject, [found[name][0] for name in rest]), 100)


def _own_checks(subject: Subject, numbers: list[int]) -> list[Governing]:
    found = (each for each in subject.envelope.governing(numbers) if each.check not in APART)
    return sorted(found, key=lambda each: -each.utilisation)


def _check_of(subject: Subject, found: Governing) -> MemberCheck:
    checks = subject.results.combinations[found.combination].checks_of(found.member)
    return max((check for check in checks if check.name == found.check), key=lambda check: check.utilisation)


def _listed(subject: Subject, found: list[Governing]) -> Table:
    columns = [Column(tr("Check")), Column(tr("Clause")), Column(tr("Member")), Column(tr("Combination"))]
    rows = [
        Row(
            (
                check_name(each.check),
                _clause(_check_of(subject, each)),
                subject.names[each.member],
                each.combination,
                each.utilisation,
            )
        )
        for each in found
    ]
    return Table([*columns, utilisation_column(tr("Utilisation"))], rows)


def _group(subject: Subject, found: list[Governing]) -> Iterator[Block]:
    yield from printed(_listed(subject, found))
    worst = found[0]
    caption = f"{subject.names[worst.member]} · {worst.combination}"
    if drawing := member_diagrams(
        subject.results, subject.results.combinations[worst.combination], worst.member, caption
    ):
        yield drawing
    for each in found:
        if each.utilisation >= min(MINOR * worst.utilisation, 1.0):
            yield from _worked_out(subject, each)


def _worked_out(subject: Subject, found: Governing) -> Iterator[Block]:
    check, where = _check_of(subject, found), [subject.names[found.member], found.combination]
    figures = subject.results.combinations[found.combination].figures
    if 0 < (figure := round(check.values.get("figure", 0))) <= len(figures):
        where.append(figure_name(subject.results, figures[figure - 1]))
    # One rule serves both axes, so its title does not tell them apart.
    return worked(check, [check_name(check.name)] * check.name.startswith("buckling_") + where)


def _clause(check: MemberCheck) -> str:
    return sentence(check.clause) + (" *" if check.rule in RULES and not RULES[check.rule].confirmed else "")


def worked(check: MemberCheck, where: list[str]) -> Iterator[Block]:
    """A check with its clause, inputs, formulas, numbers and result."""
    rule, used = RULES.get(check.rule), check.utilisation
    result = f"{utilisation_text(used)} {'>' if used > 1 else '≤'} {fixed(1.0)}"
    colour = palette.UTILISATION_COLOURS[palette.utilisation_band(used)]
    yield Bar(rule.title(current()) if rule else check_name(check.name), result, colour)
    yield body(" · ".join(filter(None, (_clause(check), *where))), "lead")
    if rule is None:  # stored by a later release
        return
    if not rule.confirmed:
        yield body("* " + tr("No published example confirms this rule: check it against the standard."), "lead")
    yield formula_grid(check.rule, {key: value for key, value in check.values.items() if key != "figure"})


def formula_grid(rule: str, values: Mapping[str, float]) -> Grid:
    lines = explain(rule, values, current())
    given = ";  ".join(f"{line.symbol} = {line.value}".replace(" ", "\u00a0") for line in lines if not line.formula)
    rows = [(Cell(tr("Given")), Cell(Symbols(given)), Cell(""))] if given else []
    for line in lines:
        if line.formula:
            steps = [line.formula] if line.numbers == line.value else [line.formula, line.numbers]
            text = (" " if sum(map(len, steps)) < 70 else "\n").join(f"= {step}" for step in steps)
            rows.append((Cell(Symbols(line.symbol)), Cell(Symbols(text)), Cell(Symbols(f"= {line.value}"))))
    return Grid((), rows, (False, False, True))


def methods(subject: Subject) -> Iterator[Block]:
    settings = subject.model.analysis
    if not subject.results.members or not set(settings.compare) - {settings.method}:
        return
    yield Heading(tr("Methods compared"), 1)
    lead = tr("The verdict rests on the first method: {name}.", name=method_name(settings.method))
    yield from printed(tables.methods(subject.results, Choice()), 50, lead, merge=True)


def corners(subject: Subject) -> Iterator[Block]:
    if not subject.results.corners:
        return
    yield Heading(tr("Frame corners"), 1)
    yield from printed(tables.corners(subject.results, Choice()), 30, tr("Web panels in shear."), merge=True)
    found = [each for own in subject.groups.values() for each in subject.envelope.governing(own) if each.check in APART]
    for each in sorted(found, key=lambda each: -each.utilisation)[:MOST_CORNERS]:
        yield from _worked_out(subject, each)
