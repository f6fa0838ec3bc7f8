"""Flat drawings: sections, a member's forces, the load path, and a panel's buckle."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter

from ..language import decimal_point, tr
from ..presentation import palette
from ..presentation.failure import step_remark, watched
from ..presentation.numerals import alpha_text, fixed, significant
from ..presentation.wording import theory_name, unit_of
from ..solver.results import FORCES, CombinationResult, LoadPath, PlateResult, Results
from ..solver.sections import Section, outline
from .blocks import Drawing, Prose
from .canvas import wrapped
from .style import INK, MUTED, RULE, WIDTH

SECTIONS_IN_A_ROW = 8
DIAGRAM_HEIGHT = 52.0
NOTABLE = 0.005  # kN or kNm


def _inset(axes: Axes, left: float, bottom: float, width: float, height: float) -> Axes:
    inset = axes.inset_axes((left, bottom, width, height), transform=axes.transData)
    for axis in (inset.xaxis, inset.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    inset.tick_params(width=0.5, length=2)
    return inset


def _tick(value: float) -> str:
    return f"{round(value, 9) + 0.0:g}".replace(".", decimal_point()).replace("-", "−")


def section_outlines(sections: Sequence[tuple[str, Section]]) -> Drawing:
    """One row, to a common scale."""
    rings = [outline(section) for _, section in sections]
    cell = WIDTH / SECTIONS_IN_A_ROW
    widest, tallest = np.max([np.ptp(own[0], axis=0) for own in rings], axis=0)
    scale = min((cell - 12) / widest, 70 / tallest)
    height = scale * tallest + 26

    def paint(axes: Axes) -> None:
        for number, ((name, _), own) in enumerate(zip(sections, rings)):
            middle = (own[0].min(axis=0) + own[0].max(axis=0)) / 2
            place = np.array([cell * (number + 0.5), height / 2 + 10])
            loops = [Path((np.vstack([ring, ring[:1]]) - middle) * scale + place, closed=True) for ring in own]
            axes.add_patch(PathPatch(Path.make_compound_path(*loops), facecolor=palette.SKY, linewidth=0.4))
            axes.text(place[0], 18, "\n".join(wrapped(name, cell - 4)[:2]), ha="center", va="top")

    return Drawing(paint, height, "")


def member_diagrams(results: Results, result: CombinationResult, member: int, caption: str) -> Drawing | None:
    """The notable section forces along one member, with those of first order dashed behind them."""
    state, rows = result.second_order or result.first_order, results.stations.of(member)
    if state is None:
        return None
    first = result.first_order if result.second_order else None
    peaks = dict(zip(FORCES, np.abs(state.forces[rows]).max(axis=0)))
    floor = max(NOTABLE, 1e-3 * max(peaks["My"], peaks["Mz"]))
    keys = [key for key in ("N", "Vz", "My", "Vy", "Mz", "Mx") if peaks[key] > floor]
    if not keys:
        return None
    count = -(-len(keys) // 3)

    def paint(axes: Axes) -> None:
        for number, key in enumerate(keys):
            left, level = WIDTH / 3 * (number % 3), (DIAGRAM_HEIGHT + 28) * (count - 1 - number // 3)
            plot = _inset(axes, left + 4, level + 13, WIDTH / 3 - 14, DIAGRAM_HEIGHT)
            x, values = state.x[rows], state.forces[rows, FORCES.index(key)]
            plot.fill_between(x, values, color=palette.PALE, linewidth=0)
            plot.plot(x, values, color=palette.BLUE, linewidth=0.9)
            if first is not None:
                plot.plot(first.x[rows], first.forces[rows, FORCES.index(key)], "--", color=INK, linewidth=0.5)
            plot.axhline(0, color=INK, linewidth=0.5)
            plot.set(yticks=[], xlim=(x[0], x[-1]))
            plot.spines[["left", "right", "top"]].set_visible(False)
            plot.spines["bottom"].set_color(RULE)
            extremes = " … ".join(dict.fromkeys(fixed(float(value)) for value in (values.min(), values.max())))
            axes.text(left + 4, level + DIAGRAM_HEIGHT + 17, f"{key} = {extremes} {unit_of(key)}")

    parts = [caption, theory_name(results, result.second_order is None), "x [m]"]
    parts += [tr("Dashed: first order")] if first else []
    return Drawing(paint, count * (DIAGRAM_HEIGHT + 28), Prose(" · ".join(parts)))


def load_path(path: LoadPath, combination: str) -> Drawing:
    title, moved = watched(path)
    limit = path.limit_step

    def paint(axes: Axes) -> None:
        plot = _inset(axes, 44, 28, WIDTH - 54, 156)
        plot.grid(color=RULE, linewidth=0.3)
        plot.plot(moved[: limit + 1], path.factors[: limit + 1], ".-", color=palette.BLUE, linewidth=1.1, markersize=3)
        if limit + 1 < len(moved):
            plot.plot(
                moved[limit:], path.factors[limit:], "--", color=MUTED, label=tr("Beyond the failure"), linewidth=0.9
            )
        plot.axhline(1, color=INK, linewidth=0.6, linestyle=":", label=tr("Design load"))
        marks = [
            (step_remark(path, limit), path.factors[limit], moved[limit], "x" if path.cause == "unsolved" else "o")
        ]
        if path.first_yield:
            at = np.interp(path.first_yield, path.factors[: limit + 1], moved[: limit + 1])
            marks.append((tr("First yield"), path.first_yield, at, "^"))
        for name, factor, place, marker in marks:
            text = f"{name}: {alpha_text(float(factor))}"
            plot.plot(place, factor, marker, color=palette.ORANGE, mec=INK, mew=0.6, ms=5, label=text)
        plot.set(xlabel=title, ylabel=tr("Load factor"))
        plot.set_ylim(bottom=min(0.0, float(path.factors.min())))
        plot.legend(framealpha=1, edgecolor=RULE).get_frame().set_linewidth(0.4)

    where = tr("{member} at x = {x} m", member=path.watched_member, x=fixed(path.watched_x))
    return Drawing(paint, 190, Prose(f"{tr('Load path')} · {combination} · {where}"))


def panel_shape(plate: PlateResult) -> Drawing:
    """The first mode, seen from the front with edge 1 on top, and sigma_x beside it."""
    scale = min((WIDTH - 110) / plate.a, 130 / plate.b)
    width, height = max(scale * plate.a, 12.0), max(scale * plate.b, 24.0)
    x, y = (np.linalg.norm(line - line[0], axis=1) for line in (plate.points[:, 0], plate.points[0]))
    x, y = 90 + width * x / x[-1], 10 + height * (1 - y / y[-1])

    def paint(axes: Axes) -> None:
        if len(plate.shapes):
            levels = np.linspace(-1.001, 1.001, 12)
            axes.contourf(x, y, plate.shapes[0].T, levels, colors=palette.gradient(len(levels) - 1))
        axes.plot(x[[0, -1, -1, 0, 0]], y[[0, 0, -1, -1, 0]], color=INK, linewidth=0.8)
        for line in plate.stiffener_lines:
            ends = [np.linalg.norm(plate.points - end, axis=2).argmin() for end in line]
            along, across = np.unravel_index(ends, plate.points.shape[:2])
            axes.plot(x[along], y[across], color=INK, linewidth=1.6, solid_capstyle="butt")
        if peak := max(map(abs, plate.sigma_x)):
            tips = 58 - 22 * np.array(plate.sigma_x) / peak
            axes.fill([58, *tips, 58], y[[0, 0, -1, -1]], facecolor=palette.PALE, edgecolor=palette.BLUE, linewidth=0.6)
            for stress, level in zip(plate.sigma_x, y[[0, -1]]):
                axes.text(32, level, significant(stress / 1000), ha="right", va="center")

    shown = tr("Lowest buckling shape, with edge 1 on top") if len(plate.shapes) else tr("The panel does not buckle")
    return Drawing(paint, height + 20, Prose(f"{shown} · {tr('Left: longitudinal stress in N/mm²')}"))
