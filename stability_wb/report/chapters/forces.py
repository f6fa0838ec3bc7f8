"""Section forces, displacements, reactions, and the forces that keep members in line."""

from collections.abc import Iterator

import numpy as np

from ...language import tr
from ...presentation import kinds, tables
from ...presentation.diagrams import force_picture
from ...presentation.picture import Choice
from ...presentation.shapes import deformed_picture
from ...solver.results import FORCES
from .. import result_tables
from ..blocks import Block, Heading, Symbols, body
from ..grids import printed, without_empty_columns
from .subject import Subject

MOST_SINGLE = 20  # members; beyond, the forces are given by section


def forces(subject: Subject) -> Iterator[Block]:
    results, model, envelope = subject.results, subject.model, subject.envelope
    yield Heading(tr("Section forces and reactions"), 1)
    if not envelope.solved:
        yield body(tr("No combination is in stable equilibrium, so there are no forces to give."))
        return
    solved = {name: overview for name, overview in results.overview.items() if overview.status == "ok"}
    if len(solved) < len(results.overview):
        yield body(tr("Combinations without a stable equilibrium are missing from these values."))
    if len(subject.names) <= MOST_SINGLE:
        table = result_tables.forces(envelope, {name: [i] for i, name in enumerate(subject.names)}, tr("Member"))
    else:
        table = result_tables.forces(envelope, subject.groups, tr("Section and material"))
    over_all = tr("Extremes over all combinations. The values of a row need not occur together.")
    yield from printed(without_empty_columns(table), 80, over_all)
    name = max(solved, key=lambda name: (solved[name].utilisation or 0.0, -min(solved[name].alpha_cr, default=np.inf)))
    result = results.combinations[name]
    state = result.second_order or result.first_order
    peaks = dict(zip(FORCES, np.abs(state.forces).max(axis=0))) if state else {}
    for force in ("N", "Vz", "My", "Mz"):
        if peaks.get(force, 0.0) > max(result_tables.NOTABLE, 0.05 * peaks.get("My", 0.0) * (force == "Mz")):
            yield subject.drawing(force_picture, Choice(kinds.FORCES, name, force=force))
    yield Heading(tr("Displacements"))
    yield subject.drawing(deformed_picture, Choice(kinds.DEFORMED, name))
    lead = tr("The largest under design loads, without the imperfection itself.")
    yield from printed(result_tables.displacements(model, envelope), lead=lead)
    if model.supports:
        yield Heading(tr("Reactions"))
        yield from printed(without_empty_columns(result_tables.reactions(model, envelope)), 100, over_all)
        single = tables.reactions(results, Choice(combination=name))
        if len(results.overview) > 1 and len(single.rows) <= MOST_SINGLE:
            yield from printed(single, lead=single.caption)


def stabilising(subject: Subject) -> Iterator[Block]:
    model, envelope = subject.model, subject.envelope
    if not envelope.solved:
        return
    held, needs = result_tables.restraint_forces(model, envelope), result_tables.stabiliser_needs(model, envelope)
    if not held.rows and not needs.rows:
        return
    yield Heading(tr("Stabilising forces"), 1)
    if held.rows:
        yield Heading(tr("Forces in restraints"))
        lead = tr("From the analysis, with the imperfections that it had. Local axes; the largest of all combinations.")
        yield from printed(held, 30, lead)
    if needs.rows:
        yield Heading(tr("What holds a beam must provide"))
        lead = tr(
            "F is a hundredth of the flange force (5.3.3(4)). S and C_θ would hold the beam fully (BB.2). The checks use "
            "the stiffness that is provided, so less than this is no failure."
        )
        yield from printed(without_empty_columns(needs), 30, Symbols(lead))
