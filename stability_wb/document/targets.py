"""What an input acts on.

Targets are keys, not FreeCAD links: a link vanishes with its object, and a load must not vanish unnoticed.
"""

import json
from collections.abc import Iterable
from typing import Any, NamedTuple


class Target(NamedTuple):
    key: str  # of a member, or of an object or group, which stands for all the members in it
    label: str  # to name it by when it is gone
    place: str | float = ""  # for nodes: "start", "end", "lowest", a fraction of the length, or a crossing member's key


def key_of(obj: Any) -> str:
    # FreeCAD gives a deleted object's name to the next new one, but never its ID.
    return f"{obj.Name}#{obj.ID}"


def object_of(doc: Any, key: str) -> Any:
    obj = doc.getObject(key.partition("#")[0])
    return obj if obj is not None and key_of(obj) == key else None


def target(obj: Any, place: str | float = "") -> Target:
    return Target(key_of(obj), obj.Label, place)


def targets_of(obj: Any) -> list[Target]:
    return [Target(*item) for item in json.loads(f"[{','.join(obj.Targets)}]")]


def set_targets(obj: Any, targets: Iterable[Target]) -> None:
    obj.Targets = [json.dumps(item) for item in dict.fromkeys(targets)]
