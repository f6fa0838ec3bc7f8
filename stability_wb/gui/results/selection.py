"""Members of a result in FreeCAD's selection."""

from collections.abc import Collection
from typing import Any

import FreeCADGui

MOST_SELECTED = 50  # FreeCAD's selection is slow; beyond this, members are picked in the panel alone
_MEMBER = "Member"


def element_name(member: int) -> str:
    return f"{_MEMBER}{member + 1}"


def selected_members(obj: Any) -> list[int]:
    """The members that were picked in the picture of the results `obj`, or whose own objects are selected."""
    sources, selection = obj.Sources, FreeCADGui.Selection.getSelectionEx(obj.Document.Name)
    objects = {selected.ObjectName for selected in selection}
    elements = {name for selected in selection if selected.Object == obj for name in selected.SubElementNames}
    # Both at once come from a second click with Ctrl held, which takes a member out again.
    return [index for index, source in enumerate(sources) if (source in objects) != (element_name(index) in elements)]


def select_members(obj: Any, members: Collection[int]) -> None:
    """A member's own object is selected if it holds no others, so that modelling commands can act on it."""
    doc, sources, chosen = obj.Document, obj.Sources, set(members)
    shared = {source for index, source in enumerate(sources) if index not in chosen}
    FreeCADGui.Selection.clearSelection()
    for index in members if len(members) <= MOST_SELECTED else ():
        if sources[index] not in shared and (own := doc.getObject(sources[index])):
            FreeCADGui.Selection.addSelection(own)
        else:
            FreeCADGui.Selection.addSelection(obj, element_name(index))


def picked_in_picture(obj: Any) -> bool:
    selection = FreeCADGui.Selection.getSelectionEx(obj.Document.Name)
    return any(selected.Object == obj and selected.SubElementNames for selected in selection)
