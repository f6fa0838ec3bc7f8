"""Draws the workbench's pictures on paper."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Rectangle

from ..presentation import palette
from ..presentation.picture import Label, Legend, Picture
from ..presentation.surface import Skeleton, vertices
from .blocks import Drawing, Prose
from .canvas import label, wrapped
from .framing import FEW_MEMBERS, Camera, Framing, view_of
from .style import INK, MUTED, SMALL, WIDTH

KEY_WIDTH, KEY_LINE, MARGIN = 116.0, 10.0, 16.0
LOWEST, HIGHEST = 70.0, 200.0  # three pictures fit a page
MOST_SOLID = 160  # members in view that are drawn with their profiles
MOST_OUTLINED = 12  # and with the edges of those
MOST_VECTORS = 1500  # more pieces than this become an image
LIGHT = np.array([-0.2, 0.55, 0.81])  # in the camera's axes


def scene(skeleton: Skeleton, picture: Picture, framing: Framing | None = None) -> Drawing:
    framing = framing or Framing()
    stations = slice(None) if framing.shown is None else framing.shown[skeleton.station_member]
    moved = (skeleton.stations.points + (0 if picture.shape is None else picture.shape[:, :3]))[stations]
    drawn = [moved, *(each.segments for each in picture.strokes), *(sheet.points for sheet in picture.sheets)]
    points = np.vstack([part.reshape(-1, 3) for part in drawn])
    view = view_of(points, picture.shape is not None and np.abs(picture.shape[:, 3]).max() > 0.02)
    if picture.index is not None:  # leave room for the profiles
        reach = skeleton.radius[skeleton.station_member, None][stations] * (view[0] + view[1])
        points = np.vstack([points, moved + reach, moved - reach, skeleton.stations.points[stations]])
    flat = (points if framing.focus is None else framing.focus) @ view[:2].T
    centre, span = (flat.min(axis=0) + flat.max(axis=0)) / 2, np.maximum(np.ptp(flat, axis=0), 1e-9)
    legend = picture.legend
    room = WIDTH - KEY_WIDTH * bool(legend.keys)
    scale = min((room - 2 * MARGIN) / span[0], (HIGHEST - 2 * MARGIN) / span[1])
    height = max(scale * span[1] + 2 * MARGIN + 8, LOWEST, KEY_LINE * (len(_key_lines(legend)) + 1))
    camera = Camera(view, scale, np.array([room, height]), centre)
    sentences = (legend.title, *legend.lines, *legend.warnings, legend.footer, framing.remark)
    caption = " · ".join(text.rstrip(".") for text in sentences if text)
    return Drawing(partial(_paint, skeleton, picture, framing, camera), height, Prose(caption))


def _paint(skeleton: Skeleton, picture: Picture, framing: Framing, camera: Camera, axes: Axes) -> None:
    window = Rectangle((0, 0), *camera.size, transform=axes.transData)
    shown = np.ones(len(skeleton.members), bool) if framing.shown is None else framing.shown
    straight = camera(skeleton.stations.points[np.column_stack([skeleton.starts, skeleton.ends])])
    in_view = (shown & camera.sees(straight)).sum()
    pen = 0.4 if in_view <= FEW_MEMBERS else 0.3 if in_view <= 2 * MOST_SOLID else 0.2

    def lines(segments: np.ndarray, colours: object, width: float, dashed: bool = False, order: float = 2) -> None:
        made = LineCollection(list(segments), colors=colours, linewidths=width, zorder=order)
        made.set(linestyle=(0, (3, 2)) if dashed else "solid", capstyle="butt" if dashed else "round")
        made.set_rasterized(len(segments) > MOST_VECTORS)
        axes.add_collection(made, autolim=False).set_clip_path(window)

    def faces(quads: np.ndarray, colours: np.ndarray, order: float) -> None:
        seen = np.flatnonzero(camera.sees(camera(quads)))
        seen = seen[np.argsort(quads[seen].mean(axis=1) @ camera.view[2], kind="stable")]
        made = PolyCollection(
            list(camera(quads[seen])), facecolors=colours[seen], edgecolors=colours[seen], zorder=order
        )
        made.set(linewidth=0.3, rasterized=len(seen) > MOST_VECTORS // 3)
        axes.add_collection(made, autolim=False).set_clip_path(window)

    if skeleton.members:
        if picture.index is None:
            lines(straight[shown], INK if shown.sum() <= FEW_MEMBERS else "#999999", 2 * pen**1.2)
        else:
            if picture.shape is not None:
                lines(straight[shown], "#b0b0b0", 1.3 * pen, shown.sum() <= FEW_MEMBERS, 1)
            coloured = camera.sees(straight) & (shown if framing.coloured is None else framing.coloured)
            pieces, tints, quads, shades = _members(skeleton, picture, camera, coloured)
            lines(camera(pieces), tints, 0.8 if len(quads) else 3 * pen)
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
        lines(camera(strokes.segments), [strokes.colour], pen * strokes.width, strokes.dashed, 4)
    _labels(axes, camera, picture.labels)
    _key(axes, picture.legend, camera.size)
    _tripod(axes, camera.view)


def _members(skeleton: Skeleton, picture: Picture, camera: Camera, chosen: np.ndarray) -> tuple[np.ndarray, ...]:
    """Pieces of the axes with their colours, the rarest colour on top, and faces of the profiles with theirs."""
    count = max(int(chosen.sum()), 1)
    # Faces are painted from the back, which works only if they are short.
    least = 1 if count > MOST_SOLID else max(4, 120 // len(skeleton.members))
    mesh = skeleton.mesh(picture.shape, picture.index, least)
    centres, frames = skeleton.frames(mesh.samples, picture.shape)
    index = np.rint(skeleton.interpolate(np.asarray(picture.index)[:, None], mesh.samples)[:, 0]).astype(int)
    colours = np.array(picture.colours)[index]
    starts = np.flatnonzero((mesh.samples.fraction < 1) & chosen[mesh.samples.member])
    starts = starts[np.argsort(-np.bincount(index)[index[starts]], kind="stable")]
    kept = chosen[mesh.quad_member] & (count <= MOST_SOLID)
    sample, quads = mesh.sample[mesh.quads[kept, 0]], vertices(mesh, centres, frames)[mesh.quads[kept]]
    facing = np.abs(np.einsum("qi,qi->q", mesh.normals[kept], (frames @ (LIGHT @ camera.view))[sample])) / LIGHT[2]
    shades = colours[sample] * (0.7 + 0.3 * np.minimum(facing, 1))[:, None]
    if count <= MOST_OUTLINED:  # each wall's edge as a face without width, just in front of it
        walls = (mesh.normals[kept, 0] == 0) & (skeleton.radius[mesh.quad_member[kept]] * camera.scale > 2.5)
        nearer = camera.view[2] * 0.5 * skeleton.radius[mesh.quad_member[kept][walls], None, None]
        quads = np.vstack([quads, quads[walls][:, [0, 3, 3, 0]] + nearer])
        shades = np.vstack([shades, 0.45 * colours[sample[walls]]])
    return centres[starts[:, None] + np.arange(2)], 0.92 * colours[starts], quads, shades


def _labels(axes: Axes, camera: Camera, labels: Sequence[Label]) -> None:
    """Each goes to the nearest free place above or below its point."""
    taken: list[tuple[float, float, float]] = [(10.0, 15.0, 22.0), (10.0, 25.0, 22.0)]  # by the tripod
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
            x, y = origin + 16.5 * direction
            axes.text(x, y, name, ha="center", va="center", color=MUTED, size=SMALL - 1.5)
