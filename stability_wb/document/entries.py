"""From the entries of a model file back to inputs that the user can edit."""

import json
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ..idealise.library import unused_name
from ..language import tr
from ..solver.model import DOFS, units
from .fields import Choice, Choices, Either, Field, Quantity, Rows, Stiffness, Vector
from .generated import Wanted
from .kinds import KINDS
from .reading import Reading
from .targets import Target

Entry = Mapping[str, Any]
_MEMBER_KEYS = ("release_start", "release_end", "spring_start", "spring_end", "bedding", "restraints")


def plain_frame(model: Entry) -> dict[str, Any]:
    """The nodes, members, sections and materials of a model file, with bare numbers where the reader computes."""
    frame = {key: model[key] for key in ("notes", "sections", "materials") if model.get(key)}
    frame["nodes"] = {name: _numbers(point, units.LENGTH) for name, point in (model.get("nodes") or {}).items()}
    frame["members"] = {}
    for name, entry in (model.get("members") or {}).items():
        member = frame["members"][name] = {k: v for k, v in entry.items() if k not in _MEMBER_KEYS and v is not None}
        for key in member.keys() & {"offset_start", "offset_end"}:
            member[key] = _numbers(member[key], units.LENGTH)
        if "roll" in member:
            member["roll"] = _number(member["roll"], units.DEGREES)
    return frame


def values_from(kind: str, entry: Entry) -> dict[str, Any]:
    """The inverse of `Kind.entry`, for the keys that a valid entry has."""
    values = {}
    for field in KINDS[kind].fields:
        value: Any = entry
        for step in field.key.split(".") if field.key else ():
            value = (value or {}).get(step)
        if field.key and (value is not None or isinstance(field, Stiffness)):
            values[field.name] = _value(field, value)
    return values


def _value(field: Field, value: Any) -> Any:
    if isinstance(field, Rows):
        parts = {part.key: part for part in field.parts}
        return [{key: _value(parts[key], size) for key, size in item.items() if size is not None} for item in value]
    if isinstance(field, Choices):
        return [_option(item, field.options) for item in value]
    if isinstance(field, Choice | Either) and isinstance(value, str) and value.strip()[:1].isalpha():
        return _option(value, field.options)
    if isinstance(field, Vector):
        return _numbers(value, getattr(units, field.unit.dimension))
    if isinstance(field, Quantity | Either) and isinstance(value, str):
        return _number(value, getattr(units, field.unit.dimension))
    return value


def _option(word: str, options: Iterable[str]) -> str:
    return next(option for option in options if option.lower() == word.strip().lower().replace("center", "centre"))


def _number(value: Any, dimension: units.Dimension) -> float:
    return units.parse_quantity(value, dimension) if isinstance(value, str) else value


def _numbers(values: Iterable[Any], dimension: units.Dimension) -> list[float]:
    return [_number(value, dimension) for value in values]


class Inputs:
    """Equal entries share one input. `reading` holds the model's own frame and nothing else."""

    def __init__(self, model: Entry, reading: Reading) -> None:
        self._model, self._reading = model, reading
        self._analysis = model.get("analysis") or {}

    def wanted(self) -> list[Wanted]:
        return [*self._structure(), *self._loads(), *self._figures(), *self._combinations(), *self._plates()]

    def settings(self, keys: Mapping[str, str]) -> dict[str, Any]:
        """The values of the analysis. `keys` are those of the inputs, by their ids."""
        if not isinstance(self._analysis.get("imperfections"), list):
            return values_from("analysis", self._model)
        model = {**self._model, "analysis": {**self._analysis, "imperfections": "figure"}}
        return values_from("analysis", model) | {"Figure": keys["figure"]}

    def _table(self, key: str) -> Iterable[tuple[str, Any]]:
        return (self._model.get(key) or {}).items()

    def _member(self, name: str) -> Target:
        return Target(self._reading.pieces[name].key, name)

    def _shared(self, kind: str, items: Iterable[tuple[str, Entry]], case: str = "") -> Iterator[Wanted]:
        """`items` are members or nodes with their values. One that is listed twice gets a second input."""
        find: Callable[[str], Target] = self._reading.node_target if KINDS[kind].acts_on == "nodes" else self._member
        groups: dict[str, list[dict[str, None]]] = defaultdict(list)
        for item, values in items:
            alike = groups[json.dumps(values, sort_keys=True)]
            if all(item in group for group in alike):
                alike.append({})
            next(group for group in alike if item not in group)[item] = None
        labels: set[str] = set()
        for text, alike in groups.items():
            for number, group in enumerate(alike):
                more = f" +{len(group) - 1}" if len(group) > 1 else ""
                label = unused_name(f"{tr(KINDS[kind].label)} {next(iter(group))}{more}", labels)
                labels.add(label)
                name = f"{case} {kind} {zlib.crc32(text.encode())} {number}"
                yield Wanted(name, kind, label, json.loads(text), [find(item) for item in group], case)

    def _structure(self) -> Iterator[Wanted]:
        for kind, key in (("support", "supports"), ("corner", "corners")):
            yield from self._shared(kind, ((node, values_from(kind, entry)) for node, entry in self._table(key)))
        members = self._table("members")
        yield from self._shared("hinge", ((name, joint) for name, entry in members for joint in _joints(entry)))
        for kind, key in (("bedding", "bedding"), ("restraint", "restraints")):
            found = ((name, entry.get(key) or []) for name, entry in members)
            items = ((name, item) for name, given in found for item in (given if isinstance(given, list) else [given]))
            yield from self._shared(kind, ((name, values_from(kind, item)) for name, item in items))

    def _loads(self) -> Iterator[Wanted]:
        for name, case in self._table("load_cases"):
            loads, by_kind = case.get("loads") or [], defaultdict(list)
            weight = {"SelfWeight": any(load.get("self_weight") for load in loads)}
            yield Wanted(f"case {name}", "load_case", name, values_from("load_case", case) | weight)
            for load in (load for load in loads if "self_weight" not in load):
                kind = _load_kind(load)
                values = values_from(kind, load) | ({"Trapezoid": True} if load.get("q_end") else {})
                by_kind[kind].append((load.get("node") or load["member"], values))
            for kind, items in by_kind.items():
                yield from self._shared(kind, items, f"case {name}")

    def _figures(self) -> Iterator[Wanted]:
        for name, entry in self._table("imperfections"):
            yield self._imperfection(f"imperfection {name}", name, entry)
        for name, signs in self._table("figures"):
            yield Wanted(
                f"figure {name}", "figure", name, {"Signs": {f"imperfection {k}": v for k, v in signs.items()}}
            )
        if isinstance(listed := self._analysis.get("imperfections"), list):
            for number, entry in enumerate(listed, 1):
                yield self._imperfection(f"listed {number}", f"{tr('Imperfection')} {number}", entry)
            signs = {f"listed {number + 1}": 1 for number in range(len(listed))}
            yield Wanted("figure", "figure", tr("Imperfection figure"), {"Signs": signs})

    def _imperfection(self, name: str, label: str, entry: Entry) -> Wanted:
        form = (entry.get("kind") or ("given_sway" if entry.get("sway") else "given_bow")).strip().lower()
        values = values_from("imperfection", entry) | {"Form": form}
        return Wanted(name, "imperfection", label, values, [self._member(member) for member in entry["members"]])

    def _combinations(self) -> Iterator[Wanted]:
        figures = self._analysis.get("figures") or {}
        for name, given in self._table("combinations"):
            factors = {f"case {case}": _number(factor, units.NUMBER) for case, factor in given.items()}
            figure = f"figure {figures[name]}" if name in figures else None
            yield Wanted(f"combination {name}", "combination", name, {"Factors": factors, "Figure": figure})

    def _plates(self) -> Iterator[Wanted]:
        for name, entry in self._table("plates"):
            if "member" in entry:
                rows = [{"x": x} for x in _numbers(entry.get("transverse_stiffeners") or (), units.LENGTH)]
                values = values_from("member_panel", entry) | {"Transverse": rows}
                yield Wanted(f"panel {name}", "member_panel", name, values, [self._member(entry["member"])])
                continue
            values = values_from("plate", entry)
            for key, stem, default in (("sigma_x", "Sigma", 0.0), ("edges", "Edge", "hinged")):
                given = entry.get(key) or default
                for number, value in enumerate(given if isinstance(given, list) else [given] * 2, 1):
                    values[f"{stem}{number}"] = _value(KINDS["plate"].field_named(f"{stem}{number}"), value)
            yield Wanted(f"plate {name}", "plate", name, values)
        if part := self._analysis.get("part"):
            yield Wanted("part", "submodel", tr("Frame taken alone"), {}, [self._member(name) for name in part])


def _joints(member: Entry) -> list[dict[str, Any]]:
    ends = {}
    for side in ("start", "end"):
        released = {dof.strip().lower(): False for dof in member.get(f"release_{side}") or ()}
        if given := released | (member.get(f"spring_{side}") or {}):
            ends[side] = values_from("hinge", dict.fromkeys(DOFS, True) | given)
    if len(ends) == 2 and ends["start"] == ends["end"]:
        ends = {"both": ends["start"]}
    return [values | {"Ends": side} for side, values in ends.items()]


def _load_kind(load: Entry) -> str:
    for kind, keys in (
        ("settlement", ("settlement",)),
        ("node_load", ("node",)),
        ("point_load", ("at",)),
        ("temperature", ("temperature", "gradient_y", "gradient_z")),
    ):
        if any(load.get(key) is not None for key in keys):
            return kind
    return "line_load"
