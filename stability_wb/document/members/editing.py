"""Changing the section of members from outside the task panels."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..analysis import inputs
from ..objects import assign, create, kind_of
from ..targets import Target, targets_of

if TYPE_CHECKING:
    from ..reading import Reading


def set_section(analysis: Any, reading: "Reading", members: Iterable[str], section: str) -> None:
    """A hall's parameter changes if the members are all that it governs. Otherwise an input gives the section."""
    pieces = {reading.pieces[name].key: reading.pieces[name] for name in members}
    overridden = {
        piece.key
        for obj in inputs(analysis, "member")
        if obj.Section
        for target in targets_of(obj)
        for piece in reading.pieces_of(target)
    }
    for hall in filter(lambda obj: kind_of(obj) == "hall", analysis.Document.Objects):
        from ..hall import members_by_parameter

        for parameter, keys in members_by_parameter(hall).items():
            if keys <= pieces.keys() - overridden:
                assign(hall, **{parameter: section})
                pieces = {key: piece for key, piece in pieces.items() if key not in keys}
    if pieces:
        create("member", analysis, section, [Target(p.key, p.name) for p in pieces.values()], Section=section)
    analysis.Document.recompute()
