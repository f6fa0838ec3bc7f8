"""Hands a combination to the nonlinear analysis."""

from collections.abc import Callable
from dataclasses import replace

from ..analysis.states import stations_of
from ..results import CombinationResult, Figure
from .candidates import candidates_of, sway_candidates
from .situation import Situation

PATH_METHODS = ("large_displacement", "plastic_zone")


def followed(
    situation: Situation, result: CombinationResult, method: str, report: Callable[[float, str], None] | None
) -> tuple[CombinationResult, dict[str, Figure]]:
    from .. import nonlinear

    frame = situation.frame
    model = frame.structure.model
    automatic = model.analysis.imperfections == "auto" and situation.name not in model.analysis.figures
    candidates = sway_candidates(situation) if automatic else candidates_of(situation, method)
    figures = dict(frame.figure(candidate) for candidate in candidates if not candidate.perfect)
    result = replace(result, figures=tuple(figures), sway=candidates[0].sway if candidates else {})
    model = replace(model, analysis=replace(model.analysis, method=method))
    shapes = [figure.shape for figure in figures.values()]
    return nonlinear.follow(model, result, stations_of(frame.structure.mesh), shapes, report), figures
