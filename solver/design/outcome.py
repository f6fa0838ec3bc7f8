"""From a batch of combinations to their results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..analysis.adaptation import Criticality
from ..analysis.buckling import buckle
from ..analysis.combinations import Combinations
from ..analysis.lengths import length_columns
from ..analysis.section_forces import section_forces, with_extremes
from ..analysis.states import states_of
from ..model import Settings
from ..results import CombinationResult, Figure, State
from .candidates import candidates_of
from .findings import Finding, findings_of, winners
from .frame import Frame
from .methods import verify
from .paths_to_failure import PATH_METHODS, followed, with_corners
from .situation import Situation
from .trials import solve_trials

Report = Callable[[float, str], None]


class Outcome(NamedTuple):
    """`result.figures` holds the fingerprints of `figures` until all have their names."""

    result: CombinationResult
    figures: dict[str, Figure]
    corners: dict[str, float]  # utilisation by node


def outcomes_of(
    frame: Frame, report: Report | None, batch: tuple[Combinations, Sequence[Criticality]]
) -> list[Outcome]:
    combinations, criticalities = batch
    settings = frame.structure.model.analysis
    first = combinations.first_order(frame.structure)
    states = states_of(first, *with_extremes(section_forces(first)))
    situations = [Situation(frame, name, first, i, criticalities[i]) for i, name in enumerate(combinations.names)]
    stable = [situation for situation in situations if situation.criticality.alpha > 1]
    methods = dict.fromkeys((settings.method, *settings.compare * settings.has_checks))
    findings = {method: dict(zip(stable, _findings(stable, method))) for method in methods}
    outcomes = []
    for situation, factors, state in zip(situations, combinations.given, states):
        result = _before_any_method(situation, factors, state)
        by_method = {method: own.get(situation) for method, own in findings.items()}
        if settings.method in PATH_METHODS:
            result, figures = followed(situation, result, settings.method, report)
            result, corners = with_corners(frame, result)
        elif (finding := by_method[settings.method]) is None:
            result, figures, corners = _unstable(situation, result), {}, {}
        else:
            figures = dict(frame.figure(candidate) for candidate in finding.candidates if not candidate.perfect)
            result, corners = replace(_with_finding(result, finding), figures=tuple(figures)), finding.corners
        if len(methods) > 1 and "utilisation" in result.columns:
            result = _compared(situation, result, by_method)
        outcomes.append(Outcome(result, figures, corners))
    return outcomes


def _before_any_method(situation: Situation, factors: Mapping[str, float], first: State) -> CombinationResult:
    frame, criticality = situation.frame, situation.criticality
    settings, columns = frame.structure.model.analysis, {}
    if settings.modes or settings.has_checks:
        columns = length_columns(frame.structure, frame.chains, situation.stress, situation.axial)
    modes, theory = criticality.modes if settings.modes else None, _theory(criticality, settings)
    return CombinationResult(situation.name, factors, "ok", modes, first, theory=theory, columns=columns)


def _with_finding(result: CombinationResult, finding: Finding) -> CombinationResult:
    notes, columns = (*finding.instead, *finding.notes), {**result.columns, **finding.columns}
    return replace(
        result, second_order=finding.state, notes=notes, sway=finding.sway, columns=columns, checks=finding.checks
    )


def _compared(
    situation: Situation, result: CombinationResult, by_method: dict[str, Finding | None]
) -> CombinationResult:
    """Where a method is not allowed, its value is that of the default one, and its note says so."""
    columns, notes = dict(result.columns), list(result.notes)
    for method, finding in by_method.items():
        own: Mapping[str, np.ndarray] = {} if finding is None else finding.columns
        if method == situation.frame.structure.model.analysis.method:
            own = result.columns
        elif method in PATH_METHODS:
            own = followed(situation, replace(result, columns={}), method, None)[0].columns
        elif finding is not None:
            notes += finding.instead
        if "utilisation" in own:
            columns[f"utilisation_{method}"] = own["utilisation"]
    return replace(result, columns=columns, notes=tuple(dict.fromkeys(notes)))


def _findings(situations: list[Situation], method: str) -> list[Finding | None]:
    """None where the deformed structure finds no equilibrium."""
    if not situations or method in PATH_METHODS:
        return [None] * len(situations)
    if method not in ("first_order", "second_order"):
        return verify(situations, method)
    candidates = [candidates_of(situation, method) for situation in situations]
    if method == "first_order" and all(candidate.perfect for own in candidates for candidate in own):
        return [Finding() for _ in situations]
    trials = solve_trials(situations, candidates, deformed=method == "second_order")
    if len(trials.owner) == len(situations):
        return findings_of(trials, trials.owner)
    local, mesh = trials.equilibrium.local, trials.equilibrium.structure.mesh
    deflection = sum(mesh.length @ np.mean(mesh.basis.at_stations(name, local) ** 2, axis=0) for name in "uvw")
    return findings_of(trials, winners(trials, np.asarray(deflection)))


def _unstable(situation: Situation, result: CombinationResult) -> CombinationResult:
    frame, modes = situation.frame, situation.criticality.modes
    if modes is None:
        modes = buckle(frame.structure, frame.chains, situation.stress, situation.elastic, 1, None)[0].modes
    if situation.criticality.alpha <= 1:
        reason = "The load is at or above the critical load, so there are no second-order forces."
    else:
        reason = "The deformed structure finds no stable equilibrium, as its axial forces grow with the deformation."
    at_fault = modes[0].members if modes else ()
    return replace(result, status="unstable", modes=modes, at_fault=at_fault, notes=(reason,))


def _theory(criticality: Criticality, settings: Settings) -> str:
    if criticality.modes is None:
        return ""
    if not criticality.modes:
        return "First order is enough: nothing can buckle under these loads."
    limit, alpha = 15 if settings.plastic_analysis else 10, criticality.alpha
    if alpha >= limit:
        return f"First order is enough by 5.2.1(3): alpha_cr = {alpha:.4g} is not below {limit}."
    lowest = criticality.modes[0].description
    return f"Second order is needed by 5.2.1(3): alpha_cr = {alpha:.4g} is below {limit}. {lowest}."
