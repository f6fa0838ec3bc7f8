"""Loads, as entries of a load case."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..building import actions
from ..building.cladding import Carrier, Cladding, Pressure
from ..language import mark, tr
from ..solver.errors import ModelError, listed
from .kinds import KINDS
from .read_structure import check_position
from .reading import Reading

_LIMITS = {
    "snow": mark("Snow follows EN 1991-1-3 for pitched roofs, without drifts at steps and parapets."),
    "wind": mark("Wind acts with one coefficient on each loaded face, without edge zones and friction."),
}
_USUAL = {"axes": "global", "height": "shear_centre", "offset": 0, "torque": 0, "M": [0, 0, 0]}


def load_entries(reading: Reading, obj: Any, values: Mapping[str, Any], items: list[str]) -> list[dict[str, Any]]:
    """`items` are the members or nodes that the load acts on."""
    kind = KINDS[obj.StabilityType]
    if kind.name == "area_load":
        return _area_load(reading, obj, values, items)
    entry = {key: value for key, value in kind.entry(values).items() if _USUAL.get(key) != value}
    for key in entry.keys() & {"at", "from", "to"}:
        for member in items:
            check_position(reading, member, entry[key])
    return [{"node" if kind.acts_on == "nodes" else "member": item} | entry for item in items]


def in_global_axes(reading: Reading, entry: Mapping[str, Any], vectors: Any) -> np.ndarray:
    local = entry.get("axes") == "local"
    return np.array(vectors, float) @ reading.lines[entry["member"]].axes if local else np.array(vectors, float)


def resultant(reading: Reading, entries: Iterable[Mapping[str, Any]]) -> np.ndarray:
    """The sum of their forces, in global axes."""
    total = np.zeros(3)
    for entry in entries:
        if "q" in entry:
            length = entry.get("to", reading.lines[entry["member"]].length) - entry.get("from", 0.0)
            total += in_global_axes(reading, entry, np.add(entry["q"], entry.get("q_end", entry["q"]))) * length / 2
        elif "F" in entry:
            total += in_global_axes(reading, entry, entry["F"])
    return total


def _area_load(reading: Reading, obj: Any, values: Mapping[str, Any], members: list[str]) -> list[dict[str, Any]]:
    rods = [name for name in members if reading.frame["members"][name].get("tension_only")]
    lines = {name: reading.lines[name] for name in members if name not in rods}
    points = np.array(list(reading.frame["nodes"].values()))
    inside = (points.min(axis=0) + points.max(axis=0)) / 2
    carriers = {name: Carrier(line.start, line.end, line.axes[2]) for name, line in lines.items()}
    cladding = _cladding(carriers, inside, values["Overhang"])
    pressure = _pressure(cladding, values)
    if values["Faces"] != "all":
        pressure = actions.on_side(pressure, values["Faces"])
    if idle := rods + cladding.idle:
        text = tr("'{load}' does not load {names}: the cladding does not span onto them.")
        reading.frame["notes"].append(text.format(load=obj.Label, names=listed(idle, 3)))
    if values["Action"] in _LIMITS and tr(_LIMITS[values["Action"]]) not in reading.frame["notes"]:
        reading.frame["notes"].append(tr(_LIMITS[values["Action"]]))
    in_plan = values["Action"] in ("snow", "plan")
    reading.surfaces[obj.Name] = [
        (strip, size / abs(strip.normal[2]) if in_plan else size)
        for strip in cladding.strips
        if (size := math.hypot(*pressure(strip))) > 1e-12
    ]
    if values["Faces"] != "all" and not any(
        actions.on_side(actions.weight(1), values["Faces"])(s).any() for s in cladding.strips
    ):
        raise ModelError(tr("no part of its surface faces {side}.", side=values["Faces"]))
    return cladding.line_loads(pressure)


_claddings: dict[tuple[Any, ...], Cladding] = {}


def _cladding(carriers: dict[str, Carrier], inside: np.ndarray, overhang: float) -> Cladding:
    """Every load case loads the same few surfaces."""
    key = (tuple(carriers), np.array(list(carriers.values())).tobytes(), inside.tobytes(), overhang)
    if key not in _claddings:
        if len(_claddings) > 32:
            _claddings.clear()
        _claddings[key] = Cladding(carriers, inside, overhang)
    return _claddings[key]


def _pressure(cladding: Cladding, values: Mapping[str, Any]) -> Pressure:
    action, value = values["Action"], values["Pressure"]
    if action == "dead":
        return actions.weight(value)
    if action == "wind":
        return actions.wind(value * values["Coefficient"])
    if not cladding.is_roof:
        raise ModelError(tr("its members lie in a wall, which has no area in plan."))
    if action == "plan":
        return actions.in_plan(value)
    return actions.snow(cladding, value, values["Arrangement"], values["SnowGuards"])
