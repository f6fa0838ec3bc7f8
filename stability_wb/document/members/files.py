"""Pieces from the files that imported models hold, and from NativeIFC projects."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from ... import ifc
from ...idealise import Idealised, LeftOut
from ...ifc.elements import Element
from ...ifc.files import toolkit
from ...language import in_english
from ...solver.errors import ModelError
from ..targets import key_of
from .piece import Piece


def holds_frame(imported: Any) -> bool:
    """Whether it holds a model that is already joined, and not physical elements."""
    return imported.Joined


def frame_of(imported: Any) -> dict[str, Any]:
    return json.loads(_data(imported))


def frame_pieces(imported: Any, frame: dict[str, Any]) -> Iterator[Piece]:
    owner, source = key_of(imported), imported.Name
    guids = Counter(entry.get("ifc_guid") for entry in frame["members"].values())
    for name, entry in frame["members"].items():
        guid = entry.get("ifc_guid")
        part = guid if guid and guids[guid] == 1 else name
        labels = {"section_label": entry["section"], "grade_label": entry["material"]}
        yield Piece(f"{owner}/{part}", name, source, (owner,), entry=entry, unseen=True, **labels)


def elements_of(obj: Any, taken_in: frozenset[str]) -> list[Element]:
    """Of an imported model, or of a NativeIFC project or document."""
    prefix = f"{owner_key(obj)}/"
    guids = frozenset(key.removeprefix(prefix).partition("/")[0] for key in taken_in if key.startswith(prefix))
    return elements_in(native_file(obj).to_string().encode() if is_native_project(obj) else _data(obj), guids)


def element_pieces(obj: Any, elements: list[Element]) -> Iterator[Piece]:
    owner = owner_key(obj)
    shown = _native_objects(obj) if is_native_project(obj) else {}
    for element in elements:
        key, twin = f"{owner}/{element.guid}", shown.get(element.guid)
        whole = Piece(
            key,
            element.name,
            twin.Name if twin else obj.Name,
            (owner, key, *_native_groups(twin)),
            left_out=element.left_out or "",
            section_label=element.section_label,
            section_known=element.section_known,
            grade_label=element.grade_label,
            grade_known=element.grade_known,
            element=key,
            unseen=twin is None,
            can_be_taken_in=bool(element.left_out),
        )
        remarks = [remark for remark in element.remarks if "is assumed" not in remark or element.grade_known]
        if not element.bars:
            yield whole
        for index, bar in enumerate(element.bars):
            part = f"{key}/{index} of {len(element.bars)}" if len(element.bars) > 1 else key
            assumed = not element.grade_known and bar.material_entry is None
            bar = replace(bar, material="") if assumed else bar
            yield replace(whole, key=part, name=bar.name, bar=bar, remarks=list(remarks))


def native_projects(doc: Any) -> list[Any]:
    """In NativeIFC's locked mode the document itself is the project."""
    return [obj for obj in (doc, *doc.findObjects("Part::Feature")) if is_native_project(obj)]


def is_native_project(obj: Any) -> bool:
    return hasattr(obj, "IfcFilePath")


def native_file(project: Any) -> Any:
    file = _open_file(project)
    return ifc.open_ifc(project.IfcFilePath) if file is None else file


def has_unsaved_edits(project: Any) -> bool:
    """Those of an earlier session, which the document still shows."""
    return getattr(project, "Modified", False) and _open_file(project) is None


def _open_file(project: Any) -> Any:
    return getattr(getattr(project, "Proxy", None), "ifcfile", None)


def owner_key(obj: Any) -> str:
    return key_of(obj) if hasattr(obj, "ID") else "NativeIFC"


def _native_objects(project: Any) -> dict[str, Any]:
    objects = getattr(project, "Document", project).findObjects("Part::Feature")
    return {obj.GlobalId: obj for obj in objects if hasattr(obj, "StepId") and hasattr(obj, "GlobalId")}


def _native_groups(obj: Any) -> Iterator[str]:
    while obj is not None:
        yield key_of(obj)
        obj = next((parent for parent in obj.InList if obj in getattr(parent, "Group", ())), None)


def _data(imported: Any) -> bytes:
    if not imported.Data:
        raise ModelError(in_english("'{name}' has lost its file. Import it again.", name=imported.Label))
    return Path(imported.Data).read_bytes()


def guids_of(imported: Any) -> set[str]:
    """Those of its members."""
    if holds_frame(imported):
        return {member["ifc_guid"] for member in frame_of(imported)["members"].values() if "ifc_guid" in member}
    return {element.guid for element in elements_of(imported, frozenset()) if not element.left_out}


def elements_in(text: bytes, taken_in: frozenset[str] = frozenset()) -> list[Element]:
    return _elements(text, taken_in)


def resting_nodes(imported: Any, joined: Idealised, pieces: Iterable[Piece]) -> list[str]:
    """The loose beam ends that rest on the walls and concrete of an imported file."""
    own = [piece for piece in pieces if piece.source == imported.Name and piece.left_out]
    left_out = [LeftOut(piece.name, piece.element.partition("/")[2], piece.left_out) for piece in own]
    return ifc.find_bearings(_file(_data(imported)), replace(joined, left_out=left_out))


@lru_cache(maxsize=2)
def _file(text: bytes) -> Any:
    return toolkit().file.from_string(text.decode())


@lru_cache(maxsize=4)
def _elements(text: bytes, taken_in: frozenset[str]) -> list[Element]:
    return ifc.read_elements(_file(text), ifc.Options(include=taken_in))
