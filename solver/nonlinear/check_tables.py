"""Checks of one state as tables of the results."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from .. import codes
from ..results import CheckTable


def worst_rows(checks: Iterable[tuple[codes.Check, np.ndarray]]) -> list[CheckTable]:
    """From checks with the member of each row, to each member's worst row of each name."""
    worst: dict[tuple[str, int], tuple[float, codes.Check, int]] = {}
    for check, members in checks:
        for row, (member, usage) in enumerate(zip(members.tolist(), check.utilisation.tolist())):
            if usage > worst.get((check.name, member), (-1.0,))[0]:
                worst[check.name, member] = usage, check, row
    rows = defaultdict(list)
    for name, member in sorted(worst):
        _, check, row = worst[name, member]
        rows[name, check.rule].append((member, {key: values[row] for key, values in check.values.items()}))
    tables = []
    for (name, rule), found in rows.items():
        keys, members = tuple(found[0][1]), np.array([member for member, _ in found])
        table = np.array([[values.get(key, np.nan) for _, values in found] for key in keys], float)
        utilisation = table[keys.index("utilisation")]
        tables.append(CheckTable(name, rule, codes.RULES[rule].clause, members, utilisation, keys, table))
    return tables
