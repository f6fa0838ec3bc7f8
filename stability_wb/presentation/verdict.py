"""The headline of a result."""

import dataclasses
from dataclasses import dataclass
from typing import Any

from ..language import mark, tr
from ..solver.results import MemberEnvelope, Results
from . import kinds, palette
from .numerals import alpha_text, utilisation_text
from .picture import Choice, lowest_alpha, shown_combination
from .wording import check_name, no_equilibrium, some

_VERDICTS = {
    "passed": (mark("All checks hold"), palette.BLUE),
    "failed": (mark("Fails"), palette.RED),
    "unstable": (mark("Unstable"), palette.RED),
    "incomplete": (mark("Incomplete: not every member could be checked"), palette.GREY),
    "analysed": (mark("Analysed, without checks"), palette.GREY),
}


@dataclass(frozen=True)
class Verdict:
    title: str
    colour: palette.Colour
    lines: tuple[str, ...]


def verdict_of(results: Results, outdated: bool) -> Verdict:
    word, colour = _VERDICTS[results.verdict]
    lines = []
    if unstable := [name for name, overview in results.overview.items() if overview.status == "unstable"]:
        lines.append(tr("Unstable under {names}.", names=some(unstable, 2)))
    if unsolved := [name for name, overview in results.overview.items() if overview.status == "unsolved"]:
        lines.append(no_equilibrium(some(unsolved, 2), "unsolved"))
    parts = _checked_parts(results)
    if rated := [part for part in parts if part[1].utilisation is not None]:
        name, worst = max(rated, key=lambda part: part[1].utilisation or 0.0)
        value, check = utilisation_text(worst.utilisation), check_name(worst.check)
        lines.append(tr("Utilisation {value}: {member}, {check}", value=value, member=name, check=check))
    if lowest := lowest_alpha(results):
        lines.append(tr("Lowest α_cr {value}: {combination}", value=alpha_text(lowest[1]), combination=lowest[0]))
    if unchecked := [name for name, envelope in parts if envelope.not_checked]:
        lines.append(tr("Not checked: {names}", names=some(unchecked, 3)))
    if results.model.analysis.has_checks:
        lines.append(tr("Bolts, welds, bases and the sheeting's own strength are not checked."))
    if outdated:
        earlier = tr("The model has changed since this run, which gave: {verdict}.", verdict=tr(word))
        return Verdict(tr("Outdated: run again"), palette.ORANGE, (earlier, *lines))
    return Verdict(tr(word), colour, tuple(lines))


def _checked_parts(results: Results) -> list[tuple[str, MemberEnvelope]]:
    """Members, frame corners, and the panels that do not count in a member."""
    corners = [(tr("Node {name}", name=node), corner) for node, corner in results.corners.items()]
    panels = [
        (name, MemberEnvelope(plate.utilisation, check="plate_buckling", not_checked=plate.not_checked))
        for name, plate in results.plates.items()
        if plate.member is None
    ]
    return [*results.members.items(), *corners, *panels]


def entry_label(results: Results, choice: Choice, entry: Any) -> str:
    """The line of an entry in the tree."""
    combination = shown_combination(results, dataclasses.replace(choice, kind=entry.Show))
    if entry.Show == kinds.PLATE:
        return f"{entry.Plate}: α_cr = {alpha_text(next(iter(results.plates[entry.Plate].alpha_cr), None))}"
    if entry.Show == kinds.PATH:
        limit = results.combinations[combination].limit_factor
        return tr("Load path") if limit is None else tr("Load path: limit factor {factor}", factor=alpha_text(limit))
    if entry.Show == kinds.MODE:
        factors = results.overview[combination].alpha_cr
        alpha = alpha_text(factors[entry.Mode - 1] if entry.Mode <= len(factors) else None)
        return tr("Mode {number}: α_cr = {alpha}", number=entry.Mode, alpha=alpha)
    shown = [overview for name, overview in results.overview.items() if choice.combination in (None, name)]
    for status, word in (("unstable", tr("unstable")), ("unsolved", tr("not checked"))):
        if any(overview.status == status for overview in shown):
            return tr("Utilisation: {value}", value=word)
    corners = [corner for corner in results.corners.values() if choice.combination in (None, corner.combination)]
    values = list(filter(None, [each.utilisation for each in shown] + [each.utilisation for each in corners]))
    return tr("Utilisation: {value}", value=utilisation_text(max(values, default=None)))
