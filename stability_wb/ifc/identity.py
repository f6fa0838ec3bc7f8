"""Names and identifiers that tell the entities of a file apart."""

import re
import zlib
from collections import Counter

from ..idealise.library import unused_name
from .files import Entity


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
