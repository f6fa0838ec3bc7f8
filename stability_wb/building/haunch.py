"""A haunch as a tapered member of its own, cut from the end of a member together with all that acts on it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..idealise.library import Library, unused_name
from ..idealise.nodes import member_ends
from ..idealise.records import as_point
from ..language import in_english
from ..solver.errors import ModelError
from ..solver.sections import Section, make_section, make_shape

_SNAP = 0.1  # m within which a haunch ends at an existing node
_END_KEYS = ("release", "spring", "offset", "overhang")
Acting = dict[str, list[tuple[list[Any], dict[str, Any]]]]  # by member: each load, after the list that holds it


def loads_by_member(document: dict[str, Any]) -> Acting:
    acting = defaultdict(list)
    for case in document.get("load_cases", {}).values():
        for load in case["loads"]:
            acting[load.get("member")].append((case["loads"], load))
    return acting


def add_haunch(
    document: dict[str, Any], acting: Acting, name: str, side: str, length: float, section: Section, depth: float
) -> str:
    """Deepen the member by `depth` at its "start" or "end", and return the haunch's name."""
    member, shape = document["members"][name], section.shape
    start, end = member_ends(document, member)
    whole = float(np.linalg.norm(end - start))
    if shape is None or shape.kind != "I" or "section_end" in member or member.get("tension_only"):
        raise ModelError(in_english("'{name}' is not a beam with a constant I section.", name=name), members=[name])
    if any(panel.get("member") == name for panel in document.get("plates", {}).values()):
        raise ModelError(
            in_english("'{name}' has plate panels. Model the haunch as a tapered member.", name=name), members=[name]
        )
    if not 2 * _SNAP < length < whole - 2 * _SNAP or depth <= 0:
        text = in_english("a haunch on '{name}' needs a depth, and a length between 0.2 m and {most:.2f} m.")
        raise ModelError(text.format(name=name, most=whole - 2 * _SNAP), members=[name])
    sizes = {key: getattr(shape, key) for key in ("b", "tw", "tf", "r", "b_bottom", "tf_bottom")}
    deep = make_section(f"{section.name} + {1e3 * depth:.0f}", make_shape("I", h=shape.h + depth, **sizes))
    haunch = unused_name(f"{name} haunch", document["members"])
    names = (haunch, name) if side == "start" else (name, haunch)
    _split_member(document, acting, name, length if side == "start" else whole - length, names)
    sections = (Library(document).section(deep), member["section"])
    document["members"][haunch] |= zip(("section", "section_end"), sections if side == "start" else sections[::-1])
    return haunch


def _split_member(document: dict[str, Any], acting: Acting, name: str, at: float, names: tuple[str, str]) -> None:
    """Replace a prismatic member by two, rigidly joined at about `at` from its start."""
    member, nodes = document["members"][name], document["nodes"]
    start, end = member_ends(document, member)
    length = float(np.linalg.norm(end - start))
    axis, chain = (end - start) / length, list(member["nodes"])
    stations = np.array([0.0, *((nodes[node] - start) @ axis for node in chain[1:-1]), length])
    index = int(np.abs(stations - at).argmin())
    if abs(stations[index] - at) < _SNAP and 0 < index < len(chain) - 1:
        at = float(stations[index])
    else:
        index = int(np.searchsorted(stations, at))
        chain.insert(index, unused_name(f"{name}.at {at:.2f}", nodes))
        nodes[chain[index]] = list(as_point(start + at * axis))
    arm = list(as_point(start + at * axis - nodes[chain[index]]))
    eccentric = "offset_start" in member or "offset_end" in member or any(arm)
    halves = (("end", chain[: index + 1], 0.0), ("start", chain[index:], at))
    for new_name, (cut, own_nodes, low) in zip(names, halves):
        dropped = [f"{key}_{cut}" for key in _END_KEYS] + ["restraints"]
        part = {key: value for key, value in member.items() if key not in dropped} | {"nodes": own_nodes}
        if eccentric:
            part[f"offset_{cut}"] = arm
        held = [item for item in member.get("restraints", ()) if (item["at"] > at) == (cut == "start")]
        if held:
            part["restraints"] = [item | {"at": item["at"] - low} for item in held]
        document["members"][new_name] = part
    for loads, load in acting.pop(name, ()):
        first, *others = _split_load(load, at, length, names)
        load.clear()
        load.update(first)
        loads += others
        for part in (load, *others):
            acting[part["member"]].append((loads, part))
    listed = document.get("analysis", {}).get("imperfections")
    for item in (*document.get("imperfections", {}).values(), *(listed if isinstance(listed, list) else ())):
        item["members"] = _with_halves(item["members"], name, names)
    if "part" in document.get("analysis", {}):
        document["analysis"]["part"] = _with_halves(document["analysis"]["part"], name, names)


def _with_halves(members: list[str], name: str, halves: tuple[str, str]) -> list[str]:
    return [part for old in members for part in (halves if old == name else [old])]


def _split_load(load: dict[str, Any], at: float, length: float, names: tuple[str, str]) -> Iterator[dict[str, Any]]:
    if "at" in load:
        beyond = load["at"] > at
        yield load | {"member": names[beyond], "at": load["at"] - at * beyond}
        return
    if "q" not in load and "torque" not in load:
        yield from (load | {"member": name} for name in names)
        return
    first, last = load.get("from", 0.0), load.get("to", length)
    if not 0 <= first < last <= length + 2e-3:
        text = in_english("a load on '{name}' runs from {first:g} m to {last:g} m, which is not on the member.")
        raise ModelError(text.format(name=load["member"], first=first, last=last), members=[load["member"]])
    for name, low, high in zip(names, (0.0, at), (at, length)):
        begin, finish = max(first, low), min(last, high)
        if finish - begin > 1e-6:
            part = load | {"member": name, "from": begin - low, "to": finish - low}
            if "q_end" in load:
                slope = np.subtract(load["q_end"], load["q"]) / (last - first)
                part["q"], part["q_end"] = ((load["q"] + slope * (x - first)).tolist() for x in (begin, finish))
            yield part
