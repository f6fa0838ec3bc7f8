"""Symbols for what joins and holds members. A straight link is rigid, and a zigzag or a spiral is a spring."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .marks import Marks
from .sheet import HINGE, RESTRAINT, STEEL, SUPPORT, Sheet, across

Entries = Sequence[Mapping[str, Any]]
_SQUARE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)])
_ZIGZAG = np.array([(0, 0), (0.2, 0), (0.3, 0.14), (0.45, -0.14), (0.6, 0.14), (0.75, -0.14), (0.85, 0), (1, 0)])


def supports(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    """A pyramid is a pin and a block is fixed. Anything else is spelt out by links and rings."""
    size = sheet.size
    for entry in entries:
        point, held = sheet.nodes[entry["node"]], {key: value for key, value in entry.items() if value}
        shifts, turns = ([f"{motion}{axis}" for axis in "xyz"] for motion in "ur")
        if all(held.get(key) is True for key in shifts):
            fixed = all(held.get(key) is True for key in turns)
            _footing(marks, point, size, fixed)
            held = {key: value for key, value in held.items() if key not in shifts + turns * fixed}
        for direction, shift, turn in zip(np.eye(3), shifts, turns):
            if shift in held:
                _link(marks, point, -1.3 * size * direction, held[shift] is not True, SUPPORT)
            if turn in held:
                _ring(marks, point, direction, 0.35 * size, held[turn] is not True, SUPPORT)
        if "warping" in held:
            marks.add_points(point, SUPPORT, "diamond")


def _footing(marks: Marks, point: np.ndarray, size: float, fixed: bool) -> None:
    ring = np.column_stack([0.5 * size * _SQUARE, np.zeros(5)])
    top, bottom = point + ring * fixed, point + ring - (0, 0, size * (0.45 if fixed else 0.85))
    marks.add_quads([top[:4], bottom[:4], *np.stack([top[:-1], bottom[:-1], bottom[1:], top[1:]], axis=1)], SUPPORT)


def _link(marks: Marks, point: np.ndarray, arm: np.ndarray, spring: bool, colour: Any) -> None:
    length = np.linalg.norm(arm)
    first, second = (length * side for side in across(arm / length))
    shape = _ZIGZAG if spring else _ZIGZAG[[0, -1]]
    marks.add_path(point + shape @ [arm, first + second], colour)
    marks.add_path(point + arm + 0.18 * _SQUARE @ [first, second], colour)


def _ring(marks: Marks, point: np.ndarray, axis: np.ndarray, radius: float, spring: bool, colour: Any) -> None:
    """About the axis whose rotation is held."""
    angles = np.linspace(0, 4 * np.pi, 33)
    spiral = np.column_stack([np.cos(angles), np.sin(angles)]) * np.linspace(0.3, 1.1, 33)[:, None]
    marks.add_path(point + radius * (spiral if spring else _SQUARE) @ across(axis), colour, 1.5)


def hinges(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    """A ring turns, a square also slides, and a diamond has springs."""
    places = defaultdict(list)
    for entry in entries:
        line, released = sheet.lines[entry["member"]], entry["released"]
        inset = min(0.6 * sheet.size, line.length / 5)
        point = line.start + inset * line.axes[0] if entry["side"] == "start" else line.end - inset * line.axes[0]
        if entry["springs"] or released:
            places["diamond" if entry["springs"] else "square" if released[0][0] == "u" else "ring"].append(point)
    for marker, points in places.items():
        marks.add_points(points, HINGE, marker)


def restraints(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    for entry in entries:
        point, axes = sheet.points(entry, entry["at"]), sheet.lines[entry["member"]].axes
        for key, direction in (("y", axes[1]), ("z", -axes[2])):
            if entry.get(key):
                _link(marks, point, sheet.size * direction, entry[key] is not True, RESTRAINT)
        if entry.get("twist"):
            _ring(marks, point, axes[0], 0.3 * sheet.size, entry["twist"] is not True, RESTRAINT)


def bedding(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    """A hatching along the member, in the direction in which it is held."""
    for entry in entries:
        line = sheet.lines[entry["member"]]
        count = int(np.clip(line.length / sheet.size, 3, 40))
        points = sheet.points(entry, (np.arange(count) + 0.5) * line.length / count)
        sideways = entry.get("y") or entry.get("shear_panel") or entry.get("twist")
        for wanted, direction in ((sideways, line.axes[1]), (entry.get("z"), -line.axes[2])):
            if wanted:
                stroke = sheet.size * (0.3 * direction + 0.15 * line.axes[0])
                marks.add_lines(np.stack([points, points + stroke], axis=1), RESTRAINT, 1)


def eccentricities(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    for entry in entries:
        line, chain = sheet.lines[entry["member"]], sheet.reading.frame["members"][entry["member"]]["nodes"]
        marks.add_lines([(sheet.nodes[chain[0]], line.start), (sheet.nodes[chain[-1]], line.end)], HINGE, 4)


def haunches(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    """As they are built: a web and a flange below the member."""
    for entry in entries:
        line, section = sheet.lines[entry["member"]], sheet.section(entry["member"])
        if section is None or section.shape is None:
            continue
        root, inwards = (line.start, line.axes[0]) if entry["side"] == "start" else (line.end, -line.axes[0])
        root = root + section.bottom * line.axes[2]
        tip, deep = root + entry["length"] * inwards, root - entry["depth"] * line.axes[2]
        half = section.shape.b_bottom / 2 * line.axes[1]
        marks.add_quads([(root, tip, tip, deep), (deep - half, deep + half, tip + half, tip - half)], STEEL)


def corners(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    for entry in entries:
        marks.add_points(sheet.nodes[entry["node"]], RESTRAINT, "diamond")


def member_panels(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    """The edges and stiffeners of each panel."""
    for entry in entries:
        line, section = sheet.lines[entry["member"]], sheet.section(entry["member"])
        if section is None or section.shape is None:
            continue
        first, last = (np.array([0.0, level or 0.0]) for level in (section.top, section.bottom))
        if entry["part"] != "web":
            half, level = np.array([section.shape.b / 2, 0.0]), first if entry["part"] == "top_flange" else last
            first, last = level + half, level - half
        across_it = (last - first) / np.linalg.norm(last - first)
        along = [first, last, *(first + item["y"] * across_it for item in entry.get("stiffeners", ()))]
        marks.add_lines([np.array(line[:2]) + place @ line.axes[1:] for place in along], RESTRAINT)
        for x in (0.0, *entry["transverse_stiffeners"], line.length):
            marks.add_lines(line.start + x * line.axes[0] + np.array([first, last]) @ line.axes[1:], RESTRAINT, 3)


SYMBOLS: dict[str, Callable[[Sheet, Entries, Marks], None]] = {
    "support": supports,
    "hinge": hinges,
    "restraint": restraints,
    "bedding": bedding,
    "eccentricity": eccentricities,
    "haunch": haunches,
    "corner": corners,
    "member_panel": member_panels,
}
