"""The JSON result file."""

import dataclasses
import json
import math
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from ..model import DOFS, Model
from .archive import FORMAT
from .json_numbers import HOLE, UNBOUNDED, Template, pairs
from .records import FORCES, REACTIONS, CombinationResult, State, Stations

if TYPE_CHECKING:
    from .results import Results

SECTION_CONSTANTS = ("A", "Iy", "Iz", "It", "Iw", "Wel_y", "Wel_z", "Wpl_y", "Wpl_z")
AT_ONCE = 10  # combinations whose text is in memory
PATH_KEYS = (
    *("cause", "description", "members", "limit_step", "first_yield", "factors", "displacements"),
    *("watched_member", "watched_x", "watched_motion"),
)


def write_json(results: "Results", file: IO[bytes]) -> None:
    model = results.model
    head = {
        "format": FORMAT,
        "title": model.title,
        "method": model.analysis.method,
        "verdict": results.verdict,
        "notes": results.notes,
        "sections": {name: {key: getattr(s, key) for key in SECTION_CONSTANTS} for name, s in model.sections.items()},
        "members": {name: dataclasses.asdict(envelope) for name, envelope in results.members.items()},
        "corners": {name: dataclasses.asdict(envelope) for name, envelope in results.corners.items()},
        "plates": {name: plate.summary() for name, plate in results.plates.items()},
        "figures": {name: {"automatic": f.automatic, "items": f.items} for name, f in results.figures.items()},
    }
    states, labels = _StateWriter(model, results.stations), [_dumps(name) + b":{" for name in model.members]

    def parts(name: str) -> list[bytes]:
        result = results.combinations[name]
        found = [b"\n" + _dumps(name) + b":" + _dumps(_headline(result))[:-1]]
        if result.columns:
            found += [b',\n"members":{', b",".join(label + text for label, text in zip(labels, _members(result))), b"}"]
        for key, state in (("first_order", result.first_order), ("second_order", result.second_order)):
            if state is not None:
                found += [b",\n" + _dumps(key) + b":", states.text(state)]
        return [*found, b"}"]

    file.write(_dumps(head)[:-1] + b',\n"combinations":{')
    names = list(results.combinations)
    with ThreadPoolExecutor(2) as threads:
        for start in range(0, len(names), AT_ONCE):
            for index, found in enumerate(threads.map(parts, names[start : start + AT_ONCE]), start):
                file.writelines([b"," * bool(index), *found])
    file.write(b"}}\n")


def _dumps(data: object) -> bytes:
    return json.dumps(_finite(data), separators=(",", ":"), allow_nan=False).encode()


def _finite(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple | np.ndarray):
        return [_finite(value) for value in data]
    if isinstance(data, float | np.floating):
        return None if math.isnan(data) else max(-UNBOUNDED, min(float(data), UNBOUNDED))
    return data


def _headline(result: CombinationResult) -> dict[str, Any]:
    headline: dict[str, Any] = {"status": result.status, "factors": result.factors}
    if result.modes is not None:
        headline["alpha_cr"] = result.alpha_cr
        keys = ("error", "kind", "members", "description")
        headline["modes"] = [{key: getattr(mode, key) for key in keys} for mode in result.modes]
    optional = {
        "theory": result.theory,
        "notes": result.notes,
        "at_fault": result.at_fault,
        "sway": result.sway,
        "imperfections": result.figures,
        "limit_factor": result.limit_factor,
        "path": result.path and {key: getattr(result.path, key) for key in PATH_KEYS},
    }
    return headline | {key: value for key, value in optional.items() if value}


def _members(result: CombinationResult) -> list[bytes]:
    """For each member, its object without the opening brace."""
    plain = {key: column for key, column in result.columns.items() if key not in ("mode_y", "mode_z", "class")}
    rows = [[text[1:]] for text in pairs(list(plain), np.array(list(plain.values()), float), with_nulls=True)]
    for key, name in (("mode_y", "source_y"), ("mode_z", "source_z"), ("class", "class")):
        if key in result.columns:
            numbers = np.nan_to_num(result.columns[key], nan=-1).astype(int).tolist()
            told = {n: None if n < 0 else n if key == "class" else f"mode {n}" if n else "bound" for n in set(numbers)}
            texts = {number: f',"{name}":'.encode() + _dumps(value) for number, value in told.items()}
            for row, number in zip(rows, numbers):
                row.append(texts[number])
    checks: list[list[bytes]] = [[] for _ in rows]
    for table in result.checks:
        head = _dumps(table.name) + b":" + _dumps({"clause": table.clause, "rule": table.rule})[:-1]
        utilisations = pairs(["utilisation"], table.utilisation[None], with_nulls=True)
        for member, utilisation, values in zip(table.members.tolist(), utilisations, pairs(table.keys, table.values)):
            checks[member].append(b'%b%b,"values":{%b}}' % (head, utilisation, values[1:]))
    return [b"".join(row) + (b',"checks":{%b}}' % b",".join(own) if own else b"}") for row, own in zip(rows, checks)]


def _object(items: Iterable[tuple[str, str]]) -> str:
    return "{" + ",".join(f"{json.dumps(key)}:{text}" for key, text in items) + "}"


def _holes(keys: Iterable[str]) -> str:
    return _object((key, HOLE) for key in keys)


class _StateWriter:
    """All states share one layout, so it is written out once."""

    def __init__(self, model: Model, stations: Stations) -> None:
        keys = ("x", *FORCES)
        counts = np.diff(stations.first)
        lists = {n: _object((key, "[" + ",".join(HOLE * n) + "]") for key in keys) for n in set(counts.tolist())}
        restraints = {
            name: "[" + ",".join(f'{{"at":{r.at!r},{_holes(("Fy", "Fz", "Mx"))[1:]}' for r in member.restraints) + "]"
            for name, member in model.members.items()
            if member.restraints
        }
        motion, reaction = _holes(DOFS), _holes(REACTIONS)
        parts = {
            "displacements": _object((node, motion) for node in model.nodes),
            "reactions": _object((node, reaction) for node in model.supports),
            "restraints": _object(restraints.items()),
            "forces": _object((name, lists[n]) for name, n in zip(model.members, counts.tolist())),
        }
        self._template = Template(_object(parts.items()))
        self._order = np.argsort((stations.member[:, None] * len(keys) + np.arange(len(keys))).ravel(), kind="stable")

    def text(self, state: State) -> bytes:
        along = np.column_stack([state.x, state.forces]).ravel()[self._order]
        at_points = (state.displacements, state.reactions, state.restraints)
        return self._template.filled(np.concatenate([*(part.ravel() for part in at_points), along]))
