"""Section forces, displacements, reactions, and the forces that keep members in line."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...language import tr
from ...presentation import kinds, tables
from ...presentation.diagrams import force_picture
from ...presentation.picture import Choice
from ...presentation.shapes import deformed_picture
from ...presentation.wording import some
from ...solver.results import FORCES, CombinationResult
from .. import result_tables
from ..blocks import Block, Heading, Symbols, body
from ..framing import FEW_MEMBERS, Framing, frame_of
from ..grids import printed, without_empty_columns
from ..scenes import scene
from .subject import Subject

MOST_SINGLE = 20  # members; beyond, the forces are given by section
MOST_SUPPORTS = 50


def forces(subject: Subject) -> Iterator[Block]:
    results, model, envelope = subject.results, subject.model, subject.envelope
    yield Heading(tr("Section forces and reactions"), 1)
    if not envelope.solved:
        yield body(tr("No combination is in stable equilibrium, so there are no forces to give."))
        return
    solved = {name: overview for name, overview in results.overview.items() if overview.status == "ok"}
    if len(solved) < len(results.overview):
        yield body(tr("Combinations without a stable equilibrium are missing from these values."))
    if overloaded := [name for name in solved if (envelope.limits.get(name) or 1) < 1]:
        yield body(
            tr(
                "{names}: the values are those at the limit load, which is below the design load.",
                names=some(overloaded),
            )
        )
    if len(subject.names) <= MOST_SINGLE:
        table = result_tables.forces(envelope, {name: [i] for i, name in enumerate(subject.names)}, tr("Member"))
    else:
        table = result_tables.forces(envelope, subject.groups, tr("Section and material"))
    over_all = tr("Extremes over all combinations. The values of a row need not occur together.")
    yield from printed(without_empty_columns(table), 80, over_all)
    moments = np.abs(envelope.forces.largest()[0][:, FORCES.index("My")])
    name = max(solved, key=lambda name: solved[name].utilisation or 0.0)
    if moments.max() > result_tables.NOTABLE:  # else the most utilised one says more
        name = envelope.names[envelope.forces.peak_in(FORCES.index("My"))]
    yield from _diagrams(subject, name)
    yield Heading(tr("Displacements"))
    yield subject.drawing(deformed_picture, Choice(kinds.DEFORMED, name))
    lead = tr("The largest of all combinations, without the imperfection itself.")
    yield from printed(result_tables.displacements(model, envelope), lead=lead)
    if model.supports:
        yield Heading(tr("Reactions"))
        if len(solved) > 1 or len(model.supports) > MOST_SUPPORTS:
            yield from _reactions(subject, over_all)
        if len(model.supports) <= (MOST_SINGLE if len(solved) > 1 else MOST_SUPPORTS):
            single = tables.reactions(results, Choice(combination=name))
            yield from printed(single, 100, single.caption)


def _reactions(subject: Subject, lead: str) -> Iterator[Block]:
    table, extremes = result_tables.reactions(subject.model, subject.envelope), subject.envelope.reactions
    if many := len(subject.model.supports) > MOST_SUPPORTS:
        chosen = {*extremes.low.argmin(axis=0).tolist(), *extremes.high.argmax(axis=0).tolist()}
        table = replace(table, rows=[row for number, row in enumerate(table.rows) if number // 2 in chosen])
    yield from printed(without_empty_columns(table), lead=lead)
    if many:
        yield body(tr("Only the supports with an extreme value are listed. The CSV tables hold all of them."), "small")


def _diagrams(subject: Subject, name: str) -> Iterator[Block]:
    """Of a large structure, only the frame with the largest moment: the rest would hide it."""
    skeleton, result = subject.skeleton, subject.results.combinations[name]
    state = result.second_order or result.first_order
    if state is None:
        return
    peaks = {key: skeleton.largest(np.abs(state.forces[:, FORCES.index(key)])) for key in ("N", "Vz", "My", "Mz")}
    leader = int(peaks["My"].argmax())
    frame = frame_of(skeleton, leader)
    sliced = len(subject.names) > FEW_MEMBERS and not frame.all() and peaks["My"].max() > result_tables.NOTABLE
    for force, peak in peaks.items():
        if peak.max() <= max(result_tables.NOTABLE, 0.05 * peaks["My"].max() * (force == "Mz")):
            continue
        results, framing = subject.results, Framing()
        if sliced and force != "Mz":
            results = replace(results, combinations={name: _only(result, frame[skeleton.station_member])})
            framing = Framing(shown=frame, remark=tr("Frame of {name}", name=subject.names[leader]))
        picture = force_picture(results, skeleton, Choice(kinds.FORCES, name, force=force))
        # The key's ranges would count the zeros of the other members, and the labels give the extremes anyway.
        keys = tuple(replace(key, text=key.text.rsplit(":", 1)[0]) for key in picture.legend.keys)
        yield scene(skeleton, replace(picture, legend=replace(picture.legend, keys=keys)), framing)


def _only(result: CombinationResult, stations: np.ndarray) -> CombinationResult:
    first, second = (
        state and replace(state, forces=state.forces * stations[:, None])
        for state in (result.first_order, result.second_order)
    )
    return replace(result, first_order=first, second_order=second)


def stabilising(subject: Subject) -> Iterator[Block]:
    model, envelope = subject.model, subject.envelope
    if not envelope.solved:
        return
    held, needs = result_tables.restraint_forces(model, envelope), result_tables.stabiliser_needs(subject.results)
    if not held.rows and not needs.rows:
        return
    yield Heading(tr("Stabilising forces"), 1)
    if held.rows:
        yield Heading(tr("Forces in restraints"))
        lead = tr("From the analysis, with the imperfections that it had. Local axes; the largest of all combinations.")
        yield from printed(held, 30, lead, merge=True)
    if needs.rows:
        yield Heading(tr("Needs of the parts that hold a beam"))
        lead = tr(
            "F is a hundredth of the flange force (5.3.3(4)). S and C_θ would hold the beam fully (BB.2). The checks "
            "use the stiffness that is provided, so less than this is no failure."
        )
        yield from printed(without_empty_columns(needs), 30, Symbols(lead), merge=True)
