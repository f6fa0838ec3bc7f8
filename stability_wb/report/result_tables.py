"""Tables over all combinations, which the results panel shows one combination at a time."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..language import tr
from ..presentation import tables
from ..presentation.cells import Column, Row, Table, alpha_column, utilisation_column
from ..presentation.envelope import Envelope
from ..presentation.numerals import fixed
from ..presentation.picture import Choice
from ..presentation.wording import check_name, figure_name, unit_of
from ..solver.model import Model
from ..solver.results import FORCES, REACTIONS, Results
from .input_tables import precise, section_name, short

SHOWN_FORCES = FORCES[:7]
NOTABLE = 0.005  # kN or kNm, which would be printed as zero


def groups_of(model: Model) -> dict[str, list[int]]:
    """The members by section and material."""
    groups: dict[str, list[int]] = {}
    for number, member in enumerate(model.members.values()):
        groups.setdefault(f"{section_name(member)}, {member.material.name}", []).append(number)
    return groups


def factors(envelope: Envelope) -> Table:
    rows = [Row((name, _sum(own))) for name, own in envelope.factors.items()]
    return Table([Column(tr("Combination")), Column(tr("Factors and load cases"))], rows)


def _sum(factors: Mapping[str, float]) -> str:
    terms = (
        f"{'−+'[factor > 0]}\u00a0{short(abs(factor))}\u00a0·\u00a0{case}" for case, factor in factors.items() if factor
    )
    return " ".join(terms).removeprefix("+\u00a0")


def _ranges(title: str, names: Sequence[str], keys: Sequence[str], low: np.ndarray, high: np.ndarray) -> Table:
    """A row of minima and one of maxima for each name. Columns of zeros are left empty."""
    acting = np.maximum(-low, high).max(axis=0, initial=0.0) >= NOTABLE
    rows = [
        Row((name, word, *np.where(acting, values, np.nan).tolist()))
        for name, *pair in zip(names, low, high)
        for word, values in zip(("min", "max"), pair)
    ]
    return Table([Column(title), Column(""), *(Column(f"{key} [{unit_of(key)}]", fixed) for key in keys)], rows)


def forces(envelope: Envelope, groups: Mapping[str, list[int]], title: str) -> Table:
    low, high = (
        np.array([pick(values[members, : len(SHOWN_FORCES)], axis=0) for members in groups.values()])
        for pick, values in ((np.min, envelope.forces.low), (np.max, envelope.forces.high))
    )
    return _ranges(title, list(groups), SHOWN_FORCES, low, high)


def reactions(model: Model, envelope: Envelope) -> Table:
    return _ranges(tr("Node"), list(model.supports), REACTIONS, envelope.reactions.low, envelope.reactions.high)


def displacements(model: Model, envelope: Envelope) -> Table:
    values, where = envelope.displacements.largest()
    rows = []
    for axis, member in enumerate(np.abs(values).argmax(axis=0).tolist()):
        if abs(value := 1000 * float(values[member, axis])) >= 0.05:
            rows.append(Row(("XYZ"[axis], value, list(model.members)[member], envelope.names[where[member, axis]])))
    columns = [Column(tr("Direction")), Column("u [mm]", lambda value: fixed(value, 1)), Column(tr("Member"))]
    return Table([*columns, Column(tr("Combination"))], rows)


def restraint_forces(model: Model, envelope: Envelope) -> Table:
    """Those that come nearest to the largest Fy, Fz or Mx first, so that a table cut short holds all three."""
    places = [(name, each.at) for name, member in model.members.items() for each in member.restraints]
    values, where = envelope.restraints.largest()
    rows = [
        Row((*place, *own.tolist(), envelope.names[combinations[np.abs(own).argmax()]]))
        for place, own, combinations in zip(places, values, where)
    ]
    columns = [Column(tr("Member")), Column("x [m]", fixed)]
    columns += [*(Column(f"{key} [{unit_of(key)}]", fixed) for key in ("Fy", "Fz", "Mx")), Column(tr("Combination"))]
    shares = np.abs(values) / np.abs(values).max(axis=0, initial=NOTABLE)
    return Table(columns, [rows[number] for number in np.argsort(-shares.max(axis=1), kind="stable")])


def stabiliser_needs(results: Results) -> Table:
    """The results panel's table, with what the model provides beside it."""
    needed, rows = tables.stabilisers(results, Choice()), []
    for row in needed.rows:
        beds = results.model.members[row.cells[0]].bedding
        rows.append(
            Row((*row.cells, sum(bed.shear_panel for bed in beds) or None, sum(bed.twist for bed in beds) or None))
        )
    provided = [Column(tr("S provided") + " [kN]", precise), Column(tr("C_θ provided") + " [kNm/m]", precise)]
    return Table([*needed.columns, *provided], rows, order=(3, True))


def checks(results: Results, envelope: Envelope) -> Table:
    """Every kind of check of every member, in its governing combination."""
    rows = [
        Row((name, check_name(found.check), found.utilisation, found.combination))
        for number, name in enumerate(results.model.members)
        for found in envelope.governing([number])
    ]
    columns = [Column(tr("Member")), Column(tr("Check")), utilisation_column(tr("Utilisation"))]
    return Table([*columns, Column(tr("Combination"))], rows)


def imperfection_plan(results: Results, envelope: Envelope) -> Table:
    figures = {name: figure_name(results, figure) for figure, names in envelope.figures.items() for name in names}
    columns = [Column(tr("Combination")), Column(tr("Governing figure"))]
    columns += [Column("φ", lambda phi: f"1/{fixed(1 / phi, 0)}"), alpha_column("α_cr (5.2)")]
    columns.append(Column(tr("Amplification"), lambda factor: fixed(factor, 3)))
    rows = [
        Row((name, figures.get(name, ""), sway.get("phi") or None, sway.get("alpha_cr"), sway.get("amplification")))
        for name, sway in envelope.sway.items()
        if name in figures or sway
    ]
    return Table(columns, rows)
