"""The members and nodes themselves, and all that was assumed or changed without an input of the user's."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from ...solver.sections import outline
from . import structure
from .marks import Marks
from .sheet import CHANGE, FAULT, PICKED, STEEL, Sheet

_AXES = ((0.85, 0.2, 0.2), (0.2, 0.65, 0.2), (0.2, 0.4, 0.95))
_CHANGE_MARKERS = {"crossing": "diamond", "kept_apart": "cross", "duplicate": "square"}


def draw_model(sheet: Sheet, bodiless: Collection[str]) -> Marks:
    """`bodiless` are the members that have no solid of their own in the document."""
    marks, options = Marks(), sheet.options
    if not sheet.lines:
        return marks
    members = sheet.reading.frame["members"]
    marks.add_lines([line[:2] for line in sheet.lines.values()], sheet.ink, 1)
    for name, line in sheet.lines.items():
        if "offset_start" in members[name] or "offset_end" in members[name]:
            nodes = np.array([sheet.nodes[node] for node in members[name]["nodes"]])
            feet = line.start + np.outer((nodes - line.start) @ line.axes[0], line.axes[0])
            feet[[0, -1]] = line.start, line.end
            marks.add_lines(np.stack([nodes, feet], axis=1), sheet.ink, 2)
    marks.add_points(list(sheet.nodes.values()), sheet.ink, "dot")
    if options["ShowSections"]:
        _bodies(sheet, bodiless, marks)
    if options["ShowAxes"]:
        _axes(sheet, marks)
    for name, line in sheet.lines.items() if options["ShowNames"] else ():
        marks.add_label((line.start + line.end) / 2, name)
    if options["ShowChanges"]:
        _changes(sheet, marks)
    _assumed(sheet, marks)
    return marks


def draw_picked(sheet: Sheet, members: Collection[str], nodes: Collection[str]) -> Marks:
    marks = Marks()
    if lines := [sheet.lines[name][:2] for name in members if name in sheet.lines]:
        marks.add_lines(lines, PICKED, 4)
    if points := [sheet.nodes[name] for name in nodes if name in sheet.nodes]:
        marks.add_points(points, PICKED, "big dot")
    return marks


def _bodies(sheet: Sheet, members: Collection[str], marks: Marks) -> None:
    alike: dict[tuple[str, str | None], list[str]] = defaultdict(list)
    for name in members:
        entry = sheet.reading.frame["members"][name]
        alike[entry["section"], entry.get("section_end")].append(name)
    for names in alike.values():
        sections = [sheet.section(names[0], key) for key in ("section", "section_end")]
        rings = [ring for section in sections if section for ring in outline(section, coarse=True)[:1]]
        if len(rings) == 2 and rings[0].shape == rings[1].shape:
            lines = [sheet.lines[name] for name in names]
            ends, axes = np.array([line[:2] for line in lines]), np.array([line.axes[1:] for line in lines])
            first, last = (ends[:, side, None] + ring @ axes for side, ring in enumerate(rings))
            marks.add_quads(np.stack([first, np.roll(first, -1, 1), np.roll(last, -1, 1), last], axis=2), STEEL)


def _axes(sheet: Sheet, marks: Marks) -> None:
    middles = np.array([(line.start + line.end) / 2 for line in sheet.lines.values()])
    axes = np.array([line.axes for line in sheet.lines.values()])
    for number, colour in enumerate(_AXES):
        marks.add_lines(np.stack([middles, middles + sheet.size * axes[:, number]], axis=1), colour, 3)


def _changes(sheet: Sheet, marks: Marks) -> None:
    for change in sheet.reading.changes:
        if change.kind in ("extended", "trimmed", "duplicate"):
            marks.add_lines([change.from_point, change.to_point], CHANGE, 4)
        if change.kind in _CHANGE_MARKERS:
            marks.add_points(np.add(change.from_point, change.to_point) / 2, CHANGE, _CHANGE_MARKERS[change.kind])
    if loose := [end.point for end in sheet.reading.unsupported_ends()]:
        marks.add_points(loose, FAULT, "big dot")


def _assumed(sheet: Sheet, marks: Marks) -> None:
    given = [entry for entries in sheet.reading.applied.values() for entry in entries]
    supported = {entry["node"] for entry in given if "node" in entry and entry.keys() & {"ux", "uy", "uz"}}
    supports = sheet.reading.frame.get("supports", {})
    structure.supports(
        sheet, [held | {"node": node} for node, held in supports.items() if node not in supported], marks
    )
    hinged = {(entry["member"], entry["side"]) for entry in given if "released" in entry}
    structure.hinges(sheet, [end for end in _hinges(sheet) if (end["member"], end["side"]) not in hinged], marks)


def _hinges(sheet: Sheet) -> Iterator[dict[str, Any]]:
    for name, member in sheet.reading.frame["members"].items():
        for side in ("start", "end"):
            if released := member.get(f"release_{side}") or ["ry"] * bool(member.get("tension_only")):
                yield {"member": name, "side": side, "released": released, "springs": {}}
