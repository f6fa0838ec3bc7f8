"""The generated combinations as inputs, so that they can be edited and given imperfection figures."""

from typing import Any

from ..language import tr
from ..solver.codes import generate_combinations
from ..solver.errors import ModelError
from ..solver.model import Code, LoadCase
from .analysis import inputs
from .objects import create, exact_labels, values_of
from .targets import key_of

MOST = 500


def add_generated_combinations(analysis: Any) -> list[Any]:
    """Those by EN 1990 (6.10) that the analysis does not have yet. Raises ModelError."""
    cases = {obj.Label: obj for obj in inputs(analysis, "load_case") if obj.SelfWeight or inputs(obj)}
    if not cases:
        raise ModelError(tr("Add a load case first."))
    described = [LoadCase(name, (), obj.Category, obj.Exclusive.strip() or None) for name, obj in cases.items()]
    present = [values_of(obj)["Factors"] for obj in inputs(analysis, "combination")]
    wanted = {
        name: {key_of(cases[case]): factor for case, factor in factors.items()}
        for name, factors in generate_combinations(described, Code(annex=analysis.Annex)).items()
    }
    if len(wanted) > MOST:
        raise ModelError(tr("There would be {count} combinations, which is too many to list.", count=len(wanted)))
    with exact_labels():
        return [create("combination", analysis, name, Factors=f) for name, f in wanted.items() if f not in present]
