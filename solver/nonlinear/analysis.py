"""One combination, followed with each of its imperfections."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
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
from .path import Follower, Path
from .records import Recorder
from .sections import Sections
from .system import System
from .verification import Verification, require_plastic

Progress = Callable[[float, str], None]


class Request(NamedTuple):
    plastic: bool
    imperfections: Sequence[np.ndarray]  # initial shapes to try, each like State.shape
    automatic: bool  # whether the bows of L/1000 are added
    stress: Stress  # of the first order
    modes: Sequence[Mode]


class _Trial(NamedTuple):
    candidate: int
    system: System
    follower: Follower
    path: Path

    @property
    def margin(self) -> tuple[float, float]:
        """The smallest governs: the lowest limit, or else the highest stress under the full load."""
        step = self.path.steps[self.path.limit]
        return round(step.factor, 12), -float(np.abs(step.forces * step.strains).sum(axis=2).max())


def follow(
    structure: Structure, result: CombinationResult, request: Request, progress: Progress | None
) -> CombinationResult:
    """Add the nonlinear analysis to a result that has its first order. Raises ModelError for what it cannot take."""
    assert result.first_order is not None
    part, stations = Part(structure), stations_of(structure.mesh)
    layout = part.layout
    if request.plastic:
        require_plastic(layout.model)
    perfect = part.system(Sections(layout, request.plastic), Loading(layout, result.factors), result.first_order)
    if not part.is_whole:
        part.require_fair(perfect, request.stress, request.modes, stations)
    recorder = Recorder(structure, part, stations, result.first_order)
    shapes = [recorder.sampling.initial_shape(shape) for shape in request.imperfections] or [perfect.shape]
    bows = automatic_bows(perfect, shapes) if request.automatic else [[perfect.shape]] * len(shapes)
    starts = [(number, shape + bow) for number, shape in enumerate(shapes) for bow in bows[number]]
    candidate, system, follower, path = _governing(perfect, starts, progress)

    at_fault = members_at_fault(system, path)
    verification = Verification(system, path, at_fault) if request.plastic else None
    path = follower.beyond(path)
    record = recorder.load_path(system, path, at_fault, candidate if request.imperfections else None)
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
    verified = verification.result(design, min(own_modes, default=np.inf))
    columns = {key: np.full(len(structure.geometry.members), np.nan) for key in ("utilisation", "class")}
    columns["utilisation"][part.members], columns["class"][part.members] = verified.utilisation, verified.section_class
    return replace(
        result,
        columns={**result.columns, **columns},
        checks=tuple(replace(table, members=part.members[table.members]) for table in verified.checks),
        notes=(*result.notes, *verified.notes),
    )


def _governing(perfect: System, starts: list[tuple[int, np.ndarray]], progress: Progress | None) -> _Trial:
    stage = "Plastic zones" if perfect.sections.steels else "Large displacements"

    def report(done: int, fraction: float) -> None:
        if progress is not None:
            progress((done + fraction) / len(starts), stage)

    worst = None
    for done, (candidate, shape) in enumerate(starts):
        system = perfect.with_shape(shape)
        follower = Follower(system, partial(report, done))
        trial = _Trial(candidate, system, follower, follower.to_limit(np.inf if worst is None else worst.path.factor))
        if worst is None or trial.margin < worst.margin:
            worst = trial
    assert worst is not None
    worst.follower.report = partial(report, len(starts) - 1)
    return worst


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
