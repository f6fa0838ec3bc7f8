"""Pictures of section forces and reactions."""

from collections.abc import Sequence

import numpy as np

from ..language import tr
from ..solver.results import FORCES, REACTIONS, Results, State
from . import palette
from .numerals import significant
from .picture import Choice, Key, Label, Legend, Picture, Strokes, shown_combination
from .shapes import nothing_to_show, shown_state
from .surface import Skeleton
from .wording import force_name, theory_name, unit_of

MOST_LABELS = 12
NEGLIGIBLE = 1e-6  # kN or kNm: below this a force is round-off, and must not fill the diagram


def force_picture(results: Results, skeleton: Skeleton, choice: Choice, picked: Sequence[int] = ()) -> Picture:
    """With members `picked`, their extremes are labelled as well."""
    result = results.combinations[shown_combination(results, choice)]
    title = f"{force_name(choice.force)} [{unit_of(choice.force)}]"
    state = shown_state(result, choice)
    if state is None:
        return nothing_to_show(title, result)
    first = None if state is result.first_order else result.first_order
    column = FORCES.index(choice.force)
    values = _cleaned(state.forces[:, column])
    first_values = values if first is None else _cleaned(first.forces[:, column])
    height = np.clip(0.2 * skeleton.lengths.max(), 0.02 * skeleton.size, 0.12 * skeleton.size)
    scale = height * choice.scale / (max(abs(values).max(), abs(first_values).max()) or 1.0)
    # Moments are drawn on the side in tension.
    axis, sign = {"Mz": (1, -1), "Vy": (1, 1)}.get(choice.force, (2, 1))
    across = sign * scale * skeleton.stations.axes[skeleton.station_member, axis]

    base = _base(skeleton, state)
    tips = base + across * values[:, None]
    colour = palette.SKY if state is result.first_order else palette.ORANGE
    visible = np.maximum(abs(values), abs(first_values)) * scale > 1.5e-3 * skeleton.size
    spaced = np.diff(np.floor(state.x / (0.01 * skeleton.size)), prepend=-1) != 0
    spaced[skeleton.starts] = spaced[skeleton.ends] = True
    ordinates = np.stack([base, tips], axis=1)[visible & spaced]
    strokes = [Strokes(_outline(skeleton, tips, visible), colour, 2.5), Strokes(ordinates, colour)]
    keys = [Key(colour, f"{theory_name(results, state is result.first_order)}: {_range(values)}", "line")]
    if first is not None:
        first_tips = _base(skeleton, first) + across * first_values[:, None]
        strokes.append(Strokes(_outline(skeleton, first_tips, visible), palette.SKY, 2, dashed=True))
        keys.append(Key(palette.SKY, f"{theory_name(results, True)}: {_range(first_values)}", "dashed"))

    labels = []
    for station in _extremes(skeleton, values, picked):
        text = significant(values[station], 4)
        if first is not None:
            rows = skeleton.stations.of(skeleton.station_member[station])
            text += f" ({significant(_at(state.x[rows], station - rows.start, first.x[rows], first_values[rows]), 4)})"
        labels.append(Label(tips[station], text, below=bool(tips[station, 2] < base[station, 2])))
    lines = (result.name, *([] if first is None else [tr("In brackets: first order at the same point")]))
    return Picture(Legend(title, lines, tuple(keys)), strokes=tuple(strokes), labels=tuple(labels))


def _cleaned(values: np.ndarray) -> np.ndarray:
    return np.where(abs(values) > max(NEGLIGIBLE, 1e-7 * abs(values).max(initial=0.0)), values, 0.0)


def _range(values: np.ndarray) -> str:
    return f"{significant(values.min(), 4)} … {significant(values.max(), 4)}"


def _base(skeleton: Skeleton, state: State) -> np.ndarray:
    member = skeleton.station_member
    return skeleton.stations.points[skeleton.starts][member] + state.x[:, None] * skeleton.stations.axes[member, 0]


def _outline(skeleton: Skeleton, tips: np.ndarray, visible: np.ndarray) -> np.ndarray:
    """Of the members on which anything is visible."""
    member = skeleton.station_member
    return np.stack([tips[:-1], tips[1:]], axis=1)[(np.diff(member) == 0) & skeleton.largest(visible)[member[1:]]]


def _at(x: np.ndarray, row: int, other_x: np.ndarray, other: np.ndarray) -> float:
    """The other diagram at x[row], on the same side of a jump."""
    return float(other[row] if np.isclose(x[row], other_x[row]) else np.interp(x[row], other_x, other))


def _extremes(skeleton: Skeleton, values: np.ndarray, picked: Sequence[int]) -> list[int]:
    """Stations to label: the extremes of the whole and of picked members, then of others where there is room."""

    def of(member: int) -> list[int]:
        rows = skeleton.stations.of(member)
        return [rows.start + int(values[rows].argmin()), rows.start + int(values[rows].argmax())]

    wanted = [int(values.argmin()), int(values.argmax()), *(s for m in picked[:MOST_LABELS] for s in of(m))]
    chosen = [station for station in dict.fromkeys(wanted) if values[station]]
    points, peak = skeleton.stations.points, abs(values).max()
    others = [s for member in np.argsort(-skeleton.largest(abs(values)))[:40] for s in of(member)] if not picked else []
    for station in sorted(others, key=lambda s: -abs(values[s])):
        if len(chosen) >= MOST_LABELS / 2 or abs(values[station]) <= 0.15 * peak:
            break
        if np.linalg.norm(points[chosen] - points[station], axis=1).min() > 0.3 * skeleton.size:
            chosen.append(station)
    return chosen


def reaction_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    result = results.combinations[shown_combination(results, choice)]
    title = tr("Reactions {name} [{unit}]", name=choice.reaction, unit=unit_of(choice.reaction))
    state = shown_state(result, choice)
    if state is None:
        return nothing_to_show(title, result)
    column = REACTIONS.index(choice.reaction)
    values = _cleaned(state.reactions[:, column])
    lines = [result.name, theory_name(results, state is result.first_order)]
    if column < 3:
        lines.append(tr("Sum: {value} kN", value=significant(round(values.sum(), 4), 4)))
    acting = np.flatnonzero(values)
    if not len(acting):
        return Picture(Legend(title, (*lines, tr("No support takes this reaction."))))
    nodes = np.array([results.model.nodes[name] for name in results.model.supports])[acting]
    values = values[acting]
    along = np.sign(values)[:, None] * np.eye(3)[column % 3]
    nodes = nodes - np.maximum(along[:, 2:], 0) * along * 0.03 * skeleton.size  # under the support's symbol
    tails = nodes - along * (skeleton.size * choice.scale * (0.025 + 0.07 * abs(values) / abs(values).max()))[:, None]
    head = 0.012 * skeleton.size * choice.scale
    segments = [np.stack([tails, nodes], axis=1)]
    for tip in [nodes, nodes - head * along][: 1 + column // 3]:  # a moment has a double head
        for side in np.delete(np.eye(3), column % 3, axis=0):
            segments += [np.stack([tip, tip - head * (along + 0.4 * way * side)], axis=1) for way in (1, -1)]
    order = np.argsort(values)
    labelled = order if len(order) <= 2 * MOST_LABELS else order[[0, -1]]
    labels = tuple(Label(tails[i], significant(values[i], 4), below=bool(along[i, 2] >= 0)) for i in labelled)
    keys = (Key(palette.ORANGE, f"{tr('On the structure')}: {_range(values)}", "line"),)
    strokes = (Strokes(np.vstack(segments), palette.ORANGE, 3),)
    return Picture(Legend(title, tuple(lines), keys), strokes=strokes, labels=labels)
