"""Which imperfections a combination is tried with."""

import numpy as np

from ..analysis.chains import V, W
from ..analysis.lengths import notably_compressed
from ..model import Imperfection
from .bows import asked_for_by_equation_5_8, bow_candidates, flexural_ratios, lateral_ratios, together
from .eigenmode import eigenmode_candidates, left_out_by
from .given import given_candidate
from .shapes import Candidate
from .situation import SENSITIVE, Situation
from .tipping import tipping_factor

PERFECT = Candidate("none")
MEMBER_CHECKS = "member_checks"  # the imperfections under which checks by 6.3 are made


def candidates_of(situation: Situation, method: str) -> list[Candidate]:
    """`method` is one of the model file, or MEMBER_CHECKS."""
    model = situation.frame.structure.model
    chosen = model.analysis.imperfections
    if figure := model.analysis.figures.get(situation.name):
        return [users_figure(situation, figure, model.figures[figure])]
    if not isinstance(chosen, str):
        return [users_figure(situation, "given", chosen)]
    if chosen == "eigenmode":
        return _with_eigenmode(situation, method) or [PERFECT]
    if chosen == "none" or method == "equivalent_member":
        return [PERFECT]
    sways, bows = _leaning(situation), _bows(situation, method)
    local_only = method == "sway_imperfections" and not situation.frame.is_timber.any()
    if bows and local_only and not _bows(situation, MEMBER_CHECKS):  # member checks cover these under every sway
        return together(sways[:1], bows) + sways[1:]
    return together(sways, bows) or [PERFECT]


def _with_eigenmode(situation: Situation, method: str) -> list[Candidate]:
    """What the first mode leaves straight would have no proof of stability, so it gets the automatic imperfections."""
    frame, stress = situation.frame, situation.stress
    modes = eigenmode_candidates(frame, stress, situation.elastic, situation.local)
    found = together(modes, _bows(situation, method, flexural=False))
    needs_none = method == "equivalent_member" or not frame.structure.model.analysis.has_checks
    if needs_none or not modes or modes[0].mode is None:
        return found
    sways, straight = left_out_by(frame, stress, modes[0].mode, situation.sways)
    bows = _bows(situation, "full_imperfections" if method == "plastic_zone" else method, straight)
    return found + together(frame.bracing.added_to(sways), bows)


def _leaning(situation: Situation) -> list[Candidate]:
    frame = situation.frame
    return frame.bracing.added_to(situation.sways) if frame.structure.model.analysis.has_checks else situation.sways


def users_figure(situation: Situation, name: str, items: tuple[Imperfection, ...]) -> Candidate:
    tipping = None
    if any(item.kind == "ltb_bow" and item.by_code for item in items):
        tipping = tipping_factor(situation, situation.stress)
    return given_candidate(situation.frame, name, items, situation.stress, tipping)


def _bows(situation: Situation, method: str, flexural: np.ndarray | bool = True) -> list[Candidate]:
    """Every member gets its bows where section checks are its only proof: with full imperfections, and for timber."""
    frame, stress = situation.frame, situation.stress
    plane = frame.structure.model.analysis.plane
    fully = (frame.is_timber | (method == "full_imperfections")) & (method != MEMBER_CHECKS)
    wanted = asked_for_by_equation_5_8(frame, stress)
    if method == MEMBER_CHECKS and wanted.any():
        wanted &= _in_sensitive_sway(situation)
    if method == "general_method":
        wanted |= (np.array([[V], [W]]) != frame.lateral) | plane
    wanted = (wanted | fully) & notably_compressed(frame.structure, frame.chains, stress) & flexural
    ratios = flexural_ratios(frame) * wanted if wanted.any() else np.zeros(wanted.shape)
    if fully.any() and not plane:
        ratios = np.maximum(ratios, lateral_ratios(frame, stress, tipping_factor(situation, stress)) * fully)
    rule = "EN 1995-1-1, 5.4.4" if frame.is_timber.all() else "5.3.2(3)b and 5.3.4" if fully.any() else "5.3.2(6)"
    return bow_candidates(frame, ratios, situation.local, rule) if ratios.any() else []


def _in_sensitive_sway(situation: Situation) -> np.ndarray:
    """(2, elements). There a column's bow loads the whole frame; elsewhere its own member check covers it."""
    modes, chains = situation.axial, situation.frame.chains
    swaying = [(modes.swaying[d] & (modes.flexural[d].alpha < SENSITIVE))[chains.segments[d].of] for d in (V, W)]
    return np.array(swaying) & chains.is_column
