"""What goes when an analysis, a load case, a hall or an imported model is deleted."""

from typing import Any

from .generated import recall
from .objects import kind_of
from .targets import object_of


def remove_contents(obj: Any) -> None:
    """Inputs and results in it, and whatever it generated. The user's own geometry stays."""
    doc, records = obj.Document, [*recall(obj, "inputs").values(), *recall(obj, "parts").values()]
    generated = [made for record in records if (made := object_of(doc, record["key"]))]
    names = [made.Name for made in generated] + _contents(obj)
    # Groups go last, and only once they are empty.
    for is_group in (False, True):
        for doomed in (doc.getObject(name) for name in reversed(names)):
            if doomed is not None and hasattr(doomed, "Group") == is_group and not getattr(doomed, "Group", None):
                doc.removeObject(doomed.Name)


def _contents(group: Any) -> list[str]:
    names = []
    for child in getattr(group, "Group", ()) if kind_of(group) != "hall" else ():
        if kind_of(child) != "hall" and (hasattr(child, "StabilityType") or child.TypeId == "App::DocumentObjectGroup"):
            names += [child.Name, *_contents(child)]
    return names
