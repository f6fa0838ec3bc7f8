"""The short text that `run` prints."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..solver import Results
from ..solver.errors import listed
from ..solver.results import FORCES

ROWS = 8
UNITS = {"N": "kN", "Vy": "kN", "Vz": "kN", "Mx": "kNm", "My": "kNm", "Mz": "kNm"}
VERDICTS = {
    "passed": "Passed: every combination is stable and every check holds.",
    "failed": "FAILED: a utilisation is above 1.",
    "unstable": "UNSTABLE: a combination is at or above its critical load.",
    "incomplete": "INCOMPLETE: not everything could be checked.",
    "analysed": "Analysed: every combination is stable. No checks were asked for.",
}


def summary(results: Results) -> str:
    model = results.model
    parts = {
        "Critical factors, the lowest first": _critical_factors(results),
        "Extreme forces": _extreme_forces(results),
        "Governing checks": _checks(results),
        "Plates": _plates(results),
        "Notes": _notes(results),
    }
    lines = [model.title] if model.title else []
    if model.members:
        lines.append(
            f"Members: {len(model.members)}. Combinations: {len(results.overview)}. Method: {model.analysis.method}."
        )
    for title, part in parts.items():
        if rows := [f"  {row}" for row in part]:
            lines += ["", title, *rows]
    return "\n".join(_printable(line) for line in [*lines, "", VERDICTS[results.verdict]])


def _printable(line: str) -> str:
    """A name must not steer the terminal."""
    return line if line.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in line)


def _critical_factors(results: Results) -> Iterator[str]:
    known = [result for result in results.combinations.values() if result.modes is not None or result.limit_factor]
    for result in sorted(known, key=lambda result: min(result.alpha_cr, default=np.inf))[:ROWS]:
        text = "nothing can buckle" if result.modes == () else ""
        if result.modes:
            factors = ", ".join(f"{alpha:.4g}" for alpha in result.alpha_cr[:6])
            text = f"alpha_cr = {factors}. {result.modes[0].description}"
        limit = f". Limit factor {result.limit_factor:.4g}" if result.limit_factor else ""
        yield f"{result.name}{' (UNSTABLE)' * (result.status == 'unstable')}: {text}{limit}".replace(": . ", ": ")
    if len(known) > ROWS:
        yield f"and {len(known) - ROWS} more combinations"


def _extreme_forces(results: Results) -> Iterator[str]:
    stable = [result for result in results.combinations.values() if result.status == "ok"]
    states = [(result.name, state) for result in stable if (state := result.second_order or result.first_order)]
    if not states:
        return
    members, owner = list(results.model.members), results.stations.member
    peaks = np.array([np.abs(np.ascontiguousarray(state.forces.T)).max(axis=1) for _, state in states])
    for force, unit in UNITS.items():
        column = FORCES.index(force)
        name, state = states[peaks[:, column].argmax()]
        station = np.abs(state.forces[:, column]).argmax()
        if abs(value := state.forces[station, column]) > 1e-6 * peaks.max():
            yield f"{force:<2} = {value:.5g} {unit} in '{members[owner[station]]}' under {name}"


def _checks(results: Results) -> Iterator[str]:
    items = [*results.members.items(), *((f"corner {node}", item) for node, item in results.corners.items())]
    checked = sorted(
        (item for item in items if item[1].utilisation is not None), key=lambda item: -(item[1].utilisation or 0)
    )
    for name, envelope in checked[:ROWS]:
        beside = "".join(f"; {method} {value:.3f}" for method, value in envelope.compared.items())
        yield f"{envelope.utilisation:.3f}  '{name}': {envelope.check} under {envelope.combination}{beside}"
    if (failing := sum((envelope.utilisation or 0) > 1 for _, envelope in checked)) > ROWS:
        yield f"and {failing - ROWS} more above 1"
    governing = checked[0][1].combination if checked else None
    if governing is not None and len(figures := results.combinations[governing].figures) > 1:
        yield f"Of the {len(figures)} imperfection figures tried under {governing}, '{figures[0]}' governs."
    by_reason = defaultdict(list)
    for name, envelope in items:
        if envelope.not_checked:
            by_reason[envelope.not_checked].append(name)
    for reason, names in by_reason.items():
        yield f"Not checked: {listed(names)}. {reason}"


def _plates(results: Results) -> Iterator[str]:
    for name, plate in getattr(results, "plates", {}).items():
        factors = ", ".join(f"{alpha:.4g}" for alpha in plate.alpha_cr[:3]) or "none"
        utilisation = "not checked" if plate.utilisation is None else f"utilisation {plate.utilisation:.3f}"
        yield f"'{name}': alpha_cr = {factors}; {utilisation}"


def _notes(results: Results) -> Iterator[str]:
    yield from results.notes
    by_note = defaultdict(list)
    for result in results.combinations.values():
        for note in result.notes:
            by_note[note].append(result.name)
    for note, names in list(by_note.items())[:ROWS]:
        yield f"{listed(names, 3)}: {note}"
    if len(by_note) > ROWS:
        yield f"and {len(by_note) - ROWS} more on single combinations, which the result file holds"
