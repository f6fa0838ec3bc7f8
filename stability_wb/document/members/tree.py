"""Walking a document's tree to every placed shape, each once."""

from collections.abc import Iterator
from typing import Any

import Part

from ..targets import key_of
from .hints import original_of
from .piece import Piece
from .shapes import Placed, pieces_of

# An object in one of these properties is raw material of the object that has the property.
_INGREDIENTS = (
    *("Base", "Tool", "Profile", "Shapes", "Links", "Sections", "Spine", "PathObject", "PointObject"),
    *("Subtractions", "Axis", "TrimmedBody", "baseObject", "Target", "BaseFeature"),
)
_CUT_FROM = ("TrimmedBody", "baseObject")


class Tree:
    def __init__(self, doc: Any) -> None:
        self._objects = doc.Objects
        self._parents: dict[str, list[Any]] = {}
        self._consumed: set[str] = set()
        self._ancestors: dict[str, tuple[Any, ...]] = {}
        for obj in self._objects:
            self._index(obj)

    def groups(self, obj: Any) -> tuple[str, ...]:
        return tuple(key_of(group) for group in self._ancestors_of(obj))

    def pieces(self, scope: set[str] | None) -> Iterator[Piece]:
        """Of the objects that are, or are in, one of `scope`; or of all."""
        for obj in self._objects:
            is_link = obj.isDerivedFrom("App::Link") or obj.isDerivedFrom("App::LinkGroup")
            if not is_link and (not obj.isDerivedFrom("Part::Feature") or _is_not_a_body(obj)):
                continue
            ancestors, key = self._ancestors_of(obj), key_of(obj)
            groups = tuple(key_of(group) for group in ancestors) + _cut_from(obj)
            if scope is not None and key not in scope and scope.isdisjoint(groups):
                continue
            consumed = any(item.Name in self._consumed for item in (obj, *ancestors)) and key not in (scope or ())
            holders = [group for group in ancestors if group.hasExtension("App::GeoFeatureGroupExtension")]
            container = holders[0].getGlobalPlacement() if holders else None
            placed = Placed(obj, None if is_link else obj.Shape, container, key, obj.Label, obj.Name, groups, consumed)
            for leaf in self._linked(placed, "", placed) if is_link else [placed]:
                yield from pieces_of(leaf)

    def _index(self, obj: Any) -> None:
        if obj.isDerivedFrom("App::LinkGroup"):
            self._consumed.update(child.Name for child in obj.ElementList)
        elif not obj.isDerivedFrom("App::Link"):
            children = getattr(obj, "Group", None)
            for child in children if isinstance(children, list) else ():
                self._parents.setdefault(child.Name, []).append(obj)
                if obj.TypeId == "PartDesign::Body":
                    self._consumed.add(child.Name)
            if obj.isDerivedFrom("Part::Feature"):
                for name in _INGREDIENTS:
                    if value := getattr(obj, name, None):
                        self._consumed.update(_names(value))

    def _ancestors_of(self, obj: Any) -> tuple[Any, ...]:
        """The nearest first."""
        if obj.Name not in self._ancestors:
            self._ancestors[obj.Name] = ()
            parents = self._parents.get(obj.Name, ())
            self._ancestors[obj.Name] = (*parents, *(item for group in parents for item in self._ancestors_of(group)))
        return self._ancestors[obj.Name]

    def _linked(self, link: Placed, path: str, reached: Placed) -> Iterator[Placed]:
        obj = link.obj.getSubObject(path, 1) if path else link.obj
        source = obj.getLinkedObject()
        steps = () if source.isDerivedFrom("Part::Feature") and not _is_array(obj) else obj.getSubObjects()
        if not steps:
            shape = Part.getShape(link.obj, path)
            key, name, groups = reached.key, reached.name, reached.groups
            yield Placed(source, shape, link.container, key, name, link.source, groups, link.consumed)
        for number, step in enumerate(steps):
            child = link.obj.getSubObject(path + step, 1)
            if _is_array(obj):
                part, label = str(number), str(number + 1)
            elif child is None or (child.Name in self._consumed and not obj.isDerivedFrom("App::LinkGroup")):
                continue
            elif any(f"{folder.Name}." in steps for folder in self._parents.get(child.Name, ())):
                continue  # an App::Part lists what is in its folders twice
            else:
                part, label = key_of(child), child.Label
            groups = (*reached.groups, reached.key)
            deeper = Placed(child, None, None, f"{reached.key}/{part}", f"{reached.name}.{label}", link.source, groups)
            yield from self._linked(link, path + step, deeper)


def _is_array(obj: Any) -> bool:
    return obj.isDerivedFrom("App::Link") and obj.ElementCount > 0


def _is_not_a_body(obj: Any) -> bool:
    """Datums, axis systems, sites, and NativeIFC's objects, whose file is read instead."""
    kind = getattr(getattr(obj, "Proxy", None), "Type", "")
    return obj.isDerivedFrom("Part::Datum") or kind in ("Axis", "Grid", "Site", "Space") or hasattr(obj, "StepId")


def _cut_from(obj: Any) -> tuple[str, ...]:
    """A trimmed member answers to its original's key, so that trimming it loses no load."""
    original = obj.Base if obj.TypeId == "Part::Cut" else original_of(obj, _CUT_FROM)
    return () if original is None else (key_of(original), *_cut_from(original))


def _names(value: Any) -> Iterator[str]:
    if isinstance(value, list | tuple):
        for item in value:
            yield from _names(item)
    elif hasattr(value, "InList"):
        yield value.Name
