"""Hands a combination to the nonlinear analysis."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .. import codes
from ..analysis.states import states_of
from ..results import FORCES, CombinationResult, Figure
from .candidates import candidates_of
from .corners import panel_shear
from .frame import Frame
from .situation import Situation
from .trials import solve_trials

PATH_METHODS = ("large_displacement", "plastic_zone")


def followed(
    situation: Situation, result: CombinationResult, method: str, report: Callable[[float, str], None] | None
) -> tuple[CombinationResult, dict[str, Figure]]:
    from .. import nonlinear

    frame = situation.frame
    settings = frame.structure.model.analysis
    automatic = settings.imperfections == "auto" and situation.name not in settings.figures
    candidates = situation.sways if automatic else candidates_of(situation, method)
    candidates = [candidate for candidate in candidates if not candidate.perfect]
    figures = [frame.figure(candidate) for candidate in candidates]
    shapes = [figure.shape for _, figure in figures]
    displacements = []
    if settings.part and candidates:
        trials = solve_trials([situation], [candidates], deformed=False)
        displacements = [state.displacements for state in states_of(trials.equilibrium, *trials.extremes)]
    request = nonlinear.Request(
        method == "plastic_zone", shapes, displacements, automatic, situation.stress, situation.criticality.modes or ()
    )
    result = nonlinear.follow(frame.structure, result, request, report)
    if result.path is not None and (governing := result.path.candidate) is not None:
        figures.insert(0, figures.pop(governing))
        result = replace(result, figures=tuple(dict(figures)), sway=candidates[governing].sway)
    return result, dict(figures)


def with_corners(frame: Frame, result: CombinationResult) -> tuple[CombinationResult, dict[str, float]]:
    """Add the web panels of the checked columns, which the nonlinear analysis takes as rigid."""
    from ..nonlinear.check_tables import worst_rows

    utilisation, code = result.columns.get("utilisation"), frame.structure.model.code
    if utilisation is None or result.second_order is None:
        return result, {}
    forces = result.second_order.forces.reshape(len(frame.structure.mesh), -1, len(FORCES)).T[..., None]
    checks, corners = [], {}
    for panel in frame.panels:
        if not np.isnan(utilisation[panel.member]):
            shear, plates = panel_shear(panel, forces), panel.stiffening
            check = codes.check_web_panel(
                panel.column, panel.beam, panel.material, code, shear, plates.doubler, plates.diagonal
            )
            checks.append((check, np.array([panel.member])))
            corners[panel.node] = float(check.utilisation[0])
    return replace(result, checks=(*result.checks, *worst_rows(checks))), corners


def not_checked(frame: Frame) -> dict[int, str]:
    """The reason, by member."""
    if frame.structure.model.analysis.method != "plastic_zone":
        return frame.groups.not_checked
    from .. import nonlinear

    return frame.groups.not_checked | nonlinear.reasons_not_checked(frame.structure.model)
