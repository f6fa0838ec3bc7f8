"""Draws the workbench's pictures on paper."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Rectangle

from ..language import tr
from ..presentation import palette
from ..presentation.picture import Label, Legend, Picture, Strokes
from ..presentation.surface import Skeleton, vertices
from .blocks import Drawing, Prose
from .canvas import label, wrapped
from .style import INK, MUTED, SMALL, WIDTH

KEY_WIDTH, KEY_LINE, MARGIN = 116.0, 10.0, 16.0
LOWEST, HIGHEST = 70.0, 240.0
MOST_SOLID = 160  # members in view that are drawn with their profiles
MOST_VECTORS = 1500  # more pieces than this become an image
LIGHT = np.array([0.27, -0.45, 0.85])


def _looking(azimuth: float, elevation: float) -> np.ndarray:
    """Rows: right, up, and towards the viewer."""
    turn, tilt = np.radians([azimuth, elevation])
    right = np.array([np.cos(turn), np.sin(turn), 0.0])
    towards = np.array([np.sin(turn) * np.cos(tilt), -np.cos(turn) * np.cos(tilt), np.sin(tilt)])
    return np.array([right, np.cross(towards, right), towards])


def scene(skeleton: Skeleton, picture: Picture, focus: np.ndarray | None = None, remark: str = "") -> Drawing:
    """With the points `focus`, only their surroundings are shown."""
    moved = skeleton.stations.points + (0 if picture.shape is None else picture.shape[:, :3])
    drawn = [moved, *(each.segments for each in picture.strokes), *(sheet.points for sheet in picture.sheets)]
    points = np.vstack([part.reshape(-1, 3) for part in drawn])
    twisted = picture.shape is not None and np.abs(picture.shape[:, 3]).max() > 0.02
    view = _view(points, twisted)
    if focus is None and picture.index is not None:  # leave room for the profiles
        reach = skeleton.radius[skeleton.station_member, None] * (view[0] + view[1])
        points = np.vstack([points, moved + reach, moved - reach, skeleton.stations.points])
    flat = (points if focus is None else focus) @ view[:2].T
    centre, span = (flat.min(axis=0) + flat.max(axis=0)) / 2, np.maximum(np.ptp(flat, axis=0), 1e-9)
    room = WIDTH - KEY_WIDTH * bool(picture.legend.keys)
    scale = min((room - 2 * MARGIN) / span[0], (HIGHEST - 2 * MARGIN) / span[1])
    height = max(scale * span[1] + 2 * MARGIN + 8, LOWEST, KEY_LINE * (len(_key_lines(picture.legend)) + 1))
    camera = _Camera(view, scale, np.array([room, height]), centre)
    legend = picture.legend
    sentences = (legend.title, *legend.lines, *legend.warnings, legend.footer, remark)
    caption = " · ".join(text.rstrip(".") for text in sentences if text)
    return Drawing(partial(_paint, skeleton, picture, camera), height, Prose(caption))


def moving_part(skeleton: Skeleton, picture: Picture) -> tuple[np.ndarray | None, str]:
    """The points to zoom in on if a shape is local, and the remark that says so."""
    if picture.shape is None:
        return None, ""
    movement = skeleton.movement(picture.shape)
    moving = (skeleton.largest(movement) > 0.3 * movement.max())[skeleton.station_member]
    points = skeleton.stations.points[moving]
    size = float(np.linalg.norm(np.ptp(points, axis=0))) if len(points) else np.inf
    if len(skeleton.members) < 20 or size > 0.5 * skeleton.size:
        return None, ""
    margins = 0.12 * size * np.vstack([np.eye(3), -np.eye(3)])
    return (np.vstack([points, points + picture.shape[moving, :3]])[:, None] + margins).reshape(-1, 3), tr("Detail")


def _view(points: np.ndarray, twisted: bool) -> np.ndarray:
    extent = np.ptp(points, axis=0)
    level = extent < 1e-3 * extent.max()
    if level[1] and not twisted:
        return _looking(0, 0)
    if level[0] and not twisted:
        return _looking(90, 0)
    return _looking(52 if extent[1] > 1.3 * extent[0] else 32, 24)


class _Camera:
    def __init__(self, view: np.ndarray, scale: float, size: np.ndarray, centre: np.ndarray) -> None:
        self.view, self.size, self._scale, self._centre = view, size, scale, centre

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return (points @ self.view[:2].T - self._centre) * self._scale + self.size / 2

    def sees(self, pieces: np.ndarray) -> np.ndarray:
        """For (n, corners, 2) on the paper."""
        return ((pieces.max(axis=1) >= 0) & (pieces.min(axis=1) <= self.size)).all(axis=1)


def _paint(skeleton: Skeleton, picture: Picture, camera: _Camera, axes: Axes) -> None:
    window = Rectangle((0, 0), *camera.size, transform=axes.transData)
    crowded = len(skeleton.members) > MOST_SOLID

    def lines(segments: np.ndarray, colours: object, width: float, dashed: bool = False, order: float = 2) -> None:
        made = LineCollection(segments, colors=colours, linewidths=width, zorder=order)
        made.set(linestyle=(0, (3, 2)) if dashed else "solid", capstyle="butt" if dashed else "round")
        made.set_rasterized(len(segments) > MOST_VECTORS)
        axes.add_collection(made, autolim=False).set_clip_path(window)

    def faces(quads: np.ndarray, colours: np.ndarray, order: float) -> None:
        seen = np.flatnonzero(camera.sees(camera(quads)))
        seen = seen[np.argsort(quads[seen].mean(axis=1) @ camera.view[2], kind="stable")]
        made = PolyCollection(camera(quads[seen]), facecolors=colours[seen], edgecolors=colours[seen], zorder=order)
        made.set(linewidth=0.25, rasterized=len(seen) > MOST_VECTORS // 3)
        axes.add_collection(made, autolim=False).set_clip_path(window)

    if skeleton.members:
        straight = camera(skeleton.stations.points[np.column_stack([skeleton.starts, skeleton.ends])])
        if picture.index is None:
            lines(straight, "#909090" if crowded else INK, 0.35 if crowded else 0.8)
        else:
            if picture.shape is not None:
                lines(straight, "#b0b0b0", 0.3 if crowded else 0.5, not crowded, 1)
            solid = camera.sees(straight).sum() <= MOST_SOLID
            pieces, tints, quads, shades = _members(skeleton, picture, camera, solid)
            lines(camera(pieces), tints, 1.0 if solid else 0.7)
            if solid:
                faces(quads, shades, 3)
    for sheet in picture.sheets:
        corners = (
            (slice(-1), slice(-1)),
            (slice(1, None), slice(-1)),
            (slice(1, None),) * 2,
            (slice(-1), slice(1, None)),
        )
        quads = np.stack([(sheet.points + sheet.motion)[corner] for corner in corners], axis=2).reshape(-1, 4, 3)
        index = np.rint(np.mean([sheet.index[corner] for corner in corners], axis=0)).astype(int)
        faces(quads, np.array(picture.colours)[index.ravel()], 3)
    for strokes in picture.strokes:
        lines(camera(strokes.segments), [strokes.colour], _pen(strokes, crowded), strokes.dashed, 4)
    _labels(axes, camera, picture.labels)
    _key(axes, picture.legend, camera.size)
    _tripod(axes, camera.view)


def _pen(strokes: Strokes, crowded: bool) -> float:
    return strokes.width * (0.25 if crowded else 0.4)


def _members(skeleton: Skeleton, picture: Picture, camera: _Camera, solid: bool) -> tuple[np.ndarray, ...]:
    """Pieces of the axes with their colours, the farthest first, and faces of the profiles with theirs."""
    # Faces are painted from the back, which works only if they are short.
    least = max(4, 120 // len(skeleton.members)) if solid else 1
    mesh = skeleton.mesh(picture.shape, picture.index, least)
    centres, frames = skeleton.frames(mesh.samples, picture.shape)
    index = np.rint(skeleton.interpolate(np.asarray(picture.index)[:, None], mesh.samples)[:, 0]).astype(int)
    colours = np.array(picture.colours)[index]
    starts = np.flatnonzero(mesh.samples.fraction < 1)
    starts = starts[np.argsort(centres[starts] @ camera.view[2], kind="stable")]
    sample = mesh.sample[mesh.quads[:, 0]]
    facing = np.abs(np.einsum("qi,qi->q", mesh.normals, (frames @ LIGHT)[sample])) / LIGHT[2]
    shades = colours[sample] * (0.68 + 0.32 * np.minimum(facing, 1))[:, None]
    quads = vertices(mesh, centres, frames)[mesh.quads]
    return centres[starts[:, None] + np.arange(2)], 0.9 * colours[starts], quads, shades


def _labels(axes: Axes, camera: _Camera, labels: Sequence[Label]) -> None:
    """Each goes to the nearest free place above or below its point."""
    taken: list[tuple[float, float, float]] = []
    room, height = camera.size
    for each in labels:
        (text, width), (x, y) = label(each.text), camera(each.point)
        if not (0 <= x <= room and 0 <= y <= height):
            continue
        middle = min(max(x, width / 2 + 3), room - width / 2 - 3)
        for level in (y + step for step in (9, -9, 20, -20, 31, -31, 42) if 6 < y + step < height - 6):
            if all(abs(middle - a) > (width + other) / 2 + 4 or abs(level - b) >= 11 for a, b, other in taken):
                taken.append((middle, level, width))
                fill = each.colour or palette.WHITE
                frame = {"boxstyle": "round,pad=0.2", "facecolor": fill, "edgecolor": MUTED, "linewidth": 0.3}
                axes.plot([x, middle], [y, level], color=MUTED, linewidth=0.4, zorder=5)
                axes.text(
                    middle, level, text, ha="center", va="center", color=palette.ink_on(fill), bbox=frame, zorder=6
                )
                break


def _key_lines(legend: Legend) -> list[tuple[int | None, str]]:
    """The lines of the key, the first of each entry with its number."""
    return [
        (None if row else number, line)
        for number, key in enumerate(legend.keys)
        for row, line in enumerate(wrapped(key.text, KEY_WIDTH - 22)[:3])
    ]


def _key(axes: Axes, legend: Legend, size: np.ndarray) -> None:
    lines = _key_lines(legend)
    for row, (number, text) in enumerate(lines):
        x, y = size[0] + 5, size[1] / 2 + KEY_LINE * ((len(lines) - 1) / 2 - row)
        axes.text(x + 16, y, text, va="center")
        if number is not None:
            key = legend.keys[number]
            width, dashes = (6.5 if key.style == "fill" else 1.6), ((0, (2, 1)) if key.style == "dashed" else "solid")
            axes.plot([x, x + 12], [y, y], color=key.colour, linewidth=width, linestyle=dashes, solid_capstyle="butt")


def _tripod(axes: Axes, view: np.ndarray) -> None:
    origin = np.array([3.0, 12.0])
    for name, direction in zip("XYZ", view[:2].T):
        if np.hypot(*direction) > 0.1:
            axes.plot(*np.transpose([origin, origin + 12 * direction]), color=MUTED, linewidth=0.5)
            axes.text(*(origin + 16.5 * direction), name, ha="center", va="center", color=MUTED, size=SMALL - 1.5)
