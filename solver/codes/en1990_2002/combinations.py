"""Combinations for the ultimate limit state by (6.10)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from ...errors import ModelError
from ...model.loads import LoadCase
from ...model.settings import Code

MOST_COMBINATIONS = 5000


@dataclass(frozen=True)
class Annex:
    psi_0: Mapping[str, float]
    gamma_G: tuple[float, float] = (1.35, 1.0)  # unfavourable, favourable
    gamma_Q: float = 1.5


_PSI_0 = {
    **{f"imposed_{letter}": 0.7 for letter in "ABCDFG"},
    "imposed_E": 1.0,
    "imposed_H": 0.0,
    "snow": 0.5,
    "snow_high": 0.7,
    "wind": 0.6,
    "temperature": 0.6,
    # Table A1.1 has no row for these two, so the German values serve everywhere.
    "settlement": 1.0,
    "other": 0.8,
}
ANNEXES = {"EN": Annex(_PSI_0), "DE": Annex(_PSI_0)}


def generate_combinations(
    load_cases: Mapping[str, LoadCase] | Iterable[LoadCase], code: Code
) -> dict[str, dict[str, float]]:
    """Factors by load case, under names such as "1.35 G + 1.5 S + 0.9 W".

    Permanent cases are all unfavourable or all favourable. The cases of one action lead together, and each may be
    absent.
    """
    cases = list(load_cases.values() if isinstance(load_cases, Mapping) else load_cases)
    combinations: dict[str, dict[str, float]] = {}
    seen: set[frozenset[tuple[str, float]]] = set()
    for factors in _candidates(cases, ANNEXES[code.annex]):
        key = frozenset(factors.items())
        if not factors or key in seen:
            continue
        if len(seen) == MOST_COMBINATIONS:
            raise ModelError(
                f"The {len(cases)} load cases give more than {MOST_COMBINATIONS} combinations. Put cases that "
                "exclude each other into one 'group', or list the 'combinations' yourself."
            )
        seen.add(key)
        combinations[_free_name(factors, combinations)] = factors
    return combinations


def _candidates(cases: list[LoadCase], annex: Annex) -> Iterator[dict[str, float]]:
    permanent = [case for case in cases if case.category == "permanent"]
    variable = [case for case in cases if case.category != "permanent"]
    shared_groups = {case.group for case in variable if case.group}
    # A permanent case that shares a group with variable ones gives way to them.
    options = [[*group, None] if group[0].group in shared_groups else [*group] for group in _exclusive(permanent)]
    for gamma_G, chosen in ((gamma, chosen) for gamma in annex.gamma_G for chosen in product(*options)):
        present = [case for case in chosen if case]
        taken = {case.group for case in present if case.group}
        base = {case.name: gamma_G for case in present}
        yield base
        free = [case for case in variable if case.group not in taken]
        for leading in dict.fromkeys(map(_action, free)):
            yield from ({**base, **factors} for factors in _led_by(leading, free, annex))


def _action(case: LoadCase) -> str:
    """All imposed loads are a single action, whatever their categories (EN 1991-1-1, 3.3.1(2)). So is all snow."""
    return case.category.split("_")[0]


def _led_by(action: str, cases: list[LoadCase], annex: Annex) -> Iterator[dict[str, float]]:
    leaders = [case for case in cases if _action(case) == action]
    others = [case for case in cases if _action(case) != action and annex.psi_0[case.category]]
    for leading in _selections(leaders):
        if not leading:
            continue
        taken = {case.group for case in leading if case.group}
        for accompanying in _selections([case for case in others if case.group not in taken]):
            yield {
                **{case.name: annex.gamma_Q for case in leading},
                **{case.name: round(annex.gamma_Q * annex.psi_0[case.category], 6) for case in accompanying},
            }


def _selections(cases: list[LoadCase]) -> Iterator[list[LoadCase]]:
    """Every choice of at most one case from each group, the earlier cases first."""
    for chosen in product(*([None, *group] for group in reversed(_exclusive(cases)))):
        yield [case for case in reversed(chosen) if case]


def _exclusive(cases: list[LoadCase]) -> list[list[LoadCase]]:
    groups: dict[str | int, list[LoadCase]] = {}
    for index, case in enumerate(cases):
        groups.setdefault(case.group or index, []).append(case)
    return list(groups.values())


def _free_name(factors: dict[str, float], taken: Mapping[str, object]) -> str:
    # A slash would break the paths by which results are addressed.
    stem = " + ".join(f"{round(factor, 4)} {case}" for case, factor in factors.items()).replace("/", "-")
    name, count = stem, 1
    while name in taken:
        count += 1
        name = f"{stem} ({count})"
    return name
