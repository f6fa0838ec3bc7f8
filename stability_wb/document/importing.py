"""Bringing an IFC file or a model file into a document, and a revised one in its place."""

import json
import os
from pathlib import Path
from typing import Any

from .. import ifc
from ..ifc.units import Units
from ..language import in_english
from ..solver.errors import ModelError
from ..solver.model import load_model
from .analysis import active_analysis, analysis_of, create_analysis, inputs
from .entries import Inputs, plain_frame
from .generated import generate_inputs
from .members import files
from .members.library import Names
from .objects import add_hidden, assign, create
from .reading import Reading


def import_file(doc: Any, path: str | os.PathLike[str], view: str = "auto", into: Any = None) -> Any:
    """Make an analysis of an .ifc, .ifczip or .json file, and return the object that holds the file.

    With `into`, an earlier import, the file takes its place, and the user's inputs stay with the members of the same
    GlobalId or name. `view` is that of `ifc.Options`. Raises ModelError before anything is changed.
    """
    path = Path(path)
    if path.suffix.lower() == ".json":
        return _import_model(doc, path, load_model(path).to_dict(), into)
    warnings: list[str] = []
    file = ifc.open_ifc(path, warnings)
    if into is not None and view == "auto":
        view = "auto" if into.Joined else "physical"
    if view == "analysis" or (view == "auto" and ifc.has_analysis_view(file)):
        model = ifc.read_ifc(file, ifc.Options(view=view, defaults=False)).document
        return _import_model(doc, path, model | {"notes": warnings + model.get("notes", [])}, into)
    if not Units(file).length_is_stated:
        warnings.append("Warning: the file states no unit of length, so metres are assumed.")
    return _import_elements(doc, path, file, warnings, into)


def earlier_import(doc: Any, path: Path) -> Any:
    """The import in the active analysis of which `path` seems to be a revision, or None."""
    analysis = active_analysis(doc)
    found = inputs(analysis, "imported") if analysis else []
    if path.suffix.lower() == ".json" or not found:
        return next((obj for obj in found if Path(obj.File).name == path.name), None)
    guids = {str(product.GlobalId) for product in ifc.open_ifc(path).by_type("IfcProduct")}
    for obj in found:
        known = files.guids_of(obj)
        if 2 * len(known & guids) > len(known):
            return obj
    return None


def _import_elements(doc: Any, path: Path, file: Any, remarks: list[str], into: Any) -> Any:
    text = file.to_string().encode()
    elements = files.elements_in(text)
    if not any(element.bars for element in elements):
        raise ModelError(in_english("'{name}' has no members: nothing in it has the shape of a bar.", name=path.name))
    if into is not None and not into.Joined:
        revision = ifc.compare_elements(files.elements_of(into, frozenset()), elements)
        remarks.append(_revised(path, len(revision.added), len(revision.removed), len(revision.changed)))
    obj = _hold(doc, path, text, False, remarks, into)
    generate_inputs(obj, analysis_of(obj), [])
    return obj


def _import_model(doc: Any, path: Path, model: dict[str, Any], into: Any) -> Any:
    frame, remarks = plain_frame(model), []
    if into is not None and into.Joined:
        old, new = (_by_key(into, each) for each in (files.frame_of(into), frame))
        changed = sum(old[key] != new[key] for key in old.keys() & new.keys())
        remarks.append(_revised(path, len(new.keys() - old.keys()), len(old.keys() - new.keys()), changed))
    if lost := (model.get("analysis") or {}).get("figures", {}).keys() - (model.get("combinations") or {}).keys():
        text = in_english("Warning: figures are not taken over for generated combinations: {names}.")
        remarks.append(text.format(names=", ".join(sorted(lost))))
    obj = _hold(doc, path, json.dumps(frame).encode(), True, remarks, into)
    pieces = list(files.frame_pieces(obj, frame))
    made = Inputs(model, Reading(Names(None), pieces, frame, pieces={piece.name: piece for piece in pieces}))
    keys = generate_inputs(obj, analysis_of(obj), made.wanted())
    if into is None:
        assign(analysis_of(obj), **made.settings(keys))
    return obj


def _by_key(obj: Any, frame: dict[str, Any]) -> dict[str, Any]:
    """Each member with its nodes' places instead of their names."""
    return {
        piece.key: frame["members"][piece.name]
        | {"nodes": [frame["nodes"][n] for n in frame["members"][piece.name]["nodes"]]}
        for piece in files.frame_pieces(obj, frame)
    }


def _revised(path: Path, added: int, removed: int, changed: int) -> str:
    text = in_english("Revised from '{name}'. Members added: {added}, removed: {removed}, changed: {changed}.")
    return text.format(name=path.name, added=added, removed=removed, changed=changed)


def _hold(doc: Any, path: Path, data: bytes, joined: bool, remarks: list[str], into: Any) -> Any:
    """The document keeps a copy, so that it does not depend on the file staying where it is."""
    copy = Path(doc.getTempFileName("import"))
    copy.write_bytes(data)
    obj = into or create("imported", create_analysis(doc, []), path.name)
    if into is not None and into.Label == Path(into.File).name:
        obj.Label = path.name
    assign(obj, File=str(path.resolve()))
    obj.setEditorMode("File", ["ReadOnly"])
    add_hidden(obj, "App::PropertyBool", "Joined", joined)
    add_hidden(obj, "App::PropertyStringList", "Remarks", remarks)
    add_hidden(obj, "App::PropertyFileIncluded", "Data", (str(copy), f"{obj.Name}.{'json' if joined else 'ifc'}"))
    return obj
