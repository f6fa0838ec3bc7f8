"""The envelope over the combinations, and the verdict."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .plates import PlateResult
from .records import CombinationResult, MemberEnvelope, Overview

if TYPE_CHECKING:
    from .results import Results

APART = ("web_panel",)  # checks that are listed with a member, but are not its own


def verdict_of(results: "Results") -> str:
    envelopes: list[MemberEnvelope | PlateResult] = [*results.members.values(), *results.corners.values()]
    envelopes += results.plates.values()
    if any(overview.status == "unstable" for overview in results.overview.values()):
        return "unstable"
    if any((envelope.utilisation or 0.0) > 1 for envelope in envelopes):
        return "failed"
    unsolved = any(overview.status != "ok" for overview in results.overview.values())
    if unsolved or any(envelope.not_checked for envelope in envelopes):
        return "incomplete"
    return "passed" if results.members or not results.model.members else "analysed"


def overview_of(result: CombinationResult, members: Sequence[str]) -> Overview:
    utilisation = result.columns.get("utilisation")
    if utilisation is None or np.isnan(utilisation).all():
        return Overview(result.status, tuple(result.alpha_cr), None, None, result.theory)
    utilisation = utilisation.copy()
    for table in result.checks:
        if table.name in APART:
            utilisation[table.members] = np.fmax(utilisation[table.members], table.utilisation)
    worst = int(np.nanargmax(utilisation))
    return Overview(result.status, tuple(result.alpha_cr), float(utilisation[worst]), members[worst], result.theory)


def member_envelopes(
    results: Sequence[CombinationResult],
    members: Sequence[str],
    not_checked: Mapping[int, str],
    compared: Sequence[str],
) -> dict[str, MemberEnvelope]:
    """`not_checked` gives reasons by the member's number."""

    def table(key: str) -> np.ndarray:
        columns = [result.columns.get(key, np.full(len(members), np.nan)) for result in results]
        return np.nan_to_num(np.array(columns), nan=-1.0, posinf=np.inf)

    utilisation = table("utilisation")
    worst = utilisation.argmax(axis=0)
    check, largest = np.full(len(members), None), np.full(len(members), -1.0)
    for number, result in enumerate(results):
        for checks in result.checks:
            rows = (worst[checks.members] == number) & (checks.utilisation > largest[checks.members])
            if checks.name not in APART:
                check[checks.members[rows]], largest[checks.members[rows]] = checks.name, checks.utilisation[rows]
    others = {method: table(f"utilisation_{method}").max(axis=0).tolist() for method in compared}
    unstable = next((f"The combination '{r.name}' is unstable." for r in results if r.status == "unstable"), None)
    lacking = utilisation.argmin(axis=0)
    envelopes = {}
    for i, (name, value) in enumerate(zip(members, utilisation.max(axis=0).tolist())):
        reason = not_checked.get(i, unstable)
        if reason is None and utilisation[lacking[i], i] < 0:
            reason = f"The combination '{results[lacking[i]].name}' gave no utilisation."
        beside = {method: values[i] for method, values in others.items() if values[i] >= 0}
        envelopes[name] = (
            MemberEnvelope(not_checked=reason)
            if value < 0
            else MemberEnvelope(value, results[worst[i]].name, check[i], reason, beside)
        )
    return envelopes
