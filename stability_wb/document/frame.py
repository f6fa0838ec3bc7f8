"""From an analysis's objects to joined nodes and members."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..idealise import Bar, Idealised, idealise, node_at
from ..idealise.library import Library, unused_name
from ..language import in_english
from ..solver.errors import ModelError, listed
from ..solver.model import FORMAT
from .analysis import inputs
from .kinds import KINDS
from .members import choices, files
from .members.library import Names, section_from
from .members.piece import Piece
from .members.tree import Tree
from .objects import values_of
from .reading import SAME_NODE, Problem, Reading
from .targets import targets_of

_DEFAULTED = ("Material", "Tolerance", "Reach")
_last_joined: list[tuple[Any, Idealised, str]] = []


@contextmanager
def reporting(reading: Reading, obj: Any) -> Iterator[None]:
    """A faulty input becomes a problem of the reading, and the other inputs are still read."""
    try:
        yield
    except ModelError as error:
        reading.problems.append(Problem(f"'{obj.Label}': {error}", obj.Name, error.members))


def read_frame(analysis: Any, settings: Mapping[str, Any]) -> Reading:
    frames = [(obj, files.frame_of(obj)) for obj in inputs(analysis, "imported") if files.holds_frame(obj)]
    reading = Reading(Names(analysis, [frame for _, frame in frames]), [])
    document = reading.frame = {"format": FORMAT, "notes": [], "nodes": {}, "members": {}}
    document["notes"] += (remark for obj in inputs(analysis, "imported") for remark in obj.Remarks)
    for obj, frame in frames:
        reading.candidates += files.frame_pieces(obj, frame)
        _take_over(document, frame)
    reading.candidates += _bar_pieces(analysis, settings, reading)
    _name_uniquely(reading.candidates)
    with reporting(reading, analysis):
        choices.apply_mapping(reading.candidates, settings, reading.names, Library(document))
    _apply_choices(analysis, reading)
    used = [piece for piece in reading.candidates if not piece.left_out]
    settings = _usable(analysis, settings, reading)
    choices.assume_grades(used, settings["Material"], reading.names)
    document["members"] = {piece.name: piece.entry for piece in used if piece.entry is not None}
    if unknown := [p for p in used if p.entry and not p.section_known and p.entry["section"] == p.section_label]:
        text = in_english("The section {names} is unknown. Settle it in the mapping table of 'Analysis model'.")
        sections = listed(dict.fromkeys(piece.section_label for piece in unknown))
        reading.problems.append(Problem(text.format(names=sections), "", tuple(piece.name for piece in unknown)))
    if any(piece.left_out and piece.entry for piece in reading.candidates):
        kept = {node for member in document["members"].values() for node in member["nodes"]}
        document["nodes"] = {name: point for name, point in document["nodes"].items() if name in kept}
    document["notes"] += choices.notes_on(reading.candidates)
    _join(reading, [piece for piece in used if piece.bar is not None], settings)
    reading.pieces = {piece.name: piece for piece in used if not piece.left_out}
    return reading


def _usable(analysis: Any, settings: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    """With the default in place of a faulty setting, so that the model is still drawn while that is put right."""
    usable = dict(settings) | {name: KINDS["analysis"].field_named(name).default for name in _DEFAULTED}
    with reporting(reading, analysis):
        reading.names.material(settings["Material"] or usable["Material"])
        idealise([], settings["Tolerance"], settings["Reach"])
        usable |= {name: settings[name] for name in _DEFAULTED if settings[name] is not None}
    return usable


def _bar_pieces(analysis: Any, settings: Mapping[str, Any], reading: Reading) -> list[Piece]:
    doc, taken_in = analysis.Document, frozenset(settings["TakenIn"])
    scope = None
    if not settings["WholeDocument"]:
        # Whatever is given a section is meant to be a member.
        owners = (analysis, *inputs(analysis, "member"))
        scope = {target.key.partition("/")[0] for obj in owners for target in targets_of(obj)}
    pieces = list(Tree(doc).pieces(scope))
    for obj in inputs(analysis, "imported"):
        if not files.holds_frame(obj):
            with reporting(reading, obj):
                pieces += files.element_pieces(obj, files.elements_of(obj, taken_in))
    for project in files.native_projects(doc) if scope != set() else ():
        with reporting(reading, project):
            found = files.element_pieces(project, files.elements_of(project, taken_in))
            if files.has_unsaved_edits(project):
                text = in_english(
                    "Warning: '{name}' has edits that were not saved to its IFC file, which is what is read."
                )
                reading.frame["notes"].append(text.format(name=project.Label))
            pieces += (piece for piece in found if scope is None or not scope.isdisjoint(piece.groups))
    if scope is not None:
        present = {key for piece in pieces for key in piece.groups}
        if gone := [target.label for target in targets_of(analysis) if target.key not in present]:
            reading.frame["notes"].append(
                in_english("Warning: {names} is gone or holds no member.", names=listed(gone))
            )
    return pieces


def _name_uniquely(pieces: list[Piece]) -> None:
    taken: set[str] = set()
    for piece in pieces:
        printable = "".join(letter if letter.isprintable() else " " for letter in piece.name)
        piece.name = unused_name(printable if printable.strip() else piece.source, taken)
        taken.add(piece.name)


def _apply_choices(analysis: Any, reading: Reading) -> None:
    for obj in inputs(analysis, "member"):
        pieces = {piece.key: piece for target in targets_of(obj) for piece in reading.pieces_of(target)}
        with reporting(reading, obj):
            choices.apply_choice(pieces.values(), values_of(obj), reading.names, Library(reading.frame))
    for obj in inputs(analysis, "hinge"):
        for piece in (piece for target in targets_of(obj) for piece in reading.pieces_of(target)):
            if piece.bar is not None:  # an empty list keeps the joining from proposing hinges of its own
                piece.bar = replace(piece.bar, member={**piece.bar.member, "release_start": []})


def _join(reading: Reading, pieces: list[Piece], settings: Mapping[str, Any]) -> None:
    bars = [p.bar if p.bar.name == p.name else replace(p.bar, name=p.name) for p in pieces if p.bar is not None]
    joined, document = _joined(bars, settings["Tolerance"], settings["Reach"], settings["ProposeHinges"])
    reasons = {item.name: item.reason for item in joined.left_out}
    for piece in pieces:
        piece.left_out = reasons.get(piece.name, "")
    shared = {}
    for end in joined.loose_ends if reading.frame["members"] else ():
        if node := node_at(reading.frame, end.point, SAME_NODE):
            shared[end.node] = node
    _take_over(reading.frame, document, shared)
    reading.frame["members"] |= document["members"]
    reading.changes = joined.changes
    reading.loose_ends = [end for end in joined.loose_ends if end.node not in shared]


def _joined(bars: list[Bar], *options: Any) -> tuple[Idealised, dict[str, Any]]:
    """Editing a load does not join the members again."""
    if not _last_joined or _last_joined[0][0] != (bars, options):
        joined = idealise(bars, *options)
        _last_joined[:] = [((bars, options), joined, json.dumps(joined.document))]
    _, joined, text = _last_joined[0]
    return joined, json.loads(text)


def _take_over(document: dict[str, Any], part: dict[str, Any], shared: Mapping[str, str] | None = None) -> None:
    """Add a part's notes, nodes, sections and materials, and make its members use the names that these get."""
    document["notes"] += part.get("notes", [])
    nodes = dict(shared or {})
    for name, point in part["nodes"].items():
        if name not in nodes:
            nodes[name] = unused_name(name, document["nodes"])
            document["nodes"][nodes[name]] = point
    renamed: dict[str, dict[str, str]] = {"sections": {}, "materials": {}}
    for table, names in renamed.items():
        for name, entry in part.get(table, {}).items():
            known = document.setdefault(table, {})
            names[name] = name if known.get(name, entry) == entry else unused_name(name, known)
            known[names[name]] = entry
    for member in part["members"].values():
        member["nodes"] = [nodes[name] for name in member["nodes"]]
        for key, table in (("section", "sections"), ("section_end", "sections"), ("material", "materials")):
            if key in member:
                member[key] = renamed[table].get(member[key], member[key])


def member_section(document: Mapping[str, Any], member: str, key: str = "section") -> Any:
    name = document["members"][member].get(key) or document["members"][member]["section"]
    return _section(name, json.dumps(document.get("sections", {}).get(name)))


@lru_cache(maxsize=1024)
def _section(name: str, entry: str) -> Any:
    return section_from(name, json.loads(entry))
