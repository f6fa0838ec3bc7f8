"""From a model file, or the same data in Python, to a validated model."""

import json
import os
from collections.abc import Mapping
from typing import Any

from ..errors import ModelError, listed
from . import units
from .entry import Entry, Vector, shown
from .json_text import read_json
from .members import Member
from .model import FORMAT, Model
from .read_library import Library
from .read_loads import LoadReader, read_combination
from .read_members import SPRING_KEYS, read_member, read_support
from .read_panels import read_panels
from .read_settings import read_analysis, read_code, read_figures
from .settings import Corner

MODEL_KEYS = [
    "$schema",
    "format",
    "title",
    "notes",
    "code",
    "materials",
    "sections",
    "nodes",
    "members",
    "supports",
    "load_cases",
    "combinations",
    "imperfections",
    "figures",
    "corners",
    "plates",
    "analysis",
]
LIMITS = {"nodes": 500_000, "members": 100_000, "load_cases": 1_000, "combinations": 5_000}
LONGEST_USUAL_MEMBER = 250.0  # m


def load_model(path: str | os.PathLike[str]) -> Model:
    """Read a model file in JSON. Raises ModelError."""
    return build_model(read_json(path))


def build_model(data: Mapping[str, Any]) -> Model:
    """Validate data laid out as a model file is. Raises ModelError."""
    source = _as_text(data)
    data = json.loads(source)
    _check_format(Entry(data, "Model"))
    root = Entry(data, "Model", MODEL_KEYS)
    for key, most in LIMITS.items():
        if len(root.child(key).data) > most:
            root.refuse(f"it has {len(data[key])} {key.replace('_', ' ')}, and the limit is {most}.")
    notes = [str(note) for note in root.sequence("notes")]
    library = Library(root, notes)
    points = _read_nodes(root)
    members = {name: read_member(name, item, points, library) for name, item in root.child("members").data.items()}
    nodes = _used_nodes(root, points, members, notes)
    held = root.child("supports")
    supports = {
        held.reference("node", name, nodes): read_support(Entry(item, f"Support at '{name}'", SPRING_KEYS))
        for name, item in held.data.items()
    }
    reader = LoadReader(nodes, members, supports)
    load_cases = {name: reader.load_case(name, item) for name, item in root.child("load_cases").data.items()}
    combinations = {
        name: read_combination(Entry(item, f"Combination '{name}'"), load_cases)
        for name, item in root.child("combinations").data.items()
    }
    if combinations and (idle := [c for c in load_cases if not any(f.get(c) for f in combinations.values())]):
        notes.append(f"No combination uses the load case {listed(idle)}.")
    if long := [name for name, member in members.items() if member.length > LONGEST_USUAL_MEMBER]:
        notes.append(
            f"Warning: {listed(long)} is over {LONGEST_USUAL_MEMBER:g} m long, which looks like the wrong unit."
        )
    code, figures = read_code(root), read_figures(root, reader)
    return Model(
        title=root.text("title", ""),
        nodes=nodes,
        members=members,
        sections=library.used_sections,
        supports=supports,
        load_cases=load_cases,
        combinations=combinations,
        code=code,
        analysis=read_analysis(root, reader, figures, code),
        figures=figures,
        corners=_read_corners(root.child("corners"), nodes),
        panels=read_panels(root, members, library, notes),
        notes=tuple(notes),
        source=source,
    )


def _as_text(data: object) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if hasattr(value, "tolist"):  # numpy
            return value.tolist()
        raise TypeError(f"{shown(value)} is not JSON data")

    try:
        return json.dumps(data, default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        raise ModelError(f"Model: {error}.") from None


def _check_format(root: Entry) -> None:
    version = root.data.get("format", FORMAT)
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        root.refuse(f"'format' must be a version number such as {FORMAT}, not {shown(version)}.")
    if version > FORMAT:
        root.refuse(f"its format is {shown(version)}, but this release reads up to format {FORMAT}. Update Stability.")


def _read_nodes(root: Entry) -> dict[str, Vector]:
    entry = root.child("nodes")
    for name in entry.data:
        entry.required(name)
    return {name: entry.vector(name, units.LENGTH) for name in entry.data}


def _used_nodes(
    root: Entry, points: dict[str, Vector], members: dict[str, Member], notes: list[str]
) -> dict[str, Vector]:
    used = {node for member in members.values() for node in member.nodes}
    unused = [name for name in points if name not in used]
    if not unused:
        return points
    cases = [case for case in root.child("load_cases").data.values() if isinstance(case, dict)]
    loads = [load for case in cases if isinstance(case.get("loads"), list) for load in case["loads"]]
    needed = {str(load.get("node")) for load in loads if isinstance(load, dict)} | set(root.child("supports").data)
    if stranded := [name for name in unused if name in needed]:
        raise ModelError(
            f"The node {listed(stranded)} has a load or a support, but is loose: no member lists it in its 'nodes'.",
            kind="loose_part",
            nodes=stranded,
        )
    notes.append(f"No member uses the node {listed(unused)}, which is left out.")
    return {name: point for name, point in points.items() if name in used}


def _read_corners(entry: Entry, nodes: dict[str, Vector]) -> dict[str, Corner]:
    corners = {}
    for name in entry.data:
        corner = entry.child(entry.reference("node", name, nodes), ("doubler", "diagonal"))
        corners[name] = Corner(
            corner.positive("doubler", units.LENGTH, 0.0, or_zero=True),
            corner.positive("diagonal", units.AREA, 0.0, or_zero=True),
        )
    return corners
