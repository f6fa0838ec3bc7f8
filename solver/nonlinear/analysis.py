"""One combination, followed with each of its imperfections."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import codes
from ..analysis.states import stations_of
from ..errors import listed
from ..fem.stress import Stress
from ..fem.structure import Structure
from ..results import CombinationResult, Mode
from .bows import automatic_bows
from .failure import members_at_fault
from .loading import Loading
from .part import Part
from .records import Recorder
from .scope import require_plastic
from .sections import Sections
from .system import System
from .trials import governing
from .verification import Verification

Progress = Callable[[float, str], None]


class Request(NamedTuple):
    plastic: bool
    imperfections: Sequence[np.ndarray]  # initial shapes to try, each like State.shape
    displacements: Sequence[np.ndarray]  # for a part: the nodes' in first order, with each of those shapes
    automatic: bool  # whether the bows of L/1000 are added
    stress: Stress  # of the first order
    modes: Sequence[Mode]


def follow(
    structure: Structure, result: CombinationResult, request: Request, progress: Progress | None
) -> CombinationResult:
    """Add the nonlinear analysis to a result that has its first order. Raises ModelError for what it cannot take."""
    assert result.first_order is not None
    part, stations = Part(structure), stations_of(structure.mesh)
    layout = part.layout
    if request.plastic:
        require_plastic(layout.model)
    recorder = Recorder(structure, part, stations, result.first_order)
    sections, loading = Sections(layout, request.plastic), Loading(layout, result.factors)
    shapes = [recorder.sampling.initial_shape(shape) for shape in request.imperfections]
    shapes = shapes or [np.zeros((len(layout.mesh), 2, 7))]
    if part.is_whole:
        systems, steadiness = [System(layout, sections, loading)] * len(shapes), None
    else:
        motions = request.displacements or [result.first_order.displacements]
        systems = [part.system(sections, loading, *each) for each in zip(motions, shapes)]
        steadiness = part.steadiness(systems[0], request.stress, request.modes, stations)
    bows = automatic_bows(systems[0], shapes) if request.automatic else [[0 * shape] for shape in shapes]
    candidates = [number for number, own in enumerate(bows) for _ in own]
    starts = [(system, shape + bow) for system, shape, own in zip(systems, shapes, bows) for bow in own]
    stage = "Plastic zones" if request.plastic else "Large displacements"
    number, system, follower, path = governing(starts, lambda done: progress(done, stage) if progress else None)

    at_fault = members_at_fault(system, path)
    verification = Verification(system, path, at_fault) if request.plastic else None
    path = follower.beyond(path)
    record = recorder.load_path(system, path, at_fault, candidates[number] if request.imperfections else None)
    notes = [*result.notes, *_assumptions(part, request, any(bow.any() for own in bows for bow in own))]
    if path.cause != "none":
        notes.append(record.description)
    limit = None if path.cause in ("none", "unsolved") else path.factor
    result = replace(result, path=record, notes=tuple(notes), limit_factor=limit)
    needed = max(codes.partial_factors(layout.model.code)) if request.plastic else 1.0
    if path.cause == "unsolved" and path.factor < needed:
        return replace(result, status="unsolved")
    if verification is None and limit is not None:
        return replace(result, status="unstable", at_fault=record.members)
    design = int(np.abs(record.factors[: path.limit + 1] - 1).argmin())
    result = replace(result, second_order=recorder.state(system, path, design))
    if verification is None:
        return result
    own_modes = [mode.alpha for mode in request.modes if not set(mode.members).isdisjoint(layout.model.members)]
    verified = verification.result(design, min(own_modes, default=np.inf), steadiness)
    columns = {key: np.full(len(structure.geometry.members), np.nan) for key in ("utilisation", "class")}
    columns["utilisation"][part.members], columns["class"][part.members] = verified.utilisation, verified.section_class
    return replace(
        result,
        columns={**result.columns, **columns},
        checks=tuple(replace(table, members=part.members[table.members]) for table in verified.checks),
        notes=(*result.notes, *verified.notes),
    )


def _assumptions(part: Part, request: Request, bowed: bool) -> list[str]:
    settings, notes = part.layout.settings, []
    if not part.is_whole:
        notes.append(
            f"Only the part with {listed(part.layout.geometry.member_names)} was analysed, under the first-order "
            "forces of the rest. The rest shows its first-order state."
        )
        if request.modes and request.modes[0].alpha < 1:
            notes.append("Warning: the whole model buckles below the full load.")
    elif not request.plastic and request.modes and request.modes[0].alpha < 1:
        notes.append("Warning: the load is above the critical one. Only a structure that has buckled can carry it.")
    if bowed:
        notes.append("Members have a bow of L/1000 in the shape of their governing mode.")
    if request.plastic and settings.residual_stress is None:
        notes.append("Sections have the residual stresses that are usual for the way they are made.")
    return notes
