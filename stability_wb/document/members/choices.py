"""The user's word on pieces: the mapping table, what is taken back in, and sections and materials given to them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...idealise import Bar
from ...idealise.library import Library
from ...idealise.records import as_point
from ...language import in_english
from ...solver.errors import listed
from ...solver.model import member_axes
from .library import Names
from .piece import NO_SECTION, Piece


def apply_mapping(pieces: Iterable[Piece], settings: Mapping[str, Any], names: Names, library: Library) -> None:
    """`library` takes the sections and materials of members that came joined."""
    taken_in, sections, grades = set(settings["TakenIn"]), settings["SectionMap"], settings["GradeMap"]
    for piece in pieces:
        if piece.entry is not None:
            piece.section_known = names.has_section(piece.section_label)
            if piece.section_label in sections:
                piece.entry["section"] = library.section(names.section(sections[piece.section_label]))
            if grade := grades.get(piece.grade_label):
                piece.entry["material"] = library.material(grade, names.material(grade))
        if piece.bar is None:
            continue
        if piece.left_out and not piece.is_line and not taken_in.isdisjoint((piece.key, *piece.groups)):
            piece.left_out = ""
        if piece.section_label in sections:
            _give_section(piece, names.section(sections[piece.section_label]), None)
        if grade := grades.get(grade_row(piece)):
            _give_material(piece, grade, names.material(grade))


def grade_row(piece: Piece) -> str:
    """The piece's row in the mapping table."""
    return piece.grade_label or "-"


def apply_choice(pieces: Iterable[Piece], values: Mapping[str, Any], names: Names, library: Library) -> None:
    """An input of the kind "member". `library` takes the sections of members that came joined."""
    section, taper = (names.section(values[key]) if values[key] else None for key in ("Section", "SectionEnd"))
    material, behaviour = values["Material"], values["Behaviour"]
    material_entry = names.material(material) if material else None
    keys = {"tension_only": behaviour == "tension_only"} if behaviour in ("beam", "tension_only") else {}
    for piece in pieces:
        if piece.entry is not None:
            given = (("section", section), ("section_end", taper))
            piece.entry |= keys | {key: library.section(value) for key, value in given if value is not None}
            if material:
                piece.entry["material"] = library.material(material, material_entry)
            if values["Roll"]:
                piece.entry["roll"] = piece.entry.get("roll", 0.0) + values["Roll"]
        elif piece.bar is not None:
            if section is not None:
                _give_section(piece, section, taper)
                if piece.left_out == NO_SECTION:
                    piece.left_out = ""
            elif taper is not None:
                piece.bar = replace(piece.bar, section_end=taper)
            if material:
                _give_material(piece, material, material_entry)
            piece.bar = _turned(replace(piece.bar, member={**piece.bar.member, **keys}), values["Roll"])
        if behaviour == "left_out":
            piece.left_out, piece.quiet = in_english("by your choice"), False


def assume_grades(pieces: Iterable[Piece], grade: str, names: Names) -> None:
    entry = names.material(grade)
    for piece in pieces:
        if piece.bar is not None and not piece.bar.material:
            piece.bar = replace(piece.bar, material=grade, material_entry=entry)
            stated = in_english("the material '{name}' names no known grade", name=piece.grade_label)
            cause = stated if piece.grade_label else in_english("no material is stated")
            piece.remarks.append(in_english("{cause}, so {grade} is assumed", cause=cause, grade=grade))


def notes_on(pieces: Iterable[Piece]) -> list[str]:
    remarks, reasons = defaultdict(list), defaultdict(list)
    for piece in pieces:
        if not piece.left_out:
            for remark in (*piece.remarks, *_departure(piece)):
                remarks[remark].append(piece.name)
        elif not piece.quiet:
            reasons[piece.left_out].append(piece.name)
    return [
        *(f"{listed(names, 3)}: {remark}." for remark, names in remarks.items()),
        *(
            in_english("Left out ({reason}): {names}.", reason=why, names=listed(names, 3))
            for why, names in reasons.items()
        ),
    ]


def _departure(piece: Piece) -> list[str]:
    if piece.bar is None or piece.is_line or piece.drawn_as in ("", piece.bar.section.name):
        return []
    return [in_english("drawn as {drawn} but analysed as {given}", drawn=piece.drawn_as, given=piece.bar.section.name)]


def _give_section(piece: Piece, section: Any, taper: Any) -> None:
    assert piece.bar is not None
    piece.drawn_as = piece.drawn_as or piece.bar.section.name
    piece.bar = replace(piece.bar, section=section, section_end=taper)
    if not piece.section_known:
        piece.remarks = [remark for remark in piece.remarks if "geometry" not in remark and "catalogue" not in remark]
    piece.section_known = True


def _give_material(piece: Piece, name: str, entry: dict[str, Any] | None) -> None:
    assert piece.bar is not None
    piece.bar, piece.grade_known = replace(piece.bar, material=name, material_entry=entry), True


def _turned(bar: Bar, degrees: float) -> Bar:
    if not degrees:
        return bar
    x, _, z = member_axes(np.subtract(bar.end, bar.start), 0.0)
    z, angle = z if bar.z_axis is None else np.array(bar.z_axis), math.radians(degrees)
    return replace(bar, z_axis=as_point(math.cos(angle) * z + math.sin(angle) * np.cross(x, z)))
