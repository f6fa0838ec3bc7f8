"""Symbols for loads and imperfections."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...document import units
from ...document.read_loads import in_global_axes
from ...document.reading import Surface
from ..forms.quantities import with_unit
from .marks import Marks
from .sheet import IMPERFECTION, LOAD, Sheet
from .structure import Entries

_MOST_VALUES = 3  # written for one input; the arrows' lengths tell the rest


class Loads:
    """The largest load of each sort among `entries`, those of one load case, gets the longest arrow."""

    def __init__(self, sheet: Sheet, entries: Entries) -> None:
        self._sheet = sheet
        self._largest = {
            sort: max((math.hypot(*e[key]) for e in entries for key in keys if key in e), default=0.0)
            for sort, keys in (("q", ("q", "q_end")), ("F", ("F",)), ("M", ("M",)))
        }

    def draw(self, entries: Entries, surface: Surface | None, marks: Marks) -> None:
        along = [entry for entry in entries if "q" in entry]
        values = dict(self._line_loads(along, marks)) if along else {}
        for entry in (entry for entry in entries if "q" not in entry or entry.get("torque")):
            draw = self._torque if "q" in entry else self._point if "F" in entry else self._imposed
            values = {text: point for point, text in draw(entry, marks)} | values
        if surface is not None and len(surface.corners):
            marks.add_quads(surface.corners, LOAD, 0.85)
            values = dict(_extremes(surface.pressures, surface.corners.mean(axis=1), units.PRESSURE))
        for text in list(values)[-_MOST_VALUES:] if self._sheet.options["ShowValues"] else ():
            marks.add_label(values[text], text)

    def _arm(self, sort: str, vector: np.ndarray, longest: float) -> np.ndarray:
        return vector * longest * self._sheet.size / (self._largest[sort] or 1.0)

    def _stretch(self, entry: Mapping[str, Any]) -> np.ndarray:
        length = self._sheet.lines[entry["member"]].length
        return self._sheet.points(entry, np.array([entry.get("from", 0.0), entry.get("to", length)]))

    def _line_loads(self, entries: Entries, marks: Marks) -> Iterable[tuple[str, np.ndarray]]:
        size, ends = self._sheet.size, np.array([self._stretch(entry) for entry in entries])
        loads = np.array([in_global_axes(self._sheet.reading, e, [e["q"], e.get("q_end", e["q"])]) for e in entries])
        ends, loads = ends[loads.any(axis=(1, 2))], loads[loads.any(axis=(1, 2))]
        if not len(ends):
            return
        arms = self._arm("q", loads, 1.8)
        gaps = np.clip(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / (1.6 * size), 1, 14).astype(int)
        owners = np.repeat(np.arange(len(ends)), gaps + 1)
        shares = ((np.arange(len(owners)) - np.searchsorted(owners, owners)) / gaps[owners])[:, None]
        tips, between = (pairs[owners, 0] * (1 - shares) + pairs[owners, 1] * shares for pairs in (ends, arms))
        _arrows(marks, tips, between, 0.4 * size, width=1)
        marks.add_lines(ends - arms, LOAD, 1.5)
        sizes, tails = np.linalg.norm(loads, axis=2), ends - arms
        places = np.where(np.isclose(sizes[:, :1], sizes[:, 1:])[..., None], tails.mean(axis=1, keepdims=True), tails)
        yield from _extremes(sizes.ravel(), places.reshape(-1, 3), units.LINE_FORCE)

    def _torque(self, entry: Mapping[str, Any], marks: Marks) -> Iterable[tuple[np.ndarray, str]]:
        size, (first, last) = self._sheet.size, self._stretch(entry)
        arm = 0.8 * size * np.sign(entry["torque"]) * self._sheet.lines[entry["member"]].axes[0]
        _arrows(marks, np.linspace(first, last, 7)[1:-1] + arm / 2, np.tile(arm, (5, 1)), 0.3 * size, double=True)
        yield (first + last) / 2, with_unit(entry["torque"], units.LINE_MOMENT)

    def _point(self, entry: Mapping[str, Any], marks: Marks) -> Iterable[tuple[np.ndarray, str]]:
        sheet = self._sheet
        tip = sheet.nodes[entry["node"]] if "node" in entry else sheet.points(entry, entry["at"])
        for key, unit in (("F", units.FORCE), ("M", units.MOMENT)):
            vector = in_global_axes(sheet.reading, entry, entry.get(key, (0, 0, 0)))
            if size := float(np.linalg.norm(vector)):
                arm = self._arm(key, vector, 2.2) + sheet.size * vector / size
                _arrows(marks, tip[None], arm[None], 0.5 * sheet.size, 2.5, double=key == "M")
                yield tip - arm, with_unit(size, unit)

    def _imposed(self, entry: Mapping[str, Any], marks: Marks) -> Iterable[tuple[np.ndarray, str]]:
        sheet = self._sheet
        if "settlement" in entry:
            point = sheet.nodes[entry["node"]]
            for motion, unit in (("u", units.SIZE), ("r", units.ROTATION)):
                vector = np.array([entry["settlement"][motion + axis] for axis in "xyz"])
                if size := float(np.linalg.norm(vector)):
                    arm = 2.2 * sheet.size * vector / size
                    _arrows(marks, (point + arm)[None], arm[None], 0.5 * sheet.size, 2.5, double=motion == "r")
                    yield point + arm, with_unit(size, unit)
            return
        line, shares = sheet.lines[entry["member"]], np.linspace(0, 1, 41)
        wave = np.outer(0.2 * sheet.size * np.sin(10 * np.pi * shares), line.axes[2])
        marks.add_path(line.start + np.outer(shares, line.end - line.start) + wave, LOAD)
        parts = (("temperature", units.TEMPERATURE), ("gradient_y", units.GRADIENT), ("gradient_z", units.GRADIENT))
        if texts := [with_unit(entry[key], unit) for key, unit in parts if entry.get(key)]:
            yield (line.start + line.end) / 2, "; ".join(texts)


def _extremes(sizes: np.ndarray, places: np.ndarray, unit: units.Unit) -> Iterable[tuple[str, np.ndarray]]:
    """The least and the greatest, each in the middle of where it acts."""
    for size in filter(None, (sizes.min(), sizes.max())):
        alike = places[np.isclose(sizes, size, rtol=1e-3)]
        yield with_unit(size, unit), alike[np.linalg.norm(alike - alike.mean(axis=0), axis=1).argmin()]


def _arrows(
    marks: Marks, tips: np.ndarray, arms: np.ndarray, head: float, width: float = 2, double: bool = False
) -> None:
    """A double head marks a moment, by the right-hand rule."""
    lengths = np.linalg.norm(arms, axis=1, keepdims=True)
    directions, heads = arms / np.maximum(lengths, 1e-12), np.minimum(head, lengths / 2)
    first = np.cross(directions, np.eye(3)[np.abs(directions).argmin(axis=1)])
    second, backwards = np.cross(directions, first), -heads * directions
    barbs = 0.3 * heads * np.array([first, -first, second, -second])
    marks.add_lines(np.stack([tips, tips - arms], axis=1), LOAD, width)
    for points in (tips, tips + 0.7 * backwards)[: 1 + double]:
        marks.add_lines(np.stack(np.broadcast_arrays(points, points + backwards + barbs), axis=2), LOAD, width)


def imperfections(sheet: Sheet, entries: Entries, marks: Marks) -> None:
    """Each with the same exaggerated size, along its whole chain of members."""
    for entry in entries:
        vector = entry["sign"] * np.array(
            next(entry[key] for key in ("direction", "sway", "bow") if key in entry), float
        )
        if not vector.any():
            continue
        vector *= 1.5 * sheet.size / np.linalg.norm(vector)
        is_sway = "sway" in entry or entry.get("kind") == "sway"
        for chain in _chains(sheet, entry["members"]):
            points = np.concatenate([np.linspace(start, end, 13) for start, end in chain])
            run = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
            shifted = points + np.outer(run / run[-1] if is_sway else np.sin(np.pi * run / run[-1]), vector)
            marks.add_path(shifted, IMPERFECTION, 3)
            marks.add_lines(np.stack([points, shifted], axis=1)[::3], IMPERFECTION, 1)


def _chains(sheet: Sheet, members: Iterable[str]) -> list[list[tuple[np.ndarray, np.ndarray]]]:
    """Members that continue each other, each chain running upwards or along +X or +Y."""
    ends = []
    for line in (sheet.lines[name] for name in members):
        forwards = line.axes[0, np.abs(line.axes[0]).argmax()] > 0
        ends.append((line.start, line.end) if forwards else (line.end, line.start))
    chains: list[list[tuple[np.ndarray, np.ndarray]]] = []
    for start, end in sorted(ends, key=lambda pair: pair[0] @ np.eye(3)[np.abs(pair[1] - pair[0]).argmax()]):
        for chain in chains:
            before, run = chain[-1][1] - chain[-1][0], end - start
            straight = before @ run > 0.9 * np.linalg.norm(before) * np.linalg.norm(run)
            if straight and np.linalg.norm(chain[-1][1] - start) < 0.05:
                chain.append((start, end))
                break
        else:
            chains.append([(start, end)])
    return chains
