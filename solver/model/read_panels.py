"""The `plates` of a model file."""

import math
from collections.abc import Mapping
from itertools import pairwise

from ..sections import section_between
from . import units
from .entry import Entry
from .materials import Material
from .members import Member
from .panels import EDGES, END_POSTS, PANEL_METHODS, PARTS, Panel, Plate, Stiffener, Stresses, part_size
from .read_library import Library

_COMMON_KEYS = ("sigma_z", "stiffeners", "transverse_stiffeners", "end_post", "method")
DIRECT_KEYS = ("a", "b", "t", "material", "sigma_x", "tau", "edges", *_COMMON_KEYS)
FROM_MEMBER_KEYS = ("member", "part", *_COMMON_KEYS)
STIFFENER_KEYS = ("A", "I", "It", "e", "h", "t")
MOST_STIFFENERS = 30
MOST_PANELS = 2000
LONGEST_RATIO = 500  # of the sides
LONGEST_STRIP = 100  # the same with two free edges, beyond which round-off hides the bending stiffness
CLOSEST = 1e-3  # of the side, between two stiffeners


def read_panels(root: Entry, members: Mapping[str, Member], library: Library, notes: list[str]) -> dict[str, Panel]:
    panels: dict[str, Panel] = {}
    for name, data in root.child("plates").data.items():
        on_member = isinstance(data, dict) and "member" in data
        entry = Entry(data, f"Plate '{name}'", FROM_MEMBER_KEYS if on_member else DIRECT_KEYS)
        for panel in _from_member(name, entry, members) if on_member else [_direct(name, entry, library, notes)]:
            if panel.name in panels:
                entry.refuse(f"another panel is named '{panel.name}' too.")
            _check_panel(entry, panel)
            panels[panel.name] = panel
        if len(panels) > MOST_PANELS:
            root.refuse(f"it has more than {MOST_PANELS} panels.")
    return panels


def obstacle_to_effective_widths(plate: Plate, stresses: Stresses) -> str | None:
    """What the panel has that sections 4, 5 and 7 of EN 1993-1-5 do not cover."""
    if stresses.sigma_z:
        return "'effective_width' does not cover a transverse stress. Use 'reduced_stress'."
    if "free" in plate.edges and (plate.edges == ("free", "free") or plate.stiffeners or stresses.tau):
        return "'effective_width' covers one free edge only, without stiffeners and shear. Use 'reduced_stress'."
    return None


def _direct(name: str, entry: Entry, library: Library, notes: list[str]) -> Panel:
    a, b, t = (entry.positive(key, units.LENGTH) for key in "abt")
    material = library.material(entry)
    edges = _pair(entry, "edges", "hinged")
    plate = Plate(
        a,
        b,
        t,
        material.E,
        (entry.one_of("edges", edges[0], EDGES), entry.one_of("edges", edges[1], EDGES)),
        _stiffeners(entry, "stiffeners", "y", b, t, material),
        _stiffeners(entry, "transverse_stiffeners", "x", a, t, material),
    )
    sigma_1, sigma_2 = (entry.convert("sigma_x", value, units.STRESS) for value in _pair(entry, "sigma_x", 0.0))
    stresses = Stresses(sigma_1, sigma_2, *(entry.quantity(key, units.STRESS, 0.0) for key in ("sigma_z", "tau")))
    if stresses.peak < 1e3:
        notes.append(f"Warning: the stresses of the plate '{name}' are below 1 N/mm². A bare number is read as kN/m².")
    if t > 0.3:
        notes.append(f"Warning: the plate '{name}' is {t:g} m thick, which looks like the wrong unit.")
    return Panel(name, plate, material, stresses, entry.choice("method", PANEL_METHODS, "reduced_stress"), _post(entry))


def _from_member(name: str, entry: Entry, members: Mapping[str, Member]) -> list[Panel]:
    member = members[entry.reference("member", entry.required("member"), members)]
    entry.members = (member.name,)
    first, last = member.section, member.section_end or member.section
    if member.tension_only or not all(
        s.shape and s.shape.kind in ("I", "box") and s.shape.welded for s in (first, last)
    ):
        entry.refuse(f"the member '{member.name}' is not a welded I or box. Enter the panel directly.")
    part = entry.choice("part", PARTS, "web")
    given = sorted(
        entry.convert("transverse_stiffeners", x, units.LENGTH) for x in entry.sequence("transverse_stiffeners")
    )
    slack = CLOSEST * member.length
    if outside := [x for x in given if not -slack <= x <= member.length + slack]:
        entry.refuse(f"a stiffener is at {outside[0]:g} m, but the member runs from 0 to {member.length:g} m.")
    cuts = [0.0, *(x for x in dict.fromkeys(given) if slack < x < member.length - slack), member.length]
    stresses = Stresses(sigma_z=entry.quantity("sigma_z", units.STRESS, 0.0))
    method = entry.choice("method", PANEL_METHODS, "reduced_stress" if stresses.sigma_z else "effective_width")
    panels = []
    for number, (start, end) in enumerate(pairwise(cuts), 1):
        shapes = [s.shape for x in (start, end) if (s := section_between(first, last, x / member.length)).shape]
        widths, thicknesses = zip(*(part_size(shape, part) for shape in shapes))
        b, t = max(widths), min(thicknesses)  # 2.5: a tapered panel counts with its larger width
        edges = ("hinged", "free" if part != "web" and shapes[0].kind == "I" else "hinged")
        stiffeners = _stiffeners(entry, "stiffeners", "y", b, t, member.material)
        plate = Plate(end - start, b, t, member.material.E, edges, stiffeners)
        label = name if len(cuts) == 2 else f"{name}.{number}"
        panels.append(Panel(label, plate, member.material, stresses, method, _post(entry), member.name, part, start))
    return panels


def _check_panel(entry: Entry, panel: Panel) -> None:
    plate = panel.plate
    short, long = sorted((plate.a, plate.b))
    most = LONGEST_STRIP if plate.edges == ("free", "free") else LONGEST_RATIO
    if long > most * short:
        entry.refuse(f"one side is over {most} times the other: a = {plate.a:g} m, b = {plate.b:g} m.")
    if not 1e-5 * long <= plate.t <= short:
        entry.refuse(f"t = {plate.t:g} m does not suit a plate with a = {plate.a:g} m and b = {plate.b:g} m.")
    if panel.method == "effective_width" and (obstacle := obstacle_to_effective_widths(plate, panel.stresses)):
        entry.refuse(obstacle)


def _post(entry: Entry) -> bool:
    return entry.choice("end_post", END_POSTS, "non_rigid") == "rigid"


def _pair(entry: Entry, key: str, default: object) -> list[object]:
    """A value for each long edge. One value stands for both."""
    value = entry.data[key] if key in entry else default
    values = value if isinstance(value, list) else [value, value]
    if len(values) != 2:
        entry.refuse(f"'{key}' needs one value for each of the two long edges, not {len(values)}.")
    return values


def _stiffeners(entry: Entry, key: str, place: str, side: float, t: float, material: Material) -> tuple[Stiffener, ...]:
    if len(entry.sequence(key)) > MOST_STIFFENERS:
        entry.refuse(f"'{key}' has more than {MOST_STIFFENERS} entries.")
    items = sorted(entry.children(key, (place, *STIFFENER_KEYS)), key=lambda item: _position(item, place, side))
    positions = [_position(item, place, side) for item in items]
    for before, after in pairwise(positions):
        if after - before < CLOSEST * side:
            entry.refuse(f"two stiffeners coincide at {after:g} m.")
    widths = [after - before for before, after in pairwise([0.0, *positions, side])]
    return tuple(_stiffener(*each, t, material) for each in zip(items, positions, pairwise(widths)))


def _position(entry: Entry, place: str, side: float) -> float:
    at = entry.quantity(place, units.LENGTH)
    if not 0 <= at <= side * (1 + 1e-9):
        entry.refuse(f"'{place}' is {at:g} m, but must lie inside the panel, between 0 and {side:g} m.")
    return min(max(at, CLOSEST * side), (1 - CLOSEST) * side)  # a lip on a free edge leaves a sliver beside it


def _stiffener(entry: Entry, at: float, subpanels: tuple[float, float], t: float, material: Material) -> Stiffener:
    It = entry.positive("It", units.INERTIA, 0.0, or_zero=True)
    if "h" not in entry and "t" not in entry:
        e = entry.positive("e", units.LENGTH, or_zero=True) if "e" in entry else None
        A, I = entry.positive("A", units.AREA, or_zero=True), entry.positive("I", units.INERTIA, or_zero=True)
        return Stiffener(at, A, I, It, e)
    if any(key in entry for key in ("A", "I", "e")):
        entry.refuse("give either 'h' and 't' of a flat, or 'A' and 'I'.")
    height, thickness = (entry.positive(key, units.LENGTH) for key in "ht")
    reach = 15 * t * math.sqrt(235e3 / (material.fy or 235e3))  # Figure 9.1
    own, plating = height * thickness, t * (sum(min(reach, width / 2) for width in subpanels) + thickness)
    distance, total = (height + t) / 2, own + plating
    I = own * height**2 / 12 + own * plating / total * distance**2
    return Stiffener(at, own, I, It, distance * max(own, plating) / total, (height, thickness))
