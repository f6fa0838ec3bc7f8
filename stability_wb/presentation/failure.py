"""A step on the path to failure: the deformed structure, with its yielded zones."""

import math

import numpy as np

from ..language import mark, tr
from ..solver.results import LoadPath, Results
from . import palette
from .numerals import alpha_text, fixed, significant
from .picture import Choice, Key, Label, Legend, Picture, shown_combination
from .shapes import magnification, magnified, to_scale
from .surface import Skeleton

_CAUSES = {
    "none": mark("The full load is carried"),
    "peak": mark("Limit load"),
    "bifurcation": mark("Bifurcation"),
    "strain": mark("Strain limit"),
    "unsolved": mark("Last equilibrium found: not a limit load"),
}


def shown_step(path: LoadPath, choice: Choice) -> int:
    return path.limit_step if choice.step is None else min(choice.step, len(path.factors) - 1)


def step_remark(path: LoadPath, step: int) -> str:
    if step == path.limit_step:
        return tr(_CAUSES.get(path.cause, path.cause))
    if step > path.limit_step:
        return tr("Beyond the failure")
    return tr("First yield") if step == first_yielded_step(path) else ""


def first_yielded_step(path: LoadPath) -> int | None:
    return next(iter(np.flatnonzero(path.yielded.any(axis=1)).tolist()), None)


def watched(path: LoadPath) -> tuple[str, np.ndarray]:
    """The title of the displacement that the path follows, and its values in mm or mrad, positive at the limit."""
    what = tr("Twist [mrad]") if path.watched_motion == "twist" else f"{path.watched_motion} [mm]"
    if path.displacements[path.limit_step] < 0:
        return f"−{what}", -1000 * path.displacements
    return what, 1000 * path.displacements


def path_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    result = results.combinations[shown_combination(results, choice)]
    if (path := result.path) is None:
        return Picture(Legend(tr("Load path"), (result.name, tr("No path was followed."))))
    step = shown_step(path, choice)
    # One scale for all steps, so that the growth shows.
    factor = min(magnification(skeleton, path.shapes[path.limit_step]), 2 * magnification(skeleton, path.shapes[-1]))
    factor = max(factor, 1.0) * choice.scale
    title = tr("Step {step}: load factor {factor}", step=step, factor=alpha_text(float(path.factors[step])))
    lines = tuple(filter(None, (result.name, step_remark(path, step))))
    if results.model.analysis.method != "plastic_zone":
        return to_scale(skeleton, path.shapes[step], factor, title, lines)

    factor = round(factor, 1 - math.floor(math.log10(factor)))
    share, shape = path.yielded[step], path.shapes[step] * factor
    limits = [fixed(100 * limit, 0) for limit in (*palette.YIELD_LIMITS, 1)]
    texts = [tr("elastic"), *(f"{low} – {high} %" for low, high in zip(limits, limits[1:]))]
    keys = tuple(map(Key, palette.YIELD_COLOURS, texts))[::-1]
    index, peak = np.searchsorted(palette.YIELD_LIMITS, share), int(share.argmax())
    text = f"{skeleton.members[skeleton.station_member[peak]].name}: {significant(100 * share[peak], 2)} %"
    label = Label(skeleton.stations.points[peak] + shape[peak, :3], text, palette.YIELD_COLOURS[index[peak]])
    legend = Legend(title, (*lines, magnified(factor), tr("Yielded share of the section")), keys)
    return Picture(legend, palette.YIELD_COLOURS, index, shape, labels=(label,) if share[peak] else ())
