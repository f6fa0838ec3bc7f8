"""The headline of a result."""

import dataclasses
from dataclasses import dataclass

from ....language import mark, tr
from ....solver.results import Results
from ..pictures import palette
from ..pictures.numerals import alpha_text, utilisation_text
from ..pictures.picture import MODE, Choice, lowest_alpha, shown_combination
from ..pictures.wording import check_name, some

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
    if unstable := [name for name, overview in results.overview.items() if overview.status != "ok"]:
        lines.append(tr("No equilibrium under {names}.", names=some(unstable)))
    rated = {name: envelope for name, envelope in results.members.items() if envelope.utilisation is not None}
    if rated:
        name, worst = max(rated.items(), key=lambda item: item[1].utilisation or 0.0)
        value, check = utilisation_text(worst.utilisation), check_name(worst.check)
        lines.append(tr("Utilisation {value}: {member}, {check}", value=value, member=name, check=check))
    if lowest := lowest_alpha(results):
        lines.append(tr("Lowest α_cr {value}: {combination}", value=alpha_text(lowest[1]), combination=lowest[0]))
    if unchecked := [name for name, envelope in results.members.items() if envelope.not_checked]:
        lines.append(tr("Not checked: {names}", names=some(unchecked, 3)))
    if results.model.analysis.has_checks:
        lines.append(tr("Bolts, welds, bases and the sheeting's own strength are not checked."))
    if outdated:
        earlier = tr("The model has changed since this run, which gave: {verdict}.", verdict=tr(word))
        return Verdict(tr("Outdated: run again"), palette.ORANGE, (earlier, *lines))
    return Verdict(tr(word), colour, tuple(lines))


def entry_label(results: Results, choice: Choice, mode: int) -> str:
    """The line in the tree for a buckling shape, or for the utilisation if `mode` is 0."""
    if mode:
        factors = results.overview[shown_combination(results, dataclasses.replace(choice, kind=MODE))].alpha_cr
        alpha = alpha_text(factors[mode - 1] if mode <= len(factors) else None)
        return tr("Buckling shape {number}: α_cr = {alpha}", number=mode, alpha=alpha)
    shown = [overview for name, overview in results.overview.items() if choice.combination in (None, name)]
    if any(overview.status != "ok" for overview in shown):
        return tr("Utilisation: {value}", value=tr("unstable"))
    values = [overview.utilisation for overview in shown if overview.utilisation is not None]
    return tr("Utilisation: {value}", value=utilisation_text(max(values, default=None)))
