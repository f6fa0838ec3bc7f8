"""The model as tables."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from ..language import decimal_point, mark, tr
from ..presentation.cells import Column, Row, Table, whole
from ..presentation.numerals import fixed, significant
from ..solver.model import (
    DOFS,
    LineLoad,
    Load,
    LoadCase,
    Member,
    Model,
    NodeLoad,
    PointLoad,
    Settlement,
    Temperature,
    member_axes,
)
from ..solver.model.materials import GRAVITY
from ..solver.model.members import End, Height
from .blocks import Symbols

_FACES = {"top": mark("on top"), "bottom": mark("at the bottom"), "centroid": mark("at the centroid")}
_CONSTANTS = {"A": (4, "cm²"), "Iy": (8, "cm⁴"), "Iz": (8, "cm⁴"), "It": (8, "cm⁴"), "Iw": (12, "cm⁶")}
_CONSTANTS |= dict.fromkeys(("Wel_y", "Wel_z", "Wpl_y", "Wpl_z"), (6, "cm³"))
precise = partial(significant, digits=4)


def short(value: float) -> str:
    """Four digits, without zeros at the end or round-off."""
    text = precise(round(value, 6))
    return text.rstrip("0").rstrip(decimal_point()) if decimal_point() in text and "e" not in text else text


def nodes(model: Model) -> Table:
    columns = [Column(tr("Node")), *(Column(f"{axis} [m]", partial(fixed, decimals=3)) for axis in "XYZ")]
    return Table(columns, [Row((name, *point)) for name, point in model.nodes.items()])


def members(model: Model) -> Table:
    columns = [Column(tr("Member")), Column(tr("Nodes")), Column("L [m]", fixed), Column(tr("Section"))]
    columns += [Column(tr("Material")), Column(tr("Ends and orientation"))]
    rows = [
        Row((name, f"{m.nodes[0]} → {m.nodes[-1]}", m.length, section_name(m), m.material.name, _particulars(m)))
        for name, m in model.members.items()
    ]
    return Table(columns, rows)


def section_name(member: Member) -> str:
    return member.section.name + (f" → {member.section_end.name}" if member.section_end else "")


def supports(model: Model) -> Table:
    columns = [Column(tr("Node")), *map(Column, DOFS), Column(tr("Warping"))]
    rows = [Row((name, *map(_held, (*each.stiffness, each.warping)))) for name, each in model.supports.items()]
    return Table(columns, rows)


def restraints(model: Model) -> Table:
    columns = [Column(tr("Member")), Column("x [m]"), Column("y"), Column("z"), Column(tr("Twist"))]
    rows = []
    for name, member in model.members.items():
        places: dict[tuple[str, ...], list[str]] = {}
        for point in member.restraints:
            held = (*map(_held, (point.y, point.z, point.twist)), "", _height(point.height))
            places.setdefault(held, []).append(short(point.at))
        rows += [Row((name, "; ".join(at), *held)) for held, at in places.items()]
        for bed in member.bedding:
            springs = map(_held, (bed.y, bed.z, bed.twist, bed.shear_panel))
            rows.append(Row((name, tr("all along"), *springs, _height(bed.height))))
    return Table([*columns, Column("S [kN]"), Column(tr("Height"))], rows)


def sections(model: Model) -> Table:
    columns = [
        Column(f"{key[0]}_{key[1:].replace('_', ',')} [{unit}]".replace("_ ", " "), precise)
        for key, (_, unit) in _CONSTANTS.items()
    ]
    rows = []
    for name, section in model.sections.items():
        values = ((getattr(section, key), power) for key, (power, _) in _CONSTANTS.items())
        rows.append(Row((name, *(None if value is None else value * 10**power for value, power in values))))
    return Table([Column(tr("Section")), *columns], rows)


def dimensions(model: Model) -> Table:
    rows = []
    for name, section in model.sections.items():
        sizes = section.shape.dimensions() if section.shape else {}
        for key in ("b_bottom", "tf_bottom"):
            if sizes.get(key) == sizes.get(key.removesuffix("_bottom")):
                sizes.pop(key, None)
        lengths = {key: size for key, size in sizes.items() if isinstance(size, float) and size and key != "slope"}
        text = "; ".join(f"{key} = {short(1000 * size)}" for key, size in lengths.items())
        rows.append(Row((name, Symbols(text.replace(" = ", "\u00a0=\u00a0")), ", ".join(section.overrides()))))
    return Table(
        [Column(tr("Section")), Column(tr("Dimensions") + " [mm]"), Column(tr("Constants given by the user"))], rows
    )


def materials(model: Model) -> Table:
    named = [each.material for each in model.members.values()] + [each.material for each in model.panels.values()]
    used = {material.name: material for material in named}
    titles = ("E [N/mm²]", "G [N/mm²]", "f_y [N/mm²]", "f_m,k [N/mm²]", "f_c,0,k [N/mm²]")
    rows = []
    for name, material in used.items():
        timber = (material.timber.fm, material.timber.fc0) if material.timber else (None, None)
        stresses = (value and value / 1000 for value in (material.E, material.G, material.fy, *timber))
        rows.append(Row((name, *stresses, material.density)))
    return Table(
        [Column(tr("Material")), *(Column(title, short) for title in titles), Column("ρ [kg/m³]", whole)], rows
    )


def loads(cases: Iterable[LoadCase]) -> Table:
    columns = [Column(tr("Load case")), Column(tr("Acts on")), Column(tr("Load")), Column(tr("Place"))]
    return Table(columns, [Row((case.name, *_described(load))) for case in cases for load in case.loads])


def resultant(model: Model, case: LoadCase) -> np.ndarray:
    """The sum of the case's forces in global axes."""
    total = np.zeros(3)
    for load in case.loads:
        if isinstance(load, NodeLoad):
            total += load.F
        elif isinstance(load, PointLoad | LineLoad):
            member = model.members[load.member]
            force = load.F if isinstance(load, PointLoad) else np.add(load.q, load.q_end) * (load.end - load.start) / 2
            chord = np.subtract(member.end_point, member.start_point)
            total += force @ member_axes(chord, member.roll) if load.local else force
        elif not isinstance(load, Temperature | Settlement):
            total[2] -= GRAVITY * sum(map(mass, model.members.values()))
    return total


def mass(member: Member) -> float:
    return (
        (member.material.density or 0.0)
        * member.length
        * (member.section.A + (member.section_end or member.section).A)
        / 2
    )


def _described(load: Load) -> tuple[str, str, str]:
    if isinstance(load, NodeLoad):
        return load.node, _joined([*_parts("F", "XYZ", load.F, "kN"), *_parts("M", "XYZ", load.M, "kNm")]), ""
    if isinstance(load, Settlement):
        moved = [
            *_parts("u", "XYZ", np.multiply(load.motion[:3], 1e3), "mm"),
            *_parts("φ", "XYZ", load.motion[3:], "rad"),
        ]
        return load.node, _joined(moved), ""
    if isinstance(load, Temperature):
        gradients = _parts("ΔT", "yz", (load.gradient_y, load.gradient_z), "K/m")
        return load.member, _joined([f"T = {short(load.uniform)} K", *gradients]), ""
    if not isinstance(load, PointLoad | LineLoad):
        return tr("All members"), tr("Self weight"), ""
    axes, placement = "xyz" if load.local else "XYZ", load.placement
    if isinstance(load, PointLoad):
        values, where = [*_parts("F", axes, load.F, "kN"), *_parts("M", axes, load.M, "kNm")], short(load.at)
    else:
        sizes = (" … ".join(dict.fromkeys(map(short, pair))) for pair in zip(load.q, load.q_end))
        values = [f"q_{axis} = {size} kN/m" for axis, size in zip(axes, sizes) if size != "0"]
        values += _parts("m", "x", (load.torque,), "kNm/m")
        where = f"{short(load.start)} … {short(load.end)}"
    beside = f"y = {short(1000 * placement.offset)} mm" if placement.offset else ""
    return (
        load.member,
        _joined(values),
        "; ".join(filter(None, (f"x = {where} m", _height(placement.height), beside, tr("local axes") * load.local))),
    )


def _parts(symbol: str, axes: str, values: Sequence[float] | np.ndarray, unit: str) -> Iterator[str]:
    return (f"{symbol}_{axis} = {short(value)} {unit}" for axis, value in zip(axes, values) if value)


def _joined(parts: list[str]) -> Symbols:
    return Symbols("; ".join(part.replace(" ", "\u00a0") for part in parts) or "0")


def _held(stiffness: float) -> str:
    return tr("held") if stiffness == math.inf else short(stiffness) if stiffness else ""


def _height(height: Height) -> str:
    if isinstance(height, str):
        return tr(_FACES[height])
    return f"z = {short(1000 * height)} mm" if height else ""


def _particulars(member: Member) -> str:
    if member.tension_only:
        return tr("Tension only")
    start, end = _joint(member.start), _joint(member.end)
    parts = [tr("start: {joint}", joint=start) if start else "", tr("end: {joint}", joint=end) if end else ""]
    if start and start == end:
        parts = [tr("both ends: {joint}", joint=start)]
    parts += [tr("rolled by {angle}°", angle=short(math.degrees(member.roll))) if member.roll else ""]
    return "; ".join(filter(None, parts))


def _joint(end: End) -> str:
    free = " ".join(dof for dof, stiffness in zip(DOFS, end.joint) if not stiffness)
    parts = [tr("{directions} free", directions=free)] if free else []
    parts += [f"{dof} = {short(stiffness)}" for dof, stiffness in zip(DOFS, end.joint) if 0 < stiffness < math.inf]
    parts += [f"{tr('Warping')} {_held(end.warping)}"] if end.warping else []
    parts += (
        [tr("offset {length} mm", length=short(1000 * math.hypot(*end.offset)))]
        if math.hypot(*end.offset) > 5e-4
        else []
    )
    return ", ".join(parts)
