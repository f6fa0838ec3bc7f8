"""Pictures of the structure out of its straight form: buckling shapes, deflections and imperfections."""

import math

import numpy as np

from ..language import tr
from ..solver.results import CombinationResult, Results, State
from . import palette
from .envelope import highest_state
from .numerals import alpha_text, significant
from .picture import FIRST, Choice, Key, Label, Legend, Picture, shown_combination
from .surface import Skeleton
from .wording import figure_name, mode_kind, no_equilibrium, theory_name

STEPS = 11


def shown_state(result: CombinationResult, choice: Choice) -> State | None:
    """An unstable combination shows no forces unless those of first order are asked for."""
    return result.first_order if choice.theory == FIRST else highest_state(result)


def nothing_to_show(title: str, result: CombinationResult) -> Picture:
    return Picture(Legend(title, warnings=(no_equilibrium(result.name, result.status),)))


def mode_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    result = results.combinations[shown_combination(results, choice)]
    if not result.modes:
        reason = tr("No modes were asked for.") if result.modes is None else tr("Nothing can buckle under these loads.")
        return Picture(Legend(tr("Buckling shape"), (result.name, reason)))
    number = min(max(choice.mode, 1), len(result.modes))
    mode = result.modes[number - 1]
    title = tr("Buckling shape {number}: α_cr = {alpha}", number=number, alpha=alpha_text(mode.alpha))
    movement = skeleton.movement(mode.shape)
    shape = mode.shape * magnification(skeleton, mode.shape) * choice.scale
    keys = _keys([f"{step * 100 // (STEPS - 1)} %" for step in range(STEPS)])
    legend = Legend(
        title, (result.name, mode_kind(mode.kind), tr("Share of the largest movement")), keys, continuous=True
    )
    peak = int(movement.argmax())
    moving = np.flatnonzero(skeleton.largest(movement) > 0.4 * movement[peak])
    bold = tuple(moving.tolist()) if 5 * len(moving) <= len(skeleton.members) else ()  # a local mode
    label = _label(skeleton, shape, peak, skeleton.members[skeleton.station_member[peak]].name)
    return Picture(legend, tuple(palette.gradient(STEPS)), _index(movement), shape, labels=(label,), bold=bold)


def deformed_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    result = results.combinations[shown_combination(results, choice)]
    state = shown_state(result, choice)
    if state is None:
        return nothing_to_show(tr("Deformed shape"), result)
    lines = (result.name, theory_name(results, state is result.first_order))
    factor = magnification(skeleton, state.shape)
    if result.path is not None:  # large displacements are meant as they are
        factor = max(factor, 1.0)
    return to_scale(skeleton, state.shape, factor * choice.scale, tr("Deformed shape"), lines)


def shown_figure(results: Results, choice: Choice) -> str | None:
    if choice.figure in results.figures:
        return choice.figure
    return next(iter(results.combinations[shown_combination(results, choice)].figures), None)


def imperfection_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    name = shown_figure(results, choice)
    if name is None:
        return Picture(Legend(tr("Imperfections"), (shown_combination(results, choice), tr("None were applied."))))
    figure = results.figures[name]
    lines = (figure_name(results, name), tr("Found automatically") if figure.automatic else tr("Given by the user"))
    return to_scale(
        skeleton, figure.shape, magnification(skeleton, figure.shape) * choice.scale, tr("Imperfections"), lines
    )


def to_scale(skeleton: Skeleton, shape: np.ndarray, factor: float, title: str, lines: tuple[str, ...]) -> Picture:
    millimetres = 1000 * np.linalg.norm(shape[:, :3], axis=1)
    factor = round(factor, 1 - math.floor(math.log10(factor)))
    peak = int(millimetres.argmax())
    keys = _keys([f"{significant(value)} mm" for value in np.linspace(0, millimetres[peak], STEPS)])
    name = skeleton.members[skeleton.station_member[peak]].name
    label = _label(skeleton, shape * factor, peak, f"{name}: {significant(millimetres[peak])} mm")
    legend = Legend(title, (*lines, magnified(factor)), keys, continuous=True)
    return Picture(legend, tuple(palette.gradient(STEPS)), _index(millimetres), shape * factor, labels=(label,))


def magnified(factor: float) -> str:
    return tr("Drawn to scale") if factor == 1 else tr("Drawn {factor} times as large", factor=significant(factor, 2))


def magnification(skeleton: Skeleton, shape: np.ndarray) -> float:
    """As large as can be while the structure, each bent member and each twisted section stay recognisable."""
    bow = skeleton.largest(np.linalg.norm(skeleton.from_chord(shape)[:, :3], axis=1)) / skeleton.lengths
    demand = max(
        skeleton.movement(shape).max() / (0.04 * skeleton.size), bow.max() / 0.12, abs(shape[:, 3]).max() / 0.7
    )
    return float(1 / demand) if demand > 1e-12 else 1.0


def _index(values: np.ndarray) -> np.ndarray:
    return values / (values.max() or 1.0) * (STEPS - 1)


def _keys(texts: list[str]) -> tuple[Key, ...]:
    return tuple(Key(colour, text) for colour, text in zip(palette.gradient(STEPS), texts))[::-2]


def _label(skeleton: Skeleton, shape: np.ndarray, station: int, text: str) -> Label:
    return Label(skeleton.stations.points[station] + shape[station, :3], text)
