"""Faults in one input that reading the model would pass over, or meet only later."""

from typing import Any

from ..language import tr
from ..solver.errors import ModelError
from ..solver.model import build_model
from .analysis import analysis_of, inputs
from .kinds import KINDS
from .members.library import Names
from .objects import values_of
from .read_plates import plate_entry

_NAMED = ("section", "material", "load_case", "combination", "imperfection", "figure", "plate", "member_panel")


def check_values(obj: Any, label: str) -> None:
    """Before `obj` is confirmed under the name `label`. Raises ModelError."""
    kind, analysis, values = KINDS[obj.StabilityType], analysis_of(obj), values_of(obj)
    if kind.acts_on and kind.name != "analysis" and not obj.Targets:
        raise ModelError(tr("Pick at least one node.") if kind.acts_on == "nodes" else tr("Pick at least one member."))
    if kind.name in _NAMED and any(other != obj and other.Label == label for other in inputs(analysis, kind.name)):
        raise ModelError(tr("The name '{name}' is taken.", name=label))
    if kind.name == "section":
        Names(analysis).section(obj.Label)
    elif kind.name == "material":
        Names(analysis).material(obj.Label)
    elif kind.name == "plate":
        own = {name: entry for name, entry in Names(analysis).materials.items() if name == values["Material"]}
        build_model({"materials": own, "plates": {label: plate_entry(values)}})
    elif kind.name == "combination" and not values["Factors"]:
        raise ModelError(tr("Give at least one load case a factor."))
    elif kind.name == "imperfection" and not any(next(iter(_vectors(kind.entry(values))))):
        raise ModelError(tr("Give it a direction."))


def _vectors(entry: dict[str, Any]) -> list[list[float]]:
    return [value for value in entry.values() if isinstance(value, list)]
