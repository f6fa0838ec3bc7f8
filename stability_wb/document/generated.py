"""Objects that a hall or an imported file made, and makes again without undoing the user's edits."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .fields import Factors, Reference
from .kinds import KINDS
from .objects import add_hidden, assign, create, exact_labels
from .targets import Target, key_of, object_of, set_targets, targets_of


@dataclass(frozen=True)
class Wanted:
    """An input. Its `case`, and its values that refer to other inputs, name them by their `id`."""

    id: str
    kind: str
    label: str
    values: Mapping[str, Any] = field(default_factory=dict)
    targets: Iterable[Target] = ()
    case: str = ""
    hidden: bool = False  # its symbols would crowd the view


def recall(owner: Any, topic: str) -> dict[str, Any]:
    return json.loads(getattr(owner, "Generated", {}).get(topic, "{}"))


def remember(owner: Any, topic: str, record: Mapping[str, Any]) -> None:
    add_hidden(owner, "App::PropertyMap", "Generated", getattr(owner, "Generated", {}) | {topic: json.dumps(record)})


def generate_inputs(owner: Any, analysis: Any, wanted: Iterable[Wanted]) -> dict[str, str]:
    """Only what differs from the last time is written, and what the user deleted stays deleted. Returns keys by id."""
    doc, before = owner.Document, recall(owner, "inputs")
    records: dict[str, dict[str, Any]] = {}
    keys: dict[str, str] = {}
    with exact_labels():
        for item in wanted:
            values, targets = _with_keys(item, keys), list(item.targets)
            if item.id in before:
                keys[item.id] = before[item.id]["key"]
                if obj := object_of(doc, keys[item.id]):
                    _update(obj, before[item.id], values, targets)
            elif parent := object_of(doc, keys.get(item.case, "")) if item.case else analysis:
                obj = create(item.kind, parent, item.label, targets, **values)
                keys[item.id], obj.Visibility = key_of(obj), not item.hidden
            else:
                continue
            records[item.id] = {"key": keys[item.id], "values": values, "targets": targets}
    for old in reversed(before):
        obj = object_of(doc, before[old]["key"])
        # A load case that is no longer wanted stays while it holds the user's own loads.
        if old not in records and obj is not None and not getattr(obj, "Group", None):
            doc.removeObject(obj.Name)
        elif old not in records and obj is not None:
            records[old] = before[old]
    remember(owner, "inputs", records)
    return keys


def _with_keys(item: Wanted, keys: Mapping[str, str]) -> dict[str, Any]:
    values = dict(item.values)
    for name, value in item.values.items():
        described = KINDS[item.kind].field_named(name)
        if isinstance(described, Factors):
            values[name] = {keys[other]: factor for other, factor in value.items() if other in keys}
        elif isinstance(described, Reference):
            values[name] = keys.get(value)
    return values


def _update(obj: Any, record: Mapping[str, Any], values: Mapping[str, Any], targets: list[Target]) -> None:
    assign(obj, **{name: value for name, value in values.items() if record["values"].get(name) != value})
    old = [Target(*target) for target in record["targets"]]
    if old != targets:
        current = {(target.key, target.place): target for target in targets_of(obj)}
        earlier = {(target.key, target.place) for target in old}
        added = [target for where, target in current.items() if where not in earlier]
        removed = earlier - current.keys()
        set_targets(obj, [target for target in targets if (target.key, target.place) not in removed] + added)
