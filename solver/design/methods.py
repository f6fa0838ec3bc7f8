"""The verification methods of EN 1993-1-1, 5.2.2 and 6.3.4. docs/methods.md describes each."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..errors import listed
from .amplified import amplified_candidates, reason_against_amplifying
from .candidates import MEMBER_CHECKS, candidates_of
from .collector import Collector
from .corner_checks import check_corners
from .end_moments import with_end_moments
from .findings import Finding, bending_of, findings_of, winners
from .general import check_generally
from .member_checks import BayActions
from .section_checks import check_sections
from .situation import SENSITIVE, Situation
from .stabilisers import stabiliser_columns
from .struts import mode_struts, system_struts
from .timber import check_timber_members, with_timber_warnings
from .trials import Trials, solve_trials

DEFAULT = "sway_imperfections"
COVERED = 0.1  # of a mode's work


def verify(situations: Sequence[Situation], method: str) -> list[Finding | None]:
    """A situation for which the method is not allowed takes the default one, and says so."""
    reasons = [_reason_against(situation, method) for situation in situations]
    findings: dict[Situation, Finding | None] = {}
    if allowed := [situation for situation, reason in zip(situations, reasons) if reason is None]:
        findings |= zip(allowed, _METHODS[method](allowed))
    if others := {situation: reason for situation, reason in zip(situations, reasons) if reason is not None}:
        instead = _sway_imperfections(list(others), timber_members=method == "equivalent_member")
        for (situation, reason), found in zip(others.items(), instead):
            note = f"{reason} Second-order theory with sway imperfections is used instead."
            findings[situation] = found and replace(found, instead=(note,))
    ordered = [findings[situation] for situation in situations]
    if method != "equivalent_member" and situations[0].frame.is_timber.any():
        return with_timber_warnings(situations, ordered)
    return ordered


def _reason_against(situation: Situation, method: str) -> str | None:
    if method in ("equivalent_member", "amplified_sway") and situation.frame.is_timber.any():
        return "Timber is checked on second-order forces."
    if method == "amplified_sway":
        return reason_against_amplifying(situation)
    if method != "equivalent_member":
        return None
    modes = situation.axial
    uncovered = np.flatnonzero((modes.spectrum.alphas < SENSITIVE) & (modes.covered < COVERED))
    if not uncovered.size:
        return None
    mesh = situation.frame.structure.mesh
    work = np.add.reduceat(modes.work[:, uncovered[0]], mesh.first[:-1])
    driving = mesh.geometry.names_of(np.flatnonzero(work > 0.2 * work.max()))
    return (
        f"No member's check covers the mode with alpha_cr = {modes.spectrum.alphas[uncovered[0]]:.4g}, in which "
        f"{listed(driving, 3)} lean, so equivalent members by 5.2.2(8) are not enough."
    )


def _sway_imperfections(situations: Sequence[Situation], timber_members: bool = False) -> list[Finding | None]:
    """With `timber_members`, timber must also pass as equivalent members."""
    trials = _solved(situations, DEFAULT)
    candidates = [candidates_of(situation, MEMBER_CHECKS) for situation in situations]
    same = [c.fingerprint for own in candidates for c in own] == [c.fingerprint for c in trials.candidates]
    collector = _with_sections(trials, [_sways(situation) for situation in situations])
    actions = BayActions(trials if same else solve_trials(situations, candidates), system_struts)
    frame = actions.frame
    timber = frame.is_timber[frame.bays.element, None]
    actions.check(collector, ~timber | actions.beyond_bows() if timber.any() else np.array(True))
    if timber_members and timber.any():
        check_timber_members(collector, situations)
    return _findings(trials, collector, actions)


def _amplified_sway(situations: Sequence[Situation]) -> list[Finding | None]:
    candidates = [amplified_candidates(situation, candidates_of(situation, MEMBER_CHECKS)) for situation in situations]
    trials = solve_trials(situations, candidates, deformed=False)
    collector = _with_sections(trials, [_sways(situation) for situation in situations])
    actions = BayActions(trials, system_struts, first_order=True)
    actions.check(collector, np.array(True))
    return _findings(trials, collector, actions)


def _full_imperfections(situations: Sequence[Situation]) -> list[Finding | None]:
    trials = _solved(situations, "full_imperfections")
    collector = _with_sections(trials, [True] * len(situations))
    actions = BayActions(_solved(situations, MEMBER_CHECKS), system_struts)
    actions.check(collector, beyond := actions.beyond_bows())
    note = "Member checks by 6.3 are added where bows between held points are not the shape of buckling."
    return _findings(trials, collector, actions, beyond, note)


def _general_method(situations: Sequence[Situation]) -> list[Finding | None]:
    trials = _solved(situations, "general_method")
    collector = _with_sections(trials, [True] * len(situations))
    actions = BayActions(_solved(situations, MEMBER_CHECKS), system_struts)
    actions.check(collector, beyond := check_generally(collector, trials, actions))
    note = "Member checks by 6.3.3 are added where the general method does not apply, as under biaxial bending."
    return _findings(trials, collector, actions, beyond, note)


def _equivalent_member(situations: Sequence[Situation]) -> list[Finding | None]:
    candidates = [candidates_of(situation, "equivalent_member") for situation in situations]
    trials, deformed = (solve_trials(situations, candidates, deformed) for deformed in (False, True))
    collector = _with_sections(trials, [False] * len(situations))
    if situations[0].frame.structure.model.analysis.plane:
        actions = BayActions(trials, mode_struts)
        actions.check(collector, np.array(True))
    else:
        actions = BayActions(with_end_moments(trials, deformed), mode_struts, first_order=True)
        actions.check(collector, np.array(True), actions.under(trials), _without_tipping)
        actions.check(collector, np.array(True), None, _with_tipping)
    _check_braces(collector, situations)
    return _findings(replace(deformed, candidates=trials.candidates), collector, actions, forces_from=trials)


def _without_tipping(major: str) -> tuple[str, ...]:
    return "buckling_y", "buckling_z", "buckling_torsional", f"interaction_{major}"


def _with_tipping(major: str) -> tuple[str, ...]:
    return "ltb", "ltb_torsion", "interaction_z" if major == "y" else "interaction_y"


def _check_braces(collector: Collector, situations: Sequence[Situation]) -> None:
    """Equivalent members carry their own imperfections, but pass none on to what holds them."""
    frame = situations[0].frame
    if frame.structure.model.analysis.imperfections != "auto" or not (bows := frame.bracing.added_to([])):
        return
    trials = solve_trials(situations, [bows] * len(situations), deformed=False)
    check_sections(collector, trials, np.zeros(len(situations), bool))
    bowed = np.concatenate([layer.elements for candidate in bows for layer in candidate.layers])
    BayActions(trials, mode_struts).check(collector, ~np.isin(frame.bays.element, bowed)[:, None])


_METHODS: dict[str, Callable[[Sequence[Situation]], list[Finding | None]]] = {
    DEFAULT: _sway_imperfections,
    "full_imperfections": _full_imperfections,
    "equivalent_member": _equivalent_member,
    "amplified_sway": _amplified_sway,
    "general_method": _general_method,
}


def _solved(situations: Sequence[Situation], method: str) -> Trials:
    return solve_trials(situations, [candidates_of(situation, method) for situation in situations])


def _with_sections(trials: Trials, stability_proof: list[bool]) -> Collector:
    collector = Collector(trials, len(trials.situations[0].frame.structure.geometry.members))
    check_sections(collector, trials, np.array(stability_proof))
    return collector


def _sways(situation: Situation) -> bool:
    """Whether the frame's sway is sensitive, which only the section checks on second-order forces then prove."""
    modes = situation.axial
    return bool(((modes.leaning > 0.3) & (modes.spectrum.alphas < SENSITIVE)).any())


def _findings(
    trials: Trials,
    collector: Collector,
    actions: BayActions,
    added: np.ndarray | None = None,
    note: str = "",
    forces_from: Trials | None = None,
) -> list[Finding | None]:
    """`note` goes to the situations in which any of the `added` checks of `actions` was made."""
    frame, other = actions.frame, actions.trials
    corners = check_corners(collector, forces_from or trials)
    # Where the axial force alone governs, all imperfections tie, and a favourable one must not be shown.
    chosen = winners(trials, collector.by_trial.max(axis=0), bending_of(trials))
    collected = collector.collected(chosen, list(frame.groups.not_checked))
    moments, needs = actions.critical_moments(), stabiliser_columns(actions)
    findings: list[Finding | None] = []
    for number, (found, own) in enumerate(zip(findings_of(trials, chosen), collected)):
        if found is None or not other.stable[number]:
            findings.append(None)
            continue
        mine = other.of(number)
        lead = chosen[number] if other.candidates is trials.candidates else mine[0]
        columns = {"utilisation": own.utilisation, "class": own.section_class, "M_cr": moments[:, lead]}
        columns |= {key: np.fmax.reduce(value[:, mine], axis=1) for key, value in needs.items()}
        notes = (*found.notes, note) if added is not None and added[:, mine].any() else found.notes
        findings.append(
            replace(
                found,
                candidates=own.candidates,
                notes=notes,
                columns=columns,
                checks=own.checks,
                corners=corners[number],
            )
        )
    return findings
