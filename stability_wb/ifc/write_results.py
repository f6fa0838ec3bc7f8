"""The property set of results on each physical element."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..solver.results import Results
from ..solver.results.records import MemberEnvelope
from .author import Author
from .files import Entity

PROPERTY_SET = "Stability_Results"


@dataclass(frozen=True)
class Outcome:
    verdict: str  # passed, failed, unstable, not checked or analysed
    utilisation: float | None


def describe_results(author: Author, results: Results, elements: Mapping[str, list[Entity]]) -> dict[Entity, Outcome]:
    """An element that became several members gets the worst of them."""
    members_of: dict[Entity, list[str]] = {}
    for name, origins in elements.items():
        for element in origins:
            members_of.setdefault(element, []).append(name)
    row = {name: index for index, name in enumerate(results.model.members)}
    lowest = {name: view.alpha_cr[0] for name, view in results.overview.items() if view.alpha_cr}
    critical = min(lowest, key=lowest.__getitem__, default=None)
    unstable = [name for name, view in results.overview.items() if view.status != "ok"]
    outcomes = {}
    for element, names in members_of.items():
        envelopes = {name: results.members.get(name, MemberEnvelope()) for name in names}
        member = max(names, key=lambda name: envelopes[name].utilisation or 0.0)
        worst, reason = envelopes[member], next((e.not_checked for e in envelopes.values() if e.not_checked), None)
        combination = worst.combination or critical
        columns = results.combinations[combination].columns if combination else {}
        outcomes[element] = Outcome(_verdict(worst, reason, bool(unstable)), worst.utilisation)
        values = {
            "Verdict": ("IfcLabel", outcomes[element].verdict),
            "Utilisation": ("IfcRatioMeasure", worst.utilisation and _finite(worst.utilisation)),
            "GoverningCheck": ("IfcLabel", worst.check),
            "GoverningCombination": ("IfcText", worst.combination),
            "NotChecked": ("IfcText", reason),
            "UnstableCombinations": ("IfcText", ", ".join(unstable[:50]) or None),
            "AlphaCr": ("IfcRatioMeasure", critical and _finite(lowest[critical])),
            "AlphaCrCombination": ("IfcText", critical),
            "Section": ("IfcText", results.model.members[member].section.name),
            "Material": ("IfcText", results.model.members[member].material.name),
        }
        for axis in "yz":
            length = _finite(columns[f"L_cr_{axis}"][row[member]]) if f"L_cr_{axis}" in columns else None
            values[f"BucklingLength{axis.upper()}"] = "IfcLengthMeasure", length and author.length(length)
        author.describe(element, PROPERTY_SET, values)
    return outcomes


def _finite(value: float) -> float | None:
    return float(f"{value:.6g}") if np.isfinite(value) else None


def _verdict(worst: MemberEnvelope, not_checked: str | None, unstable: bool) -> str:
    """No member passes in a structure that is unstable under any combination."""
    if unstable:
        return "unstable"
    if (worst.utilisation or 0.0) > 1:
        return "failed"
    if not_checked:
        return "not checked"
    return "analysed" if worst.utilisation is None else "passed"
