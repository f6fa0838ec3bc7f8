"""Measuring text, and breaking it into lines and columns."""

import re
from collections.abc import Sequence
from functools import cache

from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontProperties, findfont

from .blocks import Run, runs
from .style import FONT

INDEX_SIZE = 0.75
Line = list[Run]


@cache
def font(size: float, bold: bool) -> FontProperties:
    return FontProperties(family=FONT, weight="bold" if bold else "normal", size=size)


@cache
def _advances(bold: bool) -> dict[str, float]:
    with TTFont(str(findfont(font(10, bold)))) as face:
        metrics, em = face["hmtx"], face["head"].unitsPerEm
        return {chr(code): metrics[name][0] / em for code, name in face.getBestCmap().items()}


def printable(text: str) -> str:
    """A character that the font lacks is spelt by its number, so that different names stay different."""
    known = _advances(False).keys() & set(text) & _advances(True).keys()
    return "".join(c if c in known and ord(c) < 0x10000 else " " if c.isspace() else f"[U+{ord(c):X}]" for c in text)


def width(line: Sequence[Run], size: float, bold: bool = False) -> float:
    advances = _advances(bold)
    return size * sum(sum(map(advances.__getitem__, run.text)) * (INDEX_SIZE if run.lowered else 1) for run in line)


def lines_of(text: str, room: float, size: float, bold: bool = False) -> list[Line]:
    lines: list[Line] = [[]]
    used = 0.0
    for word in _words(text):
        needed = width(word, size, bold) if word else 0.0
        if word is None or (used + needed > room + 0.01 and lines[-1] and word[0].text != " "):
            lines.append([])
            used = 0.0
        pieces = (
            [Run(c, run.lowered) for run in word for c in run.text] if word and needed > room + 0.01 else word or []
        )
        for piece in pieces:
            step = width([piece], size, bold)
            if used + step > room + 0.01 and lines[-1] and piece.text != " ":
                lines.append([])
                used = 0.0
            if lines[-1] and lines[-1][-1].lowered == piece.lowered:
                piece = Run(lines[-1].pop().text + piece.text, piece.lowered)
            lines[-1].append(piece)
            used += step
    return [[*line[:-1], line[-1]._replace(text=line[-1].text.rstrip(" "))] if line else line for line in lines]


def extent(text: str, size: float, bold: bool = False) -> tuple[float, float]:
    """The width of the longest word, and of the longest line."""
    longest = total = line = 0.0
    for word in _words(text):
        needed = width(word or [], size, bold)
        line = line + needed if word else 0.0
        longest, total = max(longest, needed), max(total, line)
    return longest, total


def shared_out(least: Sequence[float], wanted: Sequence[float], room: float, shares: Sequence[float]) -> list[float]:
    """Column widths that fill the room. What is spare goes by `shares`; if it is short, the widest give way."""
    if sum(wanted) <= room:
        return [want + (room - sum(wanted)) * share / sum(shares) for want, share in zip(wanted, shares)]
    floors = least if sum(least) <= room else [0.0] * len(least)
    tops = wanted if sum(least) <= room else least
    low, high = 0.0, max(tops)
    for _ in range(30):
        level = (low + high) / 2
        fits = sum(max(floor, min(top, level)) for floor, top in zip(floors, tops)) <= room
        low, high = (level, high) if fits else (low, level)
    return [max(floor, min(top, low)) for floor, top in zip(floors, tops)]


def _words(text: str) -> list[Line | None]:
    """Words and the spaces between them. None is a line break."""
    words: list[Line | None] = []
    open_word: Line = []
    for run in runs(text):
        for piece in filter(None, re.split("([ \n])", run.text)):
            if piece in " \n":
                open_word = []
                words.append([Run(" ", False)] if piece == " " else None)
                continue
            if not open_word:
                words.append(open_word)
            open_word.append(Run(piece if piece.isascii() and piece.isprintable() else printable(piece), run.lowered))
    return words
