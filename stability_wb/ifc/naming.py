"""The section that an element's names and its geometry together stand for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from shapely.geometry import Polygon

from ..idealise import Body
from ..solver.errors import ModelError
from ..solver.sections import Section, find_section, outline, section_in_text

NO_SECTION = "no section"
_FAMILY = {"box": "RHS"}
_QUARTER_TURNS = [
    np.array([[cos, sin], [-sin * hand, cos * hand]])
    for hand in (1, -1)
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1))
]
_named = lru_cache(maxsize=4096)(section_in_text)


@dataclass(frozen=True)
class SectionChoice:
    section: Section
    label: str
    known: bool = True
    remark: str = ""


def choose_section(
    drawn: Section | None, in_catalogue: bool, stated: list[str], names: list[str], guid: str, table: Mapping[str, str]
) -> SectionChoice | None:
    """The user's choice, else a name that the geometry bears out, else the geometry.

    `stated` are texts that are meant to name the section, and `names` may do so.
    """
    named = named_sections([*stated, *names])
    fits = [(text, section) for text, section in named if drawn is None or _agree(section, drawn, in_catalogue)]
    # Marks such as "R12" or "D629" read as rods, and contradict nothing.
    named = fits or [(text, s) for text, s in named if text in stated or s.shape and s.shape.kind != "round"]
    label = named[0][0] if named else stated[0] if stated else "" if drawn else NO_SECTION
    fitting = fits[0][1] if fits else None
    if drawn is not None and fitting is None:
        label = named[0][1].name if named else label  # one row for all spellings of it
        label = f"{label} ({drawn.name})" if label and label != drawn.name else drawn.name
    found = fitting or drawn
    if chosen := table.get(guid) or table.get(label) or found and table.get(found.name):
        try:
            return SectionChoice(find_section(chosen), label)
        except ModelError as error:
            raise ModelError(f"The mapping table's section for '{label}' cannot be used. {error}") from error
    if fitting is not None:
        return SectionChoice(fitting, label)
    if drawn is None:
        return None
    if named:
        remark = f"named {named[0][1].name} but drawn as {drawn.name}; the geometry is followed"
        return SectionChoice(drawn, label, False, remark)
    if in_catalogue or drawn.shape and drawn.shape.kind in ("round", "rectangle"):
        return SectionChoice(drawn, label)
    return SectionChoice(
        drawn, label, False, f"the section {label} is not in the catalogue; its constants are computed"
    )


def named_sections(texts: Iterable[str]) -> list[tuple[str, Section]]:
    """Each text that names a section, with that section."""
    return [(text, section) for text in texts if (section := _named(text[:200]))]


def as_named(body: Body, texts: list[str]) -> Body:
    """Coarse coordinates leave an outline too rough to recognise. One that covers a named section is that one."""
    if body.section.shape is None or body.section.shape.kind != "outline":
        return body
    for _, named in named_sections(texts):
        if (axes := _covering_axes(body.section, named)) is not None:
            runs = np.diff(body.points, axis=0)
            y_axes = np.cross(body.z_axes, runs / np.linalg.norm(runs, axis=1)[:, None])
            body = replace(
                body, section=named, in_catalogue=True, z_axes=axes[1, 0] * y_axes + axes[1, 1] * body.z_axes
            )
            return (body if np.linalg.det(axes) > 0 else body.backwards()).upright()
    return body


@lru_cache(maxsize=1024)
def _covering_axes(drawn: Section, named: Section) -> np.ndarray | None:
    """The named section's y and z, as rows in the drawn one's."""
    if abs(drawn.A / named.A - 1) > 0.08:
        return None
    (outer, *holes), rings = outline(drawn), outline(named)
    target, misfits = Polygon(outer, holes), []
    for axes in _QUARTER_TURNS:
        outer, *holes = (ring @ axes for ring in rings)
        misfits.append(round(Polygon(outer, holes).symmetric_difference(target).area / target.area, 3))
    return _QUARTER_TURNS[int(np.argmin(misfits))] if min(misfits) < 0.15 else None


def _agree(named: Section, drawn: Section, in_catalogue: bool) -> bool:
    """Whether an outline is the named section, given that exporters round dimensions and leave out fillets."""
    a, b = named.shape, drawn.shape
    if a and b and a.kind in ("round", "CHS") and b.kind == "outline":  # a circle with few facets
        return all(0.85 < size / a.d < 1.02 for size in (b.h, b.b)) and 0.8 < drawn.A / named.A < 1.02
    if a is None or b is None or _FAMILY.get(a.kind, a.kind) != _FAMILY.get(b.kind, b.kind):
        return False
    outer = all(abs(p - q) <= max(0.001, 0.012 * p) for p, q in ((a.h, b.h), (a.b, b.b)))
    share = 0.03 if in_catalogue else 0.08  # American tubes are drawn 7.5 % thicker than they are designed
    return outer and all(abs(p - q) <= max(0.0003, share * p) for p, q in ((a.tw, b.tw), (a.tf, b.tf)))
