"""Physical elements as they were read, what to tell the user about them, and what a revision changed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..idealise import Bar
from ..solver.errors import listed

_WARNING = "Warning: "


@dataclass(frozen=True)
class Element:
    """The labels are what the file calls its section and material, and the keys of the mapping table."""

    guid: str
    name: str
    ifc_class: str
    bars: tuple[Bar, ...] = ()  # several if it is curved; none if its body was not read
    left_out: str | None = None  # the reason
    section_label: str = ""
    section_known: bool = True
    grade_label: str = ""
    grade_known: bool = True
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Revision:
    """GlobalIds."""

    added: tuple[str, ...]
    removed: tuple[str, ...]
    changed: tuple[str, ...]


def grouped_notes(remarks: Iterable[tuple[str, str]]) -> list[str]:
    """One sentence for each remark, from pairs of a remark and the name that it is about."""
    names = defaultdict(list)
    for remark, name in remarks:
        names[remark].append(name)
    return [
        f"{_WARNING * (_WARNING in remark)}{listed(dict.fromkeys(about), 3)}: {remark.replace(_WARNING, '')}."
        for remark, about in names.items()
    ]


def element_notes(elements: Iterable[Element]) -> list[str]:
    """What was assumed and left out."""
    elements = list(elements)
    assumed = [(remark, e.name) for e in elements if not e.left_out for remark in e.remarks]
    return grouped_notes(assumed + [(f"left out ({e.left_out})", e.name) for e in elements if e.left_out])


def compare_elements(old: Iterable[Element], new: Iterable[Element]) -> Revision:
    """Match the members of two issues of a file by GlobalId. A new name alone is no change."""
    before, after = (
        {e.guid: [replace(bar, name="") for bar in e.bars] for e in elements if not e.left_out}
        for elements in (old, new)
    )
    return Revision(
        added=tuple(guid for guid in after if guid not in before),
        removed=tuple(guid for guid in before if guid not in after),
        changed=tuple(guid for guid in after if guid in before and after[guid] != before[guid]),
    )
