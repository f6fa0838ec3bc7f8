"""Finds sections by name."""

import difflib
import math
import re
from functools import cache, lru_cache

from ..errors import ModelError
from .contour import contour
from .section import Section, make_section
from .shape import Shape, make_shape
from .spelling import LONGEST_NAME, Spelling, normalised, read_spelling
from .tables import INCH, Size, designation, family_shape, listed_sizes, metric_aliases, rolled

_TUBES = ("RHS", "CFRHS", "CHS", "CFCHS")
# ASTM A500 tubes are designed with this share of their nominal wall (AISC 360, B4.2).
_HSS_DESIGN_WALL = 0.93
_LONGEST_TEXT = 300


def find_section(name: str) -> Section:
    """The section with this name, in any usual spelling. An unknown name is refused with the nearest known ones."""
    if not isinstance(name, str):
        raise ModelError(f"a section's name must be text, not {type(name).__name__}.")
    spelling = read_spelling(name)
    shown = name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME] + "..."
    try:
        section = _spelt_section(spelling) if spelling else None
    except ModelError as error:
        raise ModelError(f"the section '{shown}' is impossible: {error}") from None
    if section is None:
        nearest = ", ".join(f"'{each}'" for each in _nearest_names(shown, spelling))
        raise ModelError(f"the section '{shown}' is not in the catalogue." + (nearest and f" Nearest: {nearest}."))
    return section


def catalogue() -> dict[str, list[str]]:
    """The listed names of each family, lightest first."""
    return {family: list(_names_by_weight(family)) for family in listed_sizes()}


def section_in_text(text: str) -> Section | None:
    """The section named in a text such as "Beam HEA200-37". None if there is none, or if two different ones are."""
    words = list(re.finditer(r"[A-ZØ\d./]+", line := normalised(text[:_LONGEST_TEXT])))
    found: dict[Shape | None, Section] = {}
    first = 0
    while first < len(words):
        taken = 1
        for count in range(min(8, len(words) - first), 0, -1):
            start, end = words[first].start(), words[first + count - 1].end()
            if section := _section_among_words(line[:start], line[start:end].rstrip("./"), line[end:]):
                found.setdefault(section.shape, section)
                taken = count
                break
        first += taken
    return next(iter(found.values())) if len(found) == 1 else None


def _section_among_words(before: str, name: str, after: str) -> Section | None:
    spelling = read_spelling(name)
    if spelling is None or re.match(r" ?X ?\d|[ -]\d+/\d", after) or re.search(r"(?:^|[ -])(?:T-|2 ?X ?)$", before):
        return None
    # R90, D12, B 10/2 or U 100 is as likely a mark or a fire rating, and a number after a space is a count.
    if re.search(r"^[RDB]B?[ .-]*\d|^[IU][ .-]*\d+$|\d \d+$", name):
        return None
    try:
        return _spelt_section(spelling)
    except ModelError:
        return None


@lru_cache(maxsize=4096)
def _spelt_section(spelling: Spelling) -> Section | None:
    family, size, fractions, half = spelling
    if not all(size):
        return None
    if family == "WT":
        whole = _rolled_section("W", tuple(2 * number for number in size))
        found = whole and (designation(family, size), _tee_from(whole[1]))
    elif family == "HSS" or (family in ("L", "FL", "RD") and fractions) or (family == "L" and max(size) <= 12):
        found = _inch_section(family, size)
    elif fractions:
        found = None
    elif family in (*_TUBES, "L", "FL", "RD"):
        found = _metric_section(family, size)
    else:
        found = _rolled_section(family, size)
    if found and half:
        can_be_cut = found[1].kind == "I" and not found[1].slope
        found = (f"1/2 {found[0]}", _tee_from(found[1])) if can_be_cut else None
    return make_section(*found) if found else None


def _tee_from(whole: Shape) -> Shape:
    return make_shape("T", h=whole.h / 2, b=whole.b, tw=whole.tw, tf=whole.tf, r=whole.r)


def _rolled_sizes(family: str) -> dict[Size, Size]:
    """Each size by which a family's sections are known, and its size in the table."""
    return {size: size for size in rolled().get(family, ())} | metric_aliases().get(family, {})


def _rolled_section(family: str, size: Size) -> tuple[str, Shape] | None:
    sizes = _rolled_sizes(family)
    if size not in sizes:
        # Tables round the mass differently, and the mass of a PFC is often left out.
        alike = [
            other
            for other in sizes
            if (family == "PFC" and other[:-1] == size)
            or (len(size) > 1 and other[:-1] == size[:-1] and abs(other[-1] - size[-1]) < min(0.9, 0.02 * size[-1]))
        ]
        if len(alike) != 1:
            return None
        size = alike[0]
    return designation(family, size), family_shape(family, sizes[size])


def _metric_section(family: str, size: Size) -> tuple[str, Shape] | None:
    if family in ("RHS", "CFRHS", "L") and len(size) == 2:
        size = (size[0], *size)
    if len(size) != {"RD": 1, "FL": 2, "CHS": 2, "CFCHS": 2}.get(family, 3):
        return None
    if family in ("L", "FL"):
        size = (*sorted(size[:2], reverse=True), *size[2:])
    # Smaller numbers are inches, and larger ones are no steel section.
    if min(size) < (2 if family in ("FL", "RD") else 0.5) or not 3 <= max(size) <= 5000:
        return None
    # In "L 150x150x100" the last number is the length of a cleat.
    if family == "L" and size[2] > size[1] / 3:
        return None
    if family.endswith("RHS") and size[0] == size[1]:
        family = family.replace("RHS", "SHS")
    return designation(family, size), family_shape(family, size)


def _inch_section(family: str, size: Size) -> tuple[str, Shape] | None:
    if family in ("L", "FL"):
        size = (*sorted(size[:2], reverse=True), *size[2:])
    if max(size) > 40 or min(size) < 1 / 32:
        return None
    *outer, last = (number * INCH for number in size)
    wall = _HSS_DESIGN_WALL * last
    if (family, len(size)) == ("HSS", 3):
        shape = make_shape("RHS", h=outer[0], b=outer[1], t=wall, r=2 * wall, cold_formed=True)
    elif (family, len(size)) == ("HSS", 2):
        shape = make_shape("CHS", d=outer[0], t=wall, cold_formed=True)
    elif (family, len(size)) == ("L", 3):
        shape = make_shape("L", h=outer[0], b=outer[1], t=last)
    elif (family, len(size)) == ("FL", 2):
        shape = make_shape("rectangle", h=outer[0], b=last)
    elif (family, len(size)) == ("RD", 1):
        shape = make_shape("round", d=last)
    else:
        return None
    return f"{family} {'x'.join(map(_in_fractions, size))}", shape


def _in_fractions(inches: float) -> str:
    whole, (numerator, denominator) = int(inches), (inches % 1).as_integer_ratio()
    if not 1 < denominator <= 32:
        return f"{inches:g}"
    return f"{whole}-{numerator}/{denominator}".removeprefix("0-")


@cache
def _names_by_weight(family: str) -> tuple[str, ...]:
    sizes = sorted(listed_sizes()[family], key=lambda size: (contour(family_shape(family, size), 2).area, size))
    return tuple(designation(family, size) for size in sizes)


def _nearest_names(name: str, spelling: Spelling | None) -> list[str]:
    if spelling and (sizes := _rolled_sizes(spelling.family) or listed_sizes().get(spelling.family)):

        def distance(size: Size) -> float:
            ratios = [abs(math.log(max(asked, 1e-3) / listed)) for asked, listed in zip(spelling.size, size)]
            return 3 * sum(ratios[:-1]) + ratios[-1]

        return [designation(spelling.family, size) for size in sorted(sizes, key=distance)[:3]]
    names = [designation(family, size) for family, sizes in listed_sizes().items() for size in sizes]
    packed = {each.upper().replace(" ", ""): each for each in names}
    return [packed[key] for key in difflib.get_close_matches(normalised(name).replace(" ", ""), packed, 3, 0.7)]
