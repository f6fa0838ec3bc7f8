"""Pictures that give each member one colour: utilisation, critical factor and buckling length."""

from dataclasses import dataclass

import numpy as np

from ..language import tr
from ..solver.results import Results
from . import kinds, palette
from .envelope import Columns, envelope_of
from .numerals import alpha_text, fixed, significant, utilisation_text
from .picture import Choice, Key, Label, Legend, Picture, Strokes
from .surface import Skeleton
from .wording import no_equilibrium, sentence

MOST_LABELS = 6


@dataclass(frozen=True, eq=False)
class Usage:
    """Each member's utilisation, for one combination or for the envelope."""

    values: np.ndarray  # NaN where there is none
    unchecked: list[str | None]  # the reason, if the value is missing or incomplete
    unstable: np.ndarray  # the member is at fault in an unstable combination

    @property
    def failed(self) -> np.ndarray:
        return self.unstable | (self.values > 1)

    @property
    def grey(self) -> np.ndarray:
        return np.array([reason is not None for reason in self.unchecked]) & ~self.failed


def usage(results: Results, combination: str | None) -> Usage:
    names = list(results.model.members)
    looked_at = list(results.overview) if combination is None else [combination]
    lacking = [name for name in looked_at if results.overview[name].status != "ok"]
    envelopes = [results.members.get(name) for name in names]
    if combination is None:
        values = np.array([envelope and envelope.utilisation for envelope in envelopes], float)
    else:
        values = member_column(results, combination, "utilisation")
    if not results.model.analysis.has_checks:
        everywhere = tr("The chosen method analyses without checks.")
    elif lacking:
        everywhere = no_equilibrium(lacking[0], results.overview[lacking[0]].status)
    else:
        everywhere = None
    missing = tr("No check gave a result.")
    unchecked = [
        sentence(envelope and envelope.not_checked or "") or everywhere or (missing if np.isnan(value) else None)
        for envelope, value in zip(envelopes, values)
    ]
    unstable = [name for name in lacking if results.overview[name].status == "unstable"]
    at_fault = {member for name in unstable for member in results.combinations[name].at_fault}
    return Usage(values, unchecked, np.array([name in at_fault for name in names]))


def member_column(results: Results, combination: str, key: str) -> np.ndarray:
    return results.combinations[combination].columns.get(key, np.full(len(results.model.members), np.nan))


def buckling_column(results: Results, combination: str | None, key: str) -> np.ndarray:
    """Without a combination, each member's value is that of its own least stable one."""
    return _buckling_columns(results, combination).get(key, np.full(len(results.model.members), np.nan))


def _buckling_columns(results: Results, combination: str | None) -> Columns:
    return results.combinations[combination].columns if combination else envelope_of(results).buckling


def buckling_subject(combination: str | None) -> str:
    return combination or tr("Each in its least stable combination")


def member_alpha(results: Results, combination: str | None) -> np.ndarray:
    return np.fmin(*(buckling_column(results, combination, f"alpha_cr_{axis}") for axis in "yz"))


def utilisation_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    used = usage(results, choice.combination)
    failed, grey = used.failed, used.grey
    colours = (*palette.UTILISATION_COLOURS, palette.GREY)
    index = np.select([failed, grey], [len(colours) - 2, len(colours) - 1], palette.utilisation_band(used.values))
    limits = [fixed(limit, 1) for limit in (0, *palette.UTILISATION_LIMITS)]
    over = tr("above {limit} or unstable: fails") if used.unstable.any() else tr("above {limit}: fails")
    texts = [f"{low} – {high}" for low, high in zip(limits, limits[1:])] + [over.format(limit=limits[-1])]
    counts = np.bincount(index, minlength=len(colours))
    keys = [Key(colour, f"{text}  ({count})") for colour, text, count in zip(colours, texts, counts)][::-1]
    keys.append(Key(palette.GREY, f"{tr('not checked')}  ({counts[-1]})", "dashed"))

    ranking = np.where(used.unstable, np.inf, np.where(grey, np.nan, used.values))
    worst = _highest(ranking, int(np.clip(failed.sum(), 1, MOST_LABELS)))
    labels = [
        _label(skeleton, m, tr("unstable") if used.unstable[m] else utilisation_text(used.values[m]), colours[index[m]])
        for m in worst
    ]
    labels += _failing_corners(results, choice.combination)
    subject = choice.combination or tr("Envelope of all combinations")
    # Thick and dashed lines say the same as red and grey, for those who cannot tell the colours.
    strokes = (Strokes(_axes(skeleton, failed), palette.RED, 6), Strokes(_axes(skeleton, grey), palette.GREY, 5, True))
    legend = Legend(tr("Utilisation"), (subject,), tuple(keys))
    return Picture(legend, colours, index[skeleton.station_member], strokes=strokes, labels=tuple(labels))


def _failing_corners(results: Results, combination: str | None) -> list[Label]:
    """A corner's web panel can fail while all members hold."""
    return [
        Label(
            np.array(results.model.nodes[node]),
            f"{tr('Web panel')}: {utilisation_text(corner.utilisation)}",
            palette.RED,
        )
        for node, corner in results.corners.items()
        if (corner.utilisation or 0) > 1 and combination in (None, corner.combination)
    ][:MOST_LABELS]


def alpha_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    combination = choice.combination
    alpha = member_alpha(results, combination)
    colours = (*palette.ALPHA_COLOURS, palette.GREY)
    index = np.where(np.isnan(alpha), len(colours) - 1, palette.alpha_band(alpha))
    limits = [fixed(limit, 0) for limit in palette.ALPHA_LIMITS]
    texts = [tr("below 1: unstable"), *(f"{a} – {b}" for a, b in zip(limits, limits[1:])), f"≥ {limits[-1]}"]
    texts.append(_no_value(results, combination))
    counts = np.bincount(index, minlength=len(colours))
    keys = tuple(Key(colour, f"{text}  ({count})") for colour, text, count in zip(colours, texts, counts))
    labels = tuple(_label(skeleton, m, alpha_text(alpha[m]), colours[index[m]]) for m in _highest(-alpha, 1))
    lines = (buckling_subject(combination), tr("Under axial forces alone"))
    legend = Legend(tr("Critical factor α_cr of each member"), lines, keys)
    return Picture(legend, colours, index[skeleton.station_member], labels=labels)


def length_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    combination, axis = choice.combination, "y" if choice.kind == kinds.LENGTH_Y else "z"
    lengths = buckling_column(results, combination, f"L_cr_{axis}")
    known = np.isfinite(lengths)
    steps = 5
    limits = np.linspace(0, lengths[known].max(initial=0.0), steps + 1)
    colours = (*palette.gradient(steps), palette.GREY)
    index = np.where(known, np.searchsorted(limits[1:-1], lengths), steps)
    bands = zip(colours, limits, limits[1:]) if known.any() else zip((), (), ())
    keys = [Key(colour, f"{fixed(low, 1)} – {fixed(high, 1)} m") for colour, low, high in bands][::-1]
    keys.append(Key(palette.GREY, _no_value(results, combination)))
    longest = _highest(np.where(known, lengths, np.nan), 1)
    labels = tuple(_label(skeleton, m, f"{significant(lengths[m])} m", colours[index[m]]) for m in longest)
    legend = Legend(tr("Buckling length L_cr about {axis}", axis=axis), (buckling_subject(combination),), tuple(keys))
    return Picture(legend, colours, index[skeleton.station_member], labels=labels)


def _no_value(results: Results, combination: str | None) -> str:
    computed = "L_cr_y" in _buckling_columns(results, combination)
    return tr("no notable compression") if computed else tr("not computed")


def _highest(values: np.ndarray, count: int) -> list[int]:
    return [int(m) for m in np.argsort(-values, kind="stable")[:count] if not np.isnan(values[m])]


def _label(skeleton: Skeleton, member: int, value: str, colour: palette.Colour) -> Label:
    return Label(skeleton.middle(member), f"{skeleton.members[member].name}: {value}", colour)


def _axes(skeleton: Skeleton, chosen: np.ndarray) -> np.ndarray:
    return skeleton.stations.points[np.column_stack([skeleton.starts, skeleton.ends])[chosen]]
