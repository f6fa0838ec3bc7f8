from dataclasses import dataclass, field
from typing import Any

from ...idealise import Bar
from ...language import in_english

NO_SECTION = in_english("it has no section")


@dataclass
class Piece:
    """One candidate for a member: a bar still to be joined, or an entry of a model that came joined."""

    key: str
    name: str
    source: str  # the document object's name
    groups: tuple[str, ...] = ()  # the keys of all that it is part of
    bar: Bar | None = None
    entry: dict[str, Any] | None = None
    left_out: str = ""  # the reason
    is_line: bool = False  # a member once it is given a section
    quiet: bool = False  # not worth listing while it is left out
    section_label: str = ""  # what the source says, for the mapping table
    section_known: bool = True
    grade_label: str = ""
    grade_known: bool = True
    remarks: list[str] = field(default_factory=list)
    element: str = ""  # the key of the curved element that it is a part of
    unseen: bool = False  # the document shows no body for it
    drawn_as: str = ""  # its own section, once the user has given it another
    can_be_taken_in: bool = False

    @property
    def element_key(self) -> str:
        return self.element or self.key
