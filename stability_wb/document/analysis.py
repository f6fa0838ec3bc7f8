"""Analyses in a document, and the inputs that belong to them."""

from collections.abc import Iterable, Iterator
from typing import Any

from .objects import create, kind_of
from .targets import key_of, target

_active: dict[str, str] = {}


def create_analysis(doc: Any, objects: Iterable[Any] | None = None) -> Any:
    """An analysis of `objects`, or of whatever members the document holds now and later."""
    targets = [target(obj) for obj in objects or ()]
    analysis = create("analysis", doc, targets=targets, WholeDocument=objects is None)
    create("drawing", analysis)
    activate(analysis)
    return analysis


def analyses(doc: Any) -> list[Any]:
    groups = doc.findObjects("App::DocumentObjectGroup") if doc else []
    return [obj for obj in groups if kind_of(obj) == "analysis"]


def activate(analysis: Any) -> None:
    _active[analysis.Document.Name] = key_of(analysis)


def active_analysis(doc: Any) -> Any:
    """The analysis that was last made, edited or selected, or None."""
    found = analyses(doc)
    chosen = [analysis for analysis in found if key_of(analysis) == _active.get(doc.Name)]
    return (chosen or found or [None])[-1]


def analysis_of(obj: Any) -> Any:
    while obj is not None and kind_of(obj) != "analysis":
        obj = obj.getParentGroup()
    return obj


def inputs(group: Any, *kinds: str) -> list[Any]:
    """The inputs in an analysis or a load case, also those in folders, in the order of the tree."""
    return [obj for obj in contents(group) if (kind := kind_of(obj)) and (kind in kinds or not kinds)]


def contents(group: Any) -> Iterator[Any]:
    for obj in group.Group:
        yield obj
        if obj.isDerivedFrom("App::DocumentObjectGroup"):
            yield from contents(obj)
