"""The load cases and combinations of an analysis view."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..solver.errors import listed
from .files import MALFORMED, Entity, optional
from .identity import unique_names
from .view_actions import Actions, Load, Unusable, is_own_weight, loaded_item
from .view_frame import Frame

CATEGORY_OF_SOURCE = {
    "DEAD_LOAD_G": "permanent",
    "COMPLETION_G1": "permanent",
    "LIVE_LOAD_Q": "imposed_A",
    "SNOW_S": "snow",
    "WIND_W": "wind",
    "TEMPERATURE_T": "temperature",
    "SETTLEMENT_U": "settlement",
}
_CATEGORY_WORDS = {
    "permanent": r"\bdead|self.?weight|\bpermanent|eigengewicht|\bständig",
    "snow": r"\b(snow|schnee|sneeuw|neige|nieve)",
    "wind": r"\b(wind(?!ow)|vent\b|viento)",
}


def _contents(group: Entity) -> Iterator[tuple[Entity, float]]:
    for relation in group.IsGroupedBy if isinstance(group.IsGroupedBy, tuple) else filter(None, [group.IsGroupedBy]):
        factor = optional(relation, "Factor")
        yield from ((item, 1.0 if factor is None else factor) for item in relation.RelatedObjects)


def _parents(item: Entity) -> list[Entity]:
    groups = [link.RelatingGroup for link in item.HasAssignments if link.is_a("IfcRelAssignsToGroup")]
    return [group for group in groups if group.is_a("IfcStructuralLoadGroup")]


def _is_combination(group: Entity) -> bool:
    return str(group.PredefinedType).startswith("LOAD_COMBINATION")


def _is_case(group: Entity) -> bool:
    """A plain group of actions that no case holds is a case itself."""
    if group.PredefinedType == "LOAD_CASE" or _is_combination(group):
        return not _is_combination(group)
    has_actions = any(item.is_a("IfcStructuralAction") for item, _ in _contents(group))
    return has_actions and not _is_held(group, ())


def _is_held(group: Entity, path: tuple[int, ...]) -> bool:
    """Whether a case, or a group that has actions of its own, lies above it."""
    return any(
        parent.PredefinedType == "LOAD_CASE"
        or any(item.is_a("IfcStructuralAction") for item, _ in _contents(parent))
        or _is_held(parent, (*path, group.id()))
        for parent in _parents(group)
        if not _is_combination(parent) and parent.id() not in path
    )


def _leaves(group: Entity, stop: dict[int, str], path: tuple[int, ...] = ()) -> Iterator[tuple[Entity, float]]:
    """The actions below a group, or the groups in `stop`, with the product of all factors on the way."""
    for item, factor in _contents(group):
        factor *= group.Coefficient or 1.0
        if not item.is_a("IfcStructuralLoadGroup") or item.id() in stop:
            yield item, factor
        elif item.id() not in path:
            yield from ((leaf, factor * inner) for leaf, inner in _leaves(item, stop, (*path, group.id())))


def _stated_category(group: Entity) -> str:
    return CATEGORY_OF_SOURCE.get(group.ActionSource, "permanent" if group.ActionType == "PERMANENT_G" else "")


def _likely_category(name: str, loads: list[Load]) -> str:
    if any("self_weight" in load for load in loads):
        return "permanent"
    if all("temperature" in load for load in loads):
        return "temperature"
    return next((category for category, words in _CATEGORY_WORDS.items() if re.search(words, name, re.I)), "other")


class Cases:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._actions = frame, Actions(frame)
        self._notes: list[str] = frame.document["notes"]

    def add(self, groups: list[Entity], actions: list[Entity]) -> None:
        document, cases = self._frame.document, list(filter(_is_case, groups))
        names = dict(zip((case.id() for case in cases), unique_names(cases, "Load case")))
        entries, placed, weighing = {}, set(), []
        for case in cases:
            name = names[case.id()]
            own = [(item, factor) for item, factor in _leaves(case, {}) if item.is_a("IfcStructuralAction")]
            placed |= {action.id() for action, _ in own}
            weight = self._weight(case, name)
            loads = weight + self._loads(name, own)
            if weight or any(is_own_weight(action) for action, _ in own):
                weighing.append(name)
            entries[name] = (self._category(case, name, loads) if loads else {}) | {"loads": loads}
            if case.Coefficient not in (None, 0, 1):
                self._frame.remarks.append((f"its loads are multiplied by its coefficient {case.Coefficient:g}", name))
            if case.Coefficient == 0:
                self._frame.remarks.append(("the load case's coefficient of 0 is taken as 1", name))
        if strays := [(action, 1.0) for action in actions if action.id() not in placed]:
            entries["Ungrouped loads"] = {"category": "other", "loads": self._loads("Ungrouped loads", strays)}
        if empty := [name for name, entry in entries.items() if not entry["loads"]]:
            self._notes.append(f"Load cases without a usable load are left out: {listed(empty)}.")
        document["load_cases"] = {name: entry for name, entry in entries.items() if entry["loads"]}
        self._add_combinations([group for group in groups if group.PredefinedType == "LOAD_COMBINATION"], names)
        if document["load_cases"] and not weighing:
            self._notes.append("No load case of the file is marked as self weight, so none is added.")
        if len(weighing) > 1 and "combinations" not in document:
            self._notes.append(f"Warning: self weight is in several load cases, and adds up: {listed(weighing)}.")

    def _weight(self, case: Entity, name: str) -> list[Load]:
        gravity = np.array(optional(case, "SelfWeightCoefficients") or (0.0, 0.0, 0.0)) * (case.Coefficient or 1.0)
        if tuple(gravity) == (0, 0, -1):
            return [{"self_weight": True}]
        try:
            return [self._actions.weight(piece, gravity) for piece in self._frame.pieces] if gravity.any() else []
        except Unusable as reason:
            self._notes.append(f"Warning: the self weight of the case '{name}' is NOT applied, because {reason}.")
            return []

    def _loads(self, name: str, actions: list[tuple[Entity, float]]) -> list[Load]:
        loads: list[Load] = []
        weighed = {item.id() for a, factor in actions if factor == 1 and is_own_weight(a) and (item := loaded_item(a))}
        if weighed >= self._frame.pieces_of.keys():
            loads.append({"self_weight": True})
            actions = [(action, factor) for action, factor in actions if not is_own_weight(action)]
        lost: Counter[str] = Counter()
        for action, factor in actions:
            try:
                loads += self._actions.loads(action, factor)
            except Unusable as reason:
                lost[str(reason)] += 1
            except MALFORMED:
                lost["their data is incomplete"] += 1
        for why, count in lost.items():
            self._notes.append(f"Warning: loads of the case '{name}' are NOT applied ({count}), because {why}.")
        return loads

    def _category(self, case: Entity, name: str, loads: list[Load]) -> dict[str, Any]:
        families = [parent for parent in _parents(case) if not _is_combination(parent)]
        category = next(filter(None, map(_stated_category, (case, *families))), "")
        if category in ("", "imposed_A"):
            category = category or _likely_category(name, loads)
            self._frame.remarks.append((f"the file gives no exact category of load, so '{category}' is assumed", name))
        if families and category != "permanent":
            self._frame.remarks.append(("variable cases of one load group are taken to exclude each other", name))
            return {"category": category, "group": str(families[0].Name or families[0].GlobalId)}
        return {"category": category}

    def _add_combinations(self, groups: list[Entity], cases: dict[int, str]) -> None:
        document, combinations, empty = self._frame.document, {}, []
        for group, name in zip(groups, unique_names(groups, "Combination")):
            factors: dict[str, float] = {}
            for item, factor in _leaves(group, cases):
                if (case := cases.get(item.id(), "")) in document["load_cases"]:
                    factors[case] = factors.get(case, 0.0) + factor
                elif item.is_a("IfcStructuralAction"):
                    self._frame.remarks.append(("Warning: loads outside any load case are NOT applied in it", name))
            if factors:
                combinations[name] = factors
            else:
                empty.append(name)
        if empty:
            self._notes.append(f"Combinations without a usable load case are left out: {listed(empty)}.")
        if combinations:
            document["combinations"] = combinations
