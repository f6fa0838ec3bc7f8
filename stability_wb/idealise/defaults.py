"""Supports and loads for a model that has none, each stated in its notes."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ..solver.errors import listed
from .boxes import STEEP
from .nodes import member_ends

SAME_LEVEL = 0.3  # m
SHORTEST_COLUMN = 1.5  # m; a shorter upright above the lowest level is a stub or a hanger
_PIN = {"ux": True, "uy": True, "uz": True}


def add_defaults(document: dict[str, Any], on_walls: Collection[str] = ()) -> None:
    """Pin the column feet if there are no supports, and take self weight if there are no loads.

    The nodes `on_walls` then get a vertical support too, which steadies nothing against sway.
    """
    notes = document.setdefault("notes", [])
    if document["members"] and not document.get("supports"):
        document["supports"] = assume_supports(document, notes, on_walls)
        if resting := [node for node in on_walls if node not in document["supports"]]:
            document["supports"] |= {node: {"uz": True} for node in resting}
            notes.append(f"Beam ends that rest on walls or concrete are supported vertically: {listed(resting)}.")
    cases = document.get("load_cases", {})
    if not any(case.get("loads") for case in cases.values()):
        document["load_cases"] = {"Self weight": {"category": "permanent", "loads": [{"self_weight": True}]}}
        document.pop("combinations", None)
        notes.append("No loads were given, so the structure carries its self weight alone.")


def connected_parts(document: dict[str, Any]) -> list[list[str]]:
    """The members of each part that hangs together, the largest part first."""
    index = {name: number for number, name in enumerate(document["nodes"])}
    members = document["members"]
    links = np.array([(index[m["nodes"][0]], index[node]) for m in members.values() for node in m["nodes"][1:]])
    labels = connected_components(coo_matrix((np.ones(len(links)), tuple(links.T)), (len(index),) * 2), False)[1]
    parts = defaultdict(list)
    for name, member in members.items():
        parts[labels[index[member["nodes"][0]]]].append(name)
    return sorted(parts.values(), key=len, reverse=True)


def assume_supports(
    document: dict[str, Any], notes: list[str], on_walls: Collection[str] = ()
) -> dict[str, dict[str, bool]]:
    supports: dict[str, dict[str, bool]] = {}
    feet, bearings, clamped, columnless = [], [], [], []
    parts = connected_parts(document)
    for names in parts:
        part = _Part(document, names)
        held = part.column_feet()
        feet += held
        fixity = _PIN | {"rz": True} if held else _PIN
        if not held:
            held = part.bearings(on_walls)
            bearings += held
            columnless += names
        if turns := _free_turns(np.array([document["nodes"][node] for node in held]), fixity):
            clamped += held
        for node in held:
            supports[node] = fixity | turns
    if feet:
        notes.append(
            f"No supports were given, so the column feet are pinned, and held against spinning: {listed(feet)}."
        )
    if bearings:
        notes.append(
            f"Warning: no column carries {listed(columnless)}. Pins are assumed at their free ends or lowest "
            f"nodes: {listed(bearings)}. Check that something holds them there."
        )
    if clamped:
        notes.append(
            f"The assumed supports {listed(clamped)} stand alone or in one line, so they are also fixed against "
            "tipping over."
        )
    if len(parts) > 1:
        notes.append(f"Warning: the model falls into {len(parts)} parts that are not joined to each other.")
    return supports


def _free_turns(points: np.ndarray, fixity: dict[str, bool]) -> dict[str, bool]:
    """The rotations to hold as well, so that a rigid body on these supports cannot turn."""
    _, spread, directions = np.linalg.svd(np.vstack([points - points.mean(axis=0), np.zeros((2, 3))]), False)
    if spread[0] < SAME_LEVEL:
        return {"rx": True, "ry": True, "rz": True}
    if spread[1] > SAME_LEVEL:
        return {}
    free = [(abs(share), turn) for turn, share in zip(("rx", "ry", "rz"), directions[0]) if turn not in fixity]
    return {max(free)[1]: True}


class _Part:
    def __init__(self, document: dict[str, Any], names: list[str]) -> None:
        self._document = document
        self._users: dict[str, list[dict[str, Any]]] = defaultdict(list)
        for name in names:
            for node in document["members"][name]["nodes"]:
                self._users[node].append(document["members"][name])
        self._level = {node: document["nodes"][node][2] for node in self._users}
        self._lowest, self._highest = min(self._level.values()), max(self._level.values())

    def column_feet(self) -> list[str]:
        return [node for node in self._users if self._is_foot(node)]

    def bearings(self, on_walls: Collection[str]) -> list[str]:
        """For a part without columns: its free ends and those on walls, or else the ends at its lowest level."""
        free = [
            node
            for node, users in self._users.items()
            if node in on_walls or len(users) == 1 and self._ends_at(users[0], node)
        ]
        if len(free) >= 2:
            return free
        low = [node for node, level in self._level.items() if level <= self._lowest + SAME_LEVEL / 3]
        return [node for node in low if all(self._ends_at(m, node) for m in self._users[node])] or low

    def _is_foot(self, node: str) -> bool:
        users, level = self._users[node], self._level[node]
        rises = [self._away_from(member, node) for member in users if self._ends_at(member, node)]
        for member in users:
            if not self._ends_at(member, node):  # a ground beam may run through a foot
                rises += [sign * self._away_from(member, node) for sign in (1, -1)]
        heights = [rise[2] for rise in rises if rise[2] > STEEP * np.linalg.norm(rise)]
        if not heights:
            return False
        if level <= self._lowest + SAME_LEVEL:
            return all(rise[2] > -SAME_LEVEL / 3 for rise in rises)
        stands_free = all(rise[2] > 0.2 * np.linalg.norm(rise) for rise in rises)
        return stands_free and max(heights) >= SHORTEST_COLUMN and level < (self._lowest + 2 * self._highest) / 3

    def _away_from(self, member: dict[str, Any], node: str) -> np.ndarray:
        start, end = member_ends(self._document, member)
        return end - start if member["nodes"][0] == node else start - end

    @staticmethod
    def _ends_at(member: dict[str, Any], node: str) -> bool:
        return node in (member["nodes"][0], member["nodes"][-1])
