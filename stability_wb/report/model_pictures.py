"""Pictures of what was entered: the system, and its loads."""

from collections import Counter

import numpy as np

from ..language import tr
from ..presentation import palette
from ..presentation.numerals import significant
from ..presentation.picture import Key, Label, Legend, Picture, Strokes
from ..presentation.surface import Skeleton
from ..solver.model import LineLoad, LoadCase, Model, NodeLoad, PointLoad

MOST_NAMED = 16  # members, for their names and those of the nodes to be written in
MOST_LOAD_LABELS = 6
# Apart for colour-blind readers (Okabe and Ito), without the red of failure. The last stands for all further ones.
_SECTION_COLOURS = (
    (0.0, 0.45, 0.7),
    (0.9, 0.62, 0.0),
    (0.34, 0.71, 0.91),
    (0.0, 0.62, 0.45),
    (0.8, 0.47, 0.65),
    (0.94, 0.89, 0.26),
    (0.25, 0.25, 0.25),
    palette.GREY,
)


def system_picture(model: Model, skeleton: Skeleton) -> Picture:
    names = [member.section.name for member in skeleton.members]
    counts = Counter(names)
    ranked = [name for name, _ in counts.most_common(len(_SECTION_COLOURS) - 1)]
    index = np.array([ranked.index(name) if name in ranked else len(ranked) for name in names])
    keys = [Key(colour, f"{name}  ({counts[name]})") for colour, name in zip(_SECTION_COLOURS, ranked)]
    keys += [Key(_SECTION_COLOURS[-1], tr("Other sections"))] * (len(counts) > len(ranked))
    labels = []
    if len(names) <= MOST_NAMED:
        labels = [Label(skeleton.middle(number), name, palette.FAINT) for number, name in enumerate(model.members)]
        labels += [Label(np.array(point), name) for name, point in model.nodes.items()][: 2 * MOST_NAMED]
    strokes = (Strokes(_supports(model, skeleton), palette.BLACK, 2),)
    legend = Legend(tr("Members by section, and supports"), keys=tuple(keys))
    return Picture(legend, _SECTION_COLOURS, index[skeleton.station_member], strokes=strokes, labels=tuple(labels))


def _supports(model: Model, skeleton: Skeleton) -> np.ndarray:
    """A triangle under a node that is held vertically, and a strut for each other direction that is held."""
    size = min(0.03 * skeleton.size, 0.08 * skeleton.lengths.max() + 0.002 * skeleton.size)
    side = np.eye(3)[int(np.ptp(skeleton.stations.points[:, 0]) < 1e-3 * np.ptp(skeleton.stations.points[:, 1]))]
    flat = (np.ptp(skeleton.stations.points, axis=0) < 1e-3 * skeleton.size) & (1 - side).astype(bool)
    down, segments = np.array([0.0, 0.0, -1.0]), []
    for node, support in model.supports.items():
        point, held = np.array(model.nodes[node]), np.array(support.stiffness) > 0
        if held[2]:
            left, right = (point + size * (down + way * 0.6 * side) for way in (-1, 1))
            segments += [(point, left), (left, right), (right, point)]
            continue
        for axis in np.eye(3)[:2][held[:2] & ~flat[:2]]:
            end = point - 1.5 * size * axis
            segments += [(point, end), (end + 0.5 * size * down, end - 0.5 * size * down)]
    return np.reshape(segments, (-1, 2, 3))


def load_picture(model: Model, skeleton: Skeleton, case: LoadCase) -> Picture | None:
    """None if the case has no forces to draw."""
    number = {name: i for i, name in enumerate(model.members)}
    spread, single = [], []  # each load as its points and its vectors there
    for load in case.loads:
        if isinstance(load, NodeLoad):
            single.append((np.array([model.nodes[load.node]]), np.array([load.F])))
        elif isinstance(load, PointLoad | LineLoad):
            axes = skeleton.stations.axes[number[load.member]]
            start, turn = np.array(model.members[load.member].start_point), axes if load.local else np.eye(3)
            if isinstance(load, PointLoad):
                single.append((np.array([start + load.at * axes[0]]), np.array([load.F]) @ turn))
                continue
            count = 2 + int(30 * (load.end - load.start) / skeleton.size)
            points = start + np.linspace(load.start, load.end, count)[:, None] * axes[0]
            spread.append((points, np.linspace(load.q, load.q_end, count) @ turn))
    reach = skeleton.size * (1.0 if len(skeleton.members) < 50 else 0.4)
    strokes, labels, keys = [], [], []
    kinds = ((spread, 0.08, palette.BLUE, "kN/m", tr("Line load")), (single, 0.14, palette.ORANGE, "kN", tr("Force")))
    for loads, length, colour, unit, title in kinds:
        if loads := [(points, vectors) for points, vectors in loads if vectors.any()]:
            segments, own = _arrows(loads, length * reach, unit)
            strokes.append(Strokes(segments, colour, 1.5 if unit == "kN/m" else 3))
            keys.append(Key(colour, f"{title} [{unit}]", "line"))
            labels += own
    return Picture(Legend("", keys=tuple(keys)), strokes=tuple(strokes), labels=tuple(labels)) if keys else None


def _arrows(loads: list[tuple[np.ndarray, np.ndarray]], length: float, unit: str) -> tuple[np.ndarray, list[Label]]:
    """The largest gets that length. Each distinct size is written once."""
    sizes = [np.linalg.norm(vectors, axis=1) for _, vectors in loads]
    largest = max(size.max() for size in sizes)
    segments = []
    labels: dict[str, Label] = {}
    for (points, vectors), size in sorted(zip(loads, sizes), key=lambda pair: -pair[1].max()):
        along = vectors / np.maximum(size, 1e-30)[:, None]
        arm = (length * np.maximum(size / largest, 0.3 * (len(points) == 1)))[:, None]
        tails, head = points - arm * along, np.minimum(0.2 * length, 0.6 * arm)
        # The head lies in the vertical plane of the arrow, so that a plane frame's picture stays plane.
        across = np.where(
            np.abs(along[:, 2:]) > 0.9, np.cross(along, [0, 1, 0]), np.cross(np.cross(along, [0, 0, 1]), along)
        )
        segments += [np.stack([tails, points], axis=1), np.stack([tails[:-1], tails[1:]], axis=1)]
        segments += [np.stack([points, points - head * (along + way * across)], axis=1) for way in (-0.3, 0.3)]
        peak = len(size) // 2 if np.ptp(size) < 1e-9 * largest else int(size.argmax())
        text = f"{significant(size[peak])} {unit}"
        labels.setdefault(text, Label(tails[peak], text))
    return np.vstack(segments), list(labels.values())[:MOST_LOAD_LABELS]
