"""The JSON result file."""

import dataclasses
import json
import math
from collections.abc import Iterable, Mapping
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from ..model import DOFS, Model
from .archive import FORMAT
from .json_numbers import HOLE, Template
from .records import FORCES, REACTIONS, CombinationResult, State, Stations

if TYPE_CHECKING:
    from .results import Results

SECTION_CONSTANTS = ("A", "Iy", "Iz", "It", "Iw", "Wel_y", "Wel_z", "Wpl_y", "Wpl_z")
PATH_KEYS = (
    *("cause", "description", "members", "limit_step", "first_yield", "factors", "displacements"),
    *("watched_member", "watched_x", "watched_motion"),
)
UNBOUNDED = 1e30  # JSON has no infinity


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
    states = _StateWriter(model, results.stations)
    file.write(_dumps(head)[:-1] + b',\n"combinations":{')
    for index, (name, result) in enumerate(results.combinations.items()):
        file.write(b"," * bool(index) + b"\n" + _dumps(name) + b":" + _dumps(_headline(result))[:-1])
        if result.columns:
            file.write(b',\n"members":' + json.dumps(_members(model, result), separators=(",", ":")).encode())
        for key, state in (("first_order", result.first_order), ("second_order", result.second_order)):
            if state is not None:
                file.write(b",\n" + _dumps(key) + b":")
                file.write(states.text(state))
        file.write(b"}")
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


def _numbers(values: np.ndarray) -> list[Any]:
    """Nested lists with None for NaN, rounded to seven digits so that the text stays short."""
    values = np.clip(values.astype(float), -UNBOUNDED, UNBOUNDED)
    with np.errstate(invalid="ignore"):
        scale = 10.0 ** np.clip(6 - np.floor(np.log10(np.abs(values) + 1e-300)), 0, 22)
    return np.where(np.isnan(values), None, np.rint(values * scale) / scale).tolist()  # type: ignore[call-overload]


def _members(model: Model, result: CombinationResult) -> dict[str, Any]:
    columns = {key: _numbers(column) for key, column in result.columns.items()}
    for axis in "yz":
        if (modes := columns.pop(f"mode_{axis}", None)) is not None:
            columns[f"source_{axis}"] = [m if m is None else f"mode {m:.0f}" if m else "bound" for m in modes]
    if "class" in columns:
        columns["class"] = [value and int(value) for value in columns["class"]]
    rows = [dict(zip(columns, values)) for values in zip(*columns.values())]
    for table in result.checks:
        for member, utilisation, values in zip(table.members, _numbers(table.utilisation), _numbers(table.values.T)):
            rows[member].setdefault("checks", {})[table.name] = {
                "clause": table.clause,
                "rule": table.rule,
                "utilisation": utilisation,
                "values": {key: value for key, value in zip(table.keys, values) if value is not None},
            }
    return dict(zip(model.members, rows))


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
