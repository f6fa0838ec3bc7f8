"""A file's structural analysis view as a model."""

from collections import Counter
from typing import Any

from ..idealise import Idealised, LeftOut, LooseEnd
from ..idealise.records import as_point
from ..solver.errors import ModelError, listed
from ..solver.model.model import FORMAT
from .elements import grouped_notes
from .files import Entity, File, instances, optional
from .identity import unique_names
from .options import Options
from .ownership import is_ours
from .stored_model import OUTDATED, is_outdated, stored_document
from .view_cases import Cases
from .view_frame import Frame
from .view_links import drop_duplicates, drop_unused_nodes, join_nodes_on_members, link_floating_parts

_UNUSED = ("IfcStructuralSurfaceMember", "IfcStructuralSurfaceConnection", "IfcStructuralCurveConnection")


class NoUsableView(ModelError):
    """The physical elements may still be of use."""


def holds_our_view(file: File) -> bool:
    return any(map(is_ours, instances(file, "IfcStructuralCurveMember")))


def read_analysis_view(file: File, options: Options) -> Idealised:
    """Where the file holds our own analysis model beside another program's, ours is read."""
    ours = holds_our_view(file)
    notes = ["The model is the file's structural analysis view, not its physical elements."]
    if ours:
        document, warning = stored_document(file)
        if document is not None and not (options.sections or options.grades or options.exclude):
            stored_notes = document.get("notes")
            notes = [note for note in stored_notes if note != OUTDATED] if isinstance(stored_notes, list) else []
            return Idealised(document | {"notes": [OUTDATED] * is_outdated(file) + notes})
        notes.append(warning)
    document = {"format": FORMAT, "notes": notes, "nodes": {}, "members": {}}
    foreign = _other_models(file, notes) if not ours else set()

    def items(ifc_class: str) -> list[Entity]:
        return [item for item in instances(file, ifc_class) if is_ours(item) == ours and item.id() not in foreign]

    frame = Frame(file, document, options)
    frame.add_connections(items("IfcStructuralPointConnection"))
    members = items("IfcStructuralCurveMember")
    frame.add_members([member for member in members if not member.IsDecomposedBy])
    if not document["members"]:
        cause = frame.left_out[0].reason if frame.left_out else "all are made of parts"
        raise NoUsableView(f"The structural analysis view has no usable members ({cause.removeprefix('Warning: ')}).")
    changes = drop_duplicates(frame, members)
    join_nodes_on_members(frame)
    changes += link_floating_parts(frame, options.tolerance)
    Cases(frame).add(items("IfcStructuralLoadGroup"), items("IfcStructuralAction"))
    drop_unused_nodes(frame)
    if items("IfcStructuralAction") and not frame.units.force_is_stated and not ours:
        notes.append("Warning: the file states no unit of force, so newtons are assumed.")
    for ifc_class in _UNUSED:
        unused = [item for item in items(ifc_class) if not _is_bedding(item, frame)]
        names = unique_names(unused)
        frame.left_out += [LeftOut(name, item.GlobalId, f"an {ifc_class}") for item, name in zip(unused, names)]
        if unused:
            notes.append(f"Warning: each {ifc_class} is left out, with its stiffness and weight: {listed(names)}.")
    notes += grouped_notes(frame.remarks)
    return Idealised(document, changes, _loose_ends(document), frame.left_out)


def _other_models(file: File, notes: list[str]) -> set[int]:
    """The items that belong only to analysis models other than the largest."""
    contents = {}
    for model in instances(file, "IfcStructuralAnalysisModel"):
        links = model.IsGroupedBy if isinstance(model.IsGroupedBy, tuple) else filter(None, [model.IsGroupedBy])
        contents[model] = {i.id() for link in links for i in link.RelatedObjects if i.is_a("IfcStructuralItem")}
    models = sorted(contents, key=lambda model: -len(contents[model]))
    others = set().union(*(contents[model] - contents[models[0]] for model in models[1:]))
    if others:
        notes.append(f"Warning: the file has {len(models)} analysis models. The largest, '{models[0].Name}', is read.")
    return others


def _is_bedding(item: Entity, frame: Frame) -> bool:
    links = optional(item, "ConnectsStructuralMembers") or ()
    return bool(links and item.AppliedCondition) and all(
        link.RelatingStructuralMember.id() in frame.pieces_of for link in links
    )


def _loose_ends(document: dict[str, Any]) -> list[LooseEnd]:
    users = Counter(node for member in document["members"].values() for node in member["nodes"])
    return [
        LooseEnd(name, node, as_point(document["nodes"][node]))
        for name, member in document["members"].items()
        for node in (member["nodes"][0], member["nodes"][-1])
        if users[node] == 1 and node not in document.get("supports", {})
    ]
