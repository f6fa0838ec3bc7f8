"""Names for the model from those in the file, and the section that name and geometry together stand for."""

import re
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from ..idealise.library import unused_name
from ..solver.errors import ModelError
from ..solver.sections import Section, find_section
from .files import Entity
from .profiles import agree, named_sections

NO_SECTION = "no section"


def unique_names(entities: list[Entity], unnamed: str = "") -> list[str]:
    """A name that several share gets a tag made from the GlobalId, which a revision of the file keeps."""
    plain = [_short(str(entity.Name or "")) or unnamed or entity.is_a()[3:] for entity in entities]
    counts = Counter(plain)
    names: dict[str, None] = {}
    for entity, name in zip(entities, plain):
        tag = f" {zlib.crc32(str(entity.GlobalId).encode()) % 16**5:05x}" if counts[name] > 1 else ""
        names[unused_name(name + tag, names)] = None
    return list(names)


def identifiers(entities: list[Entity]) -> list[str]:
    """GlobalIds. Where a file repeats one, all but the last get a number, so that they can be told apart."""
    plain = [str(entity.GlobalId or f"#{entity.id()}") for entity in entities]
    left = Counter(plain)
    found = []
    for guid in plain:
        left[guid] -= 1
        found.append(f"{guid}#{left[guid]}" if left[guid] else guid)
    return found


def _short(name: str) -> str:
    """Revit's names are family:type:number, of which the last two say enough."""
    return " ".join(re.sub(r"^[^:]+:(.+):(\d+)$", r"\1 \2", name).split())[:60]


@dataclass(frozen=True)
class SectionChoice:
    section: Section
    label: str
    known: bool = True
    remark: str = ""


def choose_section(
    drawn: Section | None, in_catalogue: bool, stated: list[str], names: list[str], guid: str, table: Mapping[str, str]
) -> SectionChoice | None:
    """The user's choice, else a name that the geometry bears out, else the geometry.

    `stated` are texts that are meant to name the section, and `names` may do so.
    """
    named = named_sections([*stated, *names])
    fits = [(text, section) for text, section in named if drawn is None or agree(section, drawn, in_catalogue)]
    # Marks such as "R12" or "D629" read as rods, and contradict nothing.
    named = fits or [(text, s) for text, s in named if text in stated or s.shape and s.shape.kind != "round"]
    label = named[0][0] if named else stated[0] if stated else "" if drawn else NO_SECTION
    fitting = fits[0][1] if fits else None
    if drawn is not None and fitting is None:
        label = named[0][1].name if named else label  # one row for all spellings of it
        label = f"{label} ({drawn.name})" if label and label != drawn.name else drawn.name
    found = fitting or drawn
    if chosen := table.get(guid) or table.get(label) or found and table.get(found.name):
        try:
            return SectionChoice(find_section(chosen), label)
        except ModelError as error:
            raise ModelError(f"The mapping table's section for '{label}' cannot be used. {error}") from error
    if fitting is not None:
        return SectionChoice(fitting, label)
    if drawn is None:
        return None
    if named:
        remark = f"named {named[0][1].name} but drawn as {drawn.name}; the geometry is followed"
        return SectionChoice(drawn, label, False, remark)
    if in_catalogue or drawn.shape and drawn.shape.kind in ("round", "rectangle"):
        return SectionChoice(drawn, label)
    return SectionChoice(
        drawn, label, False, f"the section {label} is not in the catalogue; its constants are computed"
    )
