"""Solves the panels of a model, and adds them to the results of its frame."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..codes.en1993_1_5_2006.panel_effective import Host
from ..codes.en1993_1_5_2006.panel_parts import Strength
from ..model import Model
from ..model.panels import Panel
from ..results import CombinationResult, MemberCheck, Results
from ..results.plates import PlateResult
from ..results.verdict import verdict_of
from .checks import check_panel
from .merging import with_member_checks
from .panel import panel_result, reason_not_checked, strength_of
from .placing import on_member, upright
from .walls import Loading, host_of, loadings

GAP = 0.5  # m between panels that are entered directly


class _Checked(NamedTuple):
    check: MemberCheck
    loading: Loading
    basis: tuple[Strength, Host]


def with_panels(results: Results, progress: Callable[[float], None] = lambda fraction: None) -> Results:
    model = results.model
    plates: dict[str, PlateResult] = {}
    by_member: dict[str, dict[str, MemberCheck]] = {}  # member, combination
    left = max((point[0] + GAP for point in model.nodes.values()), default=0.0)
    for number, (name, panel) in enumerate(model.panels.items()):
        progress(number / len(model.panels))
        if panel.member is None:
            plates[name] = _direct(model, panel, left)
            left += panel.plate.a + GAP
            continue
        plates[name], checks = _from_member(results, panel, panel.member)
        worst = by_member.setdefault(panel.member, {})
        for combination, check in checks.items():
            if combination not in worst or check.utilisation > worst[combination].utilisation:
                worst[combination] = check
    results = replace(results, plates=plates, notes=(*results.notes, *_assumptions(model)))
    if by_member and results.members:
        results = with_member_checks(results, by_member)
    return replace(results, verdict=verdict_of(results))


def _direct(model: Model, panel: Panel, left: float) -> PlateResult:
    plate = panel.plate
    basis = reason_not_checked(panel) or (strength_of(panel, model.code, plate.t), None)
    return panel_result(panel, panel.stresses, upright(plate, left), model.analysis.modes, basis)


def _from_member(results: Results, panel: Panel, name: str) -> tuple[PlateResult, dict[str, MemberCheck]]:
    """The panel under its governing combination, and its governing check in each combination."""
    model, reason = results.model, reason_not_checked(panel)
    member, modes = model.members[name], model.analysis.modes
    found = (
        {} if reason else {key: _worst(results, panel, name, result) for key, result in results.combinations.items()}
    )
    worst = {key: checked for key, checked in found.items() if checked}
    if not worst:
        reason = reason or "No combination gives its stresses."
        return panel_result(panel, panel.stresses, on_member(panel, member, 0), modes, reason), {}
    combination = max(worst, key=lambda key: worst[key].check.utilisation)
    _, loading, basis = worst[combination]
    result = panel_result(panel, loading.stresses, on_member(panel, member, loading.side), modes, basis, combination)
    return result, {} if result.not_checked else {key: checked.check for key, checked in worst.items()}


def _worst(results: Results, panel: Panel, name: str, result: CombinationResult) -> _Checked | None:
    model, state = results.model, result.second_order or result.first_order
    if result.status != "ok" or state is None or name not in (model.analysis.part or (name,)):
        return None
    number = list(model.members).index(name)
    rows = results.stations.of(number)
    gamma = next((check.values.get("gamma_M") for check in result.checks_of(number) if check.name == "section"), None)
    found = []
    for loading in loadings(panel, model.members[name], state.x[rows].astype(float), state.forces[rows].astype(float)):
        strength = strength_of(panel, model.code, loading.steel.shape.thickness, gamma)
        basis = strength, host_of(loading, panel.part, strength.gamma_M0)
        found.append(_Checked(check_panel(panel.plate, loading.stresses, *basis, panel.method)[0], loading, basis))
    return max(found, key=lambda checked: checked.check.utilisation)


def _assumptions(model: Model) -> list[str]:
    panels = model.panels.values()
    bars = [bar for panel in panels for bar in (*panel.plate.stiffeners, *panel.plate.transverse)]
    notes = []
    if any(panel.member for panel in panels):
        notes.append(
            "Panels of members are hinged at their ends and transverse stiffeners, which count as rigid and are not "
            "checked. Neither are transverse forces (EN 1993-1-5, 6)."
        )
    if any(bar.flat is None for bar in bars):
        notes.append("Stiffeners given by 'A' and 'I' are not checked for their own torsional and local buckling.")
    return notes
