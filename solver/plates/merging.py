"""Puts the panels' checks among those of their members."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..results import CheckTable, CombinationResult, MemberCheck, Results
from ..results.verdict import APART, member_envelopes, overview_of

NAME = "plate_buckling"
SUPERSEDED = "shear_buckling"  # of the member's own checks, which knows no stiffeners


def with_member_checks(results: Results, checks: Mapping[str, Mapping[str, MemberCheck]]) -> Results:
    """`checks` holds the governing check by member and combination."""
    names, method = list(results.model.members), results.model.analysis.method
    number = {name: names.index(name) for name in checks}
    covered = [number[name] for name in checks if _covers_shear(results, name)]
    combinations = {
        key: _with_tables(
            result, {number[name]: own[key] for name, own in checks.items() if key in own}, covered, method
        )
        for key, result in results.combinations.items()
    }
    reasons = {plate.member: plate.not_checked for plate in results.plates.values() if plate.not_checked}
    compared = list(dict.fromkeys(key for name in checks for key in results.members[name].compared))
    fresh = member_envelopes(list(combinations.values()), names, {}, compared)
    members = dict(results.members)
    for name in checks:
        members[name] = replace(fresh[name], not_checked=members[name].not_checked or reasons.get(name))
    overview = {key: overview_of(result, names) for key, result in combinations.items()}
    return replace(results, combinations=combinations, members=members, overview=overview)


def _covers_shear(results: Results, name: str) -> bool:
    """Whether checked panels stand for all walls of the member that can buckle in shear."""
    own = [plate for plate in results.plates.values() if plate.member == name]
    shape = results.model.members[name].section.shape
    needed = {"web"} if shape and shape.kind == "I" else {"web", "top_flange", "bottom_flange"}
    return needed <= {plate.part for plate in own} and not any(plate.not_checked for plate in own)


def _with_tables(
    result: CombinationResult, checks: dict[int, MemberCheck], covered: list[int], method: str
) -> CombinationResult:
    if not checks or "utilisation" not in result.columns:
        return result
    kept = [_without(table, covered) if table.name == SUPERSEDED else table for table in result.checks]
    tables = (*(table for table in kept if len(table.members)), *_tables(checks))
    merged = replace(result, checks=tables)
    columns = {
        key: column.copy() if key.startswith("utilisation") else column for key, column in result.columns.items()
    }
    for member, check in checks.items():
        before = result.columns["utilisation"][member]
        if np.isnan(before):  # a member without checks of its own does not pass by its panels
            continue
        for key in (key for key in columns if key.startswith("utilisation")):
            columns[key][member] = np.maximum(columns[key][member], check.utilisation)
        if any(own.name == SUPERSEDED and own.utilisation >= before * (1 - 1e-6) for own in result.checks_of(member)):
            after = max(own.utilisation for own in merged.checks_of(member) if own.name not in APART)
            for key in columns.keys() & {"utilisation", f"utilisation_{method}"}:
                columns[key][member] = after
    return replace(merged, columns=columns)


def _without(table: CheckTable, members: list[int]) -> CheckTable:
    rows = ~np.isin(table.members, members)
    return replace(
        table, members=table.members[rows], utilisation=table.utilisation[rows], values=table.values[:, rows]
    )


def _tables(checks: dict[int, MemberCheck]) -> list[CheckTable]:
    by_rule: dict[tuple[str, str], list[int]] = defaultdict(list)
    for member in sorted(checks):
        by_rule[checks[member].rule, checks[member].clause].append(member)
    tables = []
    for (rule, clause), members in by_rule.items():
        rows = [checks[member] for member in members]
        keys = tuple(dict.fromkeys(key for row in rows for key in row.values))
        values = np.array([[row.values.get(key, np.nan) for row in rows] for key in keys])
        utilisation = np.array([row.utilisation for row in rows])
        tables.append(CheckTable(NAME, rule, clause, np.array(members), utilisation, keys, values))
    return tables
