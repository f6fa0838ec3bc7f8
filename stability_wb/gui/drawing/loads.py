"""Symbols for loads and imperfections."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...document import units
from ...document.read_loads import in_global_axes
from ..forms.quantities import with_unit
from .marks import Marks
from .sheet import IMPERFECTION, LOAD, Sheet, across
from .structure import Entries

_MOST_VALUES = 2  # written for one input; the arrows' lengths tell the rest


class Loads:
    """The largest load of each sort among `entries`, those of one load case, gets the longest arrow."""

    def __init__(self, sheet: Sheet, entries: Entries) -> None:
        self._sheet = sheet
        self._largest = {
            sort: max((float(np.linalg.norm(e[key])) for e in entries for key in keys if key in e), default=0.0)
            for sort, keys in (("q", ("q", "q_end")), ("F", ("F",)), ("M", ("M",)))
        }

    def draw(self, entries: Entries, surface: Iterable[tuple[Any, float]], marks: Marks) -> None:
        values: dict[str, np.ndarray] = {}
        for entry in entries:
            draw = self._line if "q" in entry else self._point if "F" in entry else self._imposed
            for point, text in draw(entry, marks):
                values.setdefault(text, point)
        if strips := list(surface):
            marks.add_quads([strip.corners for strip, _ in strips], LOAD, 0.85)
            values = dict(self._pressures(strips))
        for text in list(values)[-_MOST_VALUES:] if self._sheet.options["ShowValues"] else ():
            marks.add_label(values[text], text)

    def _pressures(self, strips: list[tuple[Any, float]]) -> Iterable[tuple[str, np.ndarray]]:
        """The least and the greatest, each in the middle of where it acts."""
        sizes = np.array([size for _, size in strips])
        middles = np.array([strip.corners.mean(axis=0) for strip, _ in strips])
        for size in (sizes.min(), sizes.max()):
            alike = middles[np.isclose(sizes, size, rtol=1e-3)]
            yield with_unit(size, units.PRESSURE), alike[np.linalg.norm(alike - alike.mean(axis=0), axis=1).argmin()]

    def _arm(self, sort: str, vector: np.ndarray, longest: float) -> np.ndarray:
        return vector * longest * self._sheet.size / (self._largest[sort] or 1.0)

    def _line(self, entry: Mapping[str, Any], marks: Marks) -> Iterable[tuple[np.ndarray, str]]:
        sheet, line = self._sheet, self._sheet.lines[entry["member"]]
        first, last = entry.get("from", 0.0), entry.get("to", line.length)
        shares = np.linspace(0, 1, int(np.clip((last - first) / (1.6 * sheet.size), 1, 14)) + 1)
        tips = sheet.points(entry, first + shares * (last - first))
        ends = in_global_axes(sheet.reading, entry, [entry["q"], entry.get("q_end", entry["q"])])
        if ends.any():
            arms = self._arm("q", ends[0] + np.outer(shares, ends[1] - ends[0]), 1.8)
            _arrows(marks, tips, arms, 0.4 * sheet.size, width=1)
            marks.add_lines([tips[0] - arms[0], tips[-1] - arms[-1]], LOAD, 1.5)
            sizes = dict.fromkeys(with_unit(size, units.LINE_FORCE) for size in np.linalg.norm(ends, axis=1))
            yield (tips - arms).mean(axis=0), " … ".join(sizes)
        if torque := entry.get("torque"):
            arms = np.tile(0.8 * sheet.size * np.sign(torque) * line.axes[0], (len(tips), 1))
            _arrows(marks, tips + arms / 2, arms, 0.22 * sheet.size, double=True)
            yield tips.mean(axis=0), with_unit(torque, units.LINE_MOMENT)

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


def _arrows(
    marks: Marks, tips: np.ndarray, arms: np.ndarray, head: float, width: float = 2, double: bool = False
) -> None:
    """A double head marks a moment, by the right-hand rule."""
    lengths = np.linalg.norm(arms, axis=1, keepdims=True)
    if not lengths.any():
        return
    backwards = -arms * np.minimum(head, lengths / 2) / np.maximum(lengths, 1e-12)
    first, second = across(arms[lengths.argmax()] / lengths.max())
    barbs = 0.3 * np.linalg.norm(backwards, axis=1)[:, None] * np.array([first, -first, second, -second])[:, None]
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
