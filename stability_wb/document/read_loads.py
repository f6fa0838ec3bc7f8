"""Loads, as entries of a load case."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..building import actions
from ..building.cladding import Carrier, Cladding
from ..language import in_english
from ..solver.errors import ModelError, listed
from .kinds import KINDS
from .read_structure import check_position
from .reading import Reading, Surface

_LIMITS = {
    "snow": in_english("Snow follows EN 1991-1-3 for pitched roofs, without drifts at steps and parapets."),
    "wind": in_english("Wind acts with one coefficient on each loaded face, without edge zones and friction."),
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
    if entry.get("from", 0.0) >= entry.get("to", math.inf):
        raise ModelError(in_english("it ends before it starts."))
    return [{"node" if kind.acts_on == "nodes" else "member": item} | entry for item in items]


def in_global_axes(reading: Reading, entry: Mapping[str, Any], vectors: Any) -> np.ndarray:
    local = entry.get("axes") == "local"
    return np.array(vectors, float) @ reading.lines[entry["member"]].axes if local else np.array(vectors, float)


def resultant(reading: Reading, entries: Iterable[Mapping[str, Any]]) -> np.ndarray:
    """The sum of their forces, in global axes."""
    forces = [np.zeros(3)]
    for entry in entries:
        if "q" in entry:
            half = (entry.get("to", reading.lines[entry["member"]].length) - entry.get("from", 0.0)) / 2
            force = [half * (first + last) for first, last in zip(entry["q"], entry.get("q_end", entry["q"]))]
        else:
            force = entry.get("F", [0, 0, 0])
        forces.append(in_global_axes(reading, entry, force))
    return np.sum(forces, axis=0)


def _area_load(reading: Reading, obj: Any, values: Mapping[str, Any], members: list[str]) -> list[dict[str, Any]]:
    rods = [name for name in members if reading.frame["members"][name].get("tension_only")]
    cladding = _cladding(reading, [name for name in members if name not in rods], values["Overhang"])
    strips, notes = cladding.strips, reading.frame["notes"]
    pressures = _pressures(cladding, values)
    facing = np.ones(len(pressures))
    if values["Faces"] != "all":
        facing = actions.share_facing(strips, actions.SIDES[values["Faces"]])
        if not facing.any():
            raise ModelError(in_english("no part of its surface faces {side}.", side=values["Faces"]))
        pressures *= facing[:, None]
    if idle := rods + cladding.idle:
        text = in_english("'{load}' does not load {names}: the cladding does not span onto them.")
        notes.append(text.format(load=obj.Label, names=listed(idle, 3)))
    if values["Action"] in _LIMITS and _LIMITS[values["Action"]] not in notes:
        notes.append(_LIMITS[values["Action"]])
    sizes = np.linalg.norm(pressures, axis=1)
    loaded = sizes > 1e-12
    per_plan = np.abs(strips.normals[loaded, 2]) if values["Action"] in ("snow", "plan") else 1.0
    sizes, area = sizes[loaded] / per_plan, float((strips.areas[loaded] * facing[loaded] * per_plan).sum())
    summary = _summary(obj.Label, values, sizes / facing[loaded], area) if loaded.any() else ""
    reading.surfaces[obj.Name] = Surface(strips.corners[loaded], sizes, summary, area)
    return cladding.line_loads(pressures)


def _summary(name: str, values: Mapping[str, Any], sizes: np.ndarray, area: float) -> str:
    """The model holds line loads alone, so the report learns from this what they were made of."""
    mu = (sizes / abs(values["Pressure"])).round(2)
    if values["Action"] == "wind":
        text = in_english("'{name}' has qp = {value:g} kN/m² with cp = {cp:g} on {area:.1f} m².")
    elif values["Action"] == "snow" and mu.min() < mu.max():
        text = in_english("'{name}' has sk = {value:g} kN/m² with μ from {low:g} to {high:g} on {area:.1f} m² in plan.")
    elif values["Action"] == "snow":
        text = in_english("'{name}' has sk = {value:g} kN/m² with μ = {low:g} on {area:.1f} m² in plan.")
    elif values["Action"] == "plan":
        text = in_english("'{name}' has {value:g} kN/m² on {area:.1f} m² in plan.")
    else:
        text = in_english("'{name}' has {value:g} kN/m² on {area:.1f} m².")
    numbers = {"value": values["Pressure"], "cp": values["Coefficient"], "low": mu.min(), "high": mu.max()}
    return text.format(name=name, area=area, **numbers)


def _cladding(reading: Reading, members: list[str], overhang: float) -> Cladding:
    """Every load case loads the same few surfaces."""
    key = (tuple(members), overhang)
    if key not in reading.claddings:
        points = np.array(list(reading.frame["nodes"].values()))
        lines = {name: reading.lines[name] for name in members}
        carriers = {name: Carrier(line.start, line.end, line.axes[2]) for name, line in lines.items()}
        reading.claddings[key] = Cladding(carriers, (points.min(axis=0) + points.max(axis=0)) / 2, overhang)
    return reading.claddings[key]


def _pressures(cladding: Cladding, values: Mapping[str, Any]) -> np.ndarray:
    action, value, strips = values["Action"], values["Pressure"], cladding.strips
    if action == "dead":
        return actions.weight(strips, value)
    if action == "wind":
        return actions.wind(strips, value * values["Coefficient"])
    if not cladding.is_roof:
        raise ModelError(in_english("its members lie in a wall, which has no area in plan."))
    if action == "plan":
        return actions.in_plan(strips, value)
    return actions.snow(strips, value, values["Arrangement"], values["SnowGuards"])
