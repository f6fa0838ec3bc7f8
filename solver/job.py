"""One run: from a model to its results."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np

from . import codes
from .analysis.adaptation import BATCH_ELEMENTS, Criticality, adapted
from .analysis.combinations import Combinations
from .analysis.diagnosis import diagnose
from .analysis.states import stations_of
from .design.assumptions import assumptions, design_stiffness
from .design.candidates import users_figure
from .design.frame import Frame
from .design.outcome import Outcome, outcomes_of
from .design.paths_to_failure import PATH_METHODS, not_checked
from .design.shapes import figure_of
from .design.situation import Situation
from .errors import ModelError, listed
from .fem.mesh import initial_mesh
from .fem.structure import Structure
from .model import Model
from .model.geometry import Geometry
from .results import CombinationResult, Figure, MemberEnvelope, Results, Stations
from .results.verdict import member_envelopes, overview_of, verdict_of
from .workers import Progress, Workers, batches, workers_on

# About how many imperfection figures a combination is tried with.
TRIALS = {"full_imperfections": 20, "general_method": 10}
USUAL_TRIALS = 4
# In one batch. Fewer are solved slowly, and more would leave a small model no work for further cores.
FEWEST_STATES, MOST_STATES = 4, 40
CHECKED_ELEMENTS = 6000  # elements times combinations whose modes and checks are held at once, about 200 MB


def run_job(model: Model, progress: Progress | None, executor: Executor | None) -> Results:
    has_panels = bool(model.panels)
    if not model.members and not has_panels:
        raise ModelError("The model has no members, so there is nothing to analyse.")
    with workers_on(executor, progress) as workers:
        workers.report(0.0, "Building the model")
        try:
            results = _frame_results(model, workers) if model.members else _without_members(model)
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            raise ModelError(
                f"The equations could not be solved reliably ({error or 'singular matrix'}). Look for a stiffness or a "
                "load that is out of all proportion, or a wrong unit.",
                kind="conditioning",
            ) from error
        results = replace(results, verdict=verdict_of(results))
        if has_panels:
            from .plates import with_panels

            results = with_panels(results, lambda done: workers.report(0.97 + 0.03 * done, "Plate buckling"))
        workers.report(1.0, "Done")
    return results


def _without_members(model: Model) -> Results:
    stations = Stations(np.zeros(1, int), np.zeros(0), np.zeros((0, 3)), np.zeros((0, 3, 3)))
    return Results(model, "", model.notes, stations, {}, {}, {}, {}, {})


def _frame_results(model: Model, workers: Workers) -> Results:
    settings, geometry = model.analysis, Geometry(model)
    warnings = diagnose(geometry)
    combinations = _combinations(model)
    structure = Structure(initial_mesh(geometry), design_stiffness(model))
    count = settings.modes or int(settings.has_checks or settings.method in PATH_METHODS)
    share = 0.1 if settings.method in PATH_METHODS else 0.35
    structure, criticalities = adapted(structure, combinations, count, workers, share)
    frame = Frame(structure)
    outcomes = _outcomes(frame, combinations, criticalities, workers)
    figures, results = _with_named_figures(frame, combinations, outcomes)
    names = geometry.member_names
    compared = tuple(dict.fromkeys((settings.method, *settings.compare))) if settings.compare else ()
    return Results(
        model=model,
        verdict="",
        notes=(*model.notes, *warnings, *assumptions(frame, results)),
        stations=stations_of(structure.mesh),
        overview={result.name: overview_of(result, names) for result in results},
        members=member_envelopes(results, names, not_checked(frame), compared) if settings.has_checks else {},
        corners=_corner_envelopes(outcomes),
        figures=figures,
        combinations={result.name: result for result in results},
    )


def _combinations(model: Model) -> Combinations:
    if not any(case.loads for case in model.load_cases.values()):
        raise ModelError("The model has no loads. Add a load case with at least one load.")
    given = model.combinations or codes.generate_combinations(model.load_cases, model.code)
    if unknown := [name for name in model.analysis.figures if name not in given]:
        raise ModelError(f"Analysis: 'figures' names the combination {listed(unknown)}, which does not exist.")
    return Combinations.of(given, list(model.load_cases))


def _outcomes(
    frame: Frame, combinations: Combinations, criticalities: list[Criticality], workers: Workers
) -> list[Outcome]:
    settings = frame.structure.model.analysis
    if settings.method in PATH_METHODS:  # these take long enough to report from within

        def report(number: int, fraction: float, stage: str) -> None:
            workers.report(0.1 + 0.85 * (number + fraction) / len(combinations), stage)

        return [
            outcomes_of(frame, partial(report, i), (combinations.take([i]), [criticality]))[0]
            for i, criticality in enumerate(criticalities)
        ]
    trials = max(TRIALS.get(method, USUAL_TRIALS) for method in (settings.method, *settings.compare))
    trials = trials if settings.imperfections == "auto" else 1
    states = int(np.clip(BATCH_ELEMENTS // len(frame.structure.mesh), FEWEST_STATES, MOST_STATES))
    most = states // trials
    if settings.has_checks:
        frame.derive_stiffnesses()
        most = min(most, CHECKED_ELEMENTS // len(frame.structure.mesh))
    groups = batches(len(combinations), most)
    work = [(combinations.take(group), [criticalities[i] for i in group]) for group in groups]
    stage = "Second order and checks" if settings.has_checks else "Section forces"
    known: dict[str, Figure] = {}  # another process sends its own copy of each figure with every batch
    return [
        outcome._replace(figures={key: known.setdefault(key, figure) for key, figure in outcome.figures.items()})
        for batch in workers.each(partial(outcomes_of, frame, None), work, stage, 0.95)
        for outcome in batch
    ]


def _with_named_figures(
    frame: Frame, combinations: Combinations, outcomes: Sequence[Outcome]
) -> tuple[dict[str, Figure], list[CombinationResult]]:
    """Equal figures share a name, and different ones of one label are numbered. The user's names come first."""
    model = frame.structure.model
    distinct = {key: figure for outcome in outcomes for key, figure in outcome.figures.items()}
    figures: dict[str, Figure] = {}
    used = {figure.name for figure in distinct.values() if not figure.automatic}
    if unused := [name for name in model.figures if name not in used]:
        situation = Situation(frame, "", combinations.take([0]).first_order(frame.structure), 0, Criticality())
        for name in unused:
            figures[name] = figure_of(frame.structure, users_figure(situation, name, model.figures[name]))
    names, seen = {}, Counter[str]()
    for key, figure in sorted(distinct.items(), key=lambda item: item[1].automatic):
        name = figure.name
        while name in figures:
            seen[figure.name] += 1
            name = f"{figure.name} [{seen[figure.name] + 1}]"
        names[key], figures[name] = name, replace(figure, name=name)
    results = [outcome.result for outcome in outcomes]
    return figures, [replace(result, figures=tuple(names[key] for key in result.figures)) for result in results]


def _corner_envelopes(outcomes: Sequence[Outcome]) -> dict[str, MemberEnvelope]:
    envelopes: dict[str, MemberEnvelope] = {}
    for outcome in outcomes:
        for node, utilisation in outcome.corners.items():
            if node not in envelopes or utilisation > (envelopes[node].utilisation or 0.0):
                envelopes[node] = MemberEnvelope(utilisation, outcome.result.name, "web_panel")
    return envelopes
