"""Inputs that join and hold members, written into the frame."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from ..language import in_english
from ..solver.errors import ModelError
from ..solver.model import DOFS
from .kinds import KINDS
from .reading import Reading

Values = Mapping[str, Any]
# Each writes one input for one member or node, and yields what is to be drawn.
Writer = Callable[[Reading, Values, str], Iterator[dict[str, Any]]]


def sides(values: Values) -> tuple[str, ...]:
    return ("start", "end") if values["Ends"] == "both" else (values["Ends"],)


def _given(kind: str, values: Values) -> dict[str, Any]:
    return {key: value for key, value in KINDS[kind].entry(values).items() if value or key == "at"}


def _eccentricity(reading: Reading, values: Values, name: str) -> Iterator[dict[str, Any]]:
    member = reading.frame["members"][name]
    for key, offset in KINDS["eccentricity"].entry(values).items():
        member[key] = np.add(member.get(key, 0.0), offset).tolist()
    yield {"member": name}


def _hinge(reading: Reading, values: Values, name: str) -> Iterator[dict[str, Any]]:
    member, joint = reading.frame["members"][name], KINDS["hinge"].entry(values)
    released = [dof for dof in DOFS if not joint[dof]]
    springs = {key: value for key, value in joint.items() if value and (value is not True or key == "warping")}
    for side in sides(values):
        for key, value in ((f"release_{side}", released), (f"spring_{side}", springs)):
            member.pop(key, None)
            if value:
                member[key] = value.copy()
        yield {"member": name, "side": side, "released": released, "springs": springs}


def _bedding(reading: Reading, values: Values, name: str) -> Iterator[dict[str, Any]]:
    entry = _given("bedding", values)
    reading.frame["members"][name].setdefault("bedding", []).append(entry)
    yield entry | {"member": name}


def _restraint(reading: Reading, values: Values, name: str) -> Iterator[dict[str, Any]]:
    member, line = reading.frame["members"][name], reading.lines[name]
    if values["Where"] == "joints":
        inner = member["nodes"][1:-1][:: max(values["Every"], 1)]
        positions = [round(float((reading.frame["nodes"][node] - line.start) @ line.axes[0]), 6) for node in inner]
    else:
        if values["Count"] > 1 and not values["Spacing"]:
            raise ModelError(in_english("several restraints need a spacing."))
        positions = [values["Position"] + number * values["Spacing"] for number in range(values["Count"])]
    for position in positions:
        check_position(reading, name, position)
        entry = _given("restraint", values) | {"at": position}
        member.setdefault("restraints", []).append(entry)
        yield entry | {"member": name}


def _support(reading: Reading, values: Values, node: str) -> Iterator[dict[str, Any]]:
    entry = reading.frame.setdefault("supports", {})[node] = _given("support", values)
    yield entry | {"node": node}


def _corner(reading: Reading, values: Values, node: str) -> Iterator[dict[str, Any]]:
    entry = reading.frame.setdefault("corners", {})[node] = _given("corner", values)
    yield entry | {"node": node}


def check_position(reading: Reading, member: str, position: float) -> None:
    length = reading.lines[member].length
    if not -2e-3 <= position <= length + 2e-3:
        text = in_english(
            "{at:g} m is not on '{name}', which is {length:.3f} m long.", at=position, name=member, length=length
        )
        raise ModelError(text, members=[member])


# Eccentricities come first, because they move the members' axes.
WRITERS: dict[str, Writer] = {
    "eccentricity": _eccentricity,
    "hinge": _hinge,
    "bedding": _bedding,
    "restraint": _restraint,
    "support": _support,
    "corner": _corner,
}
