"""What the user chose to see, and the description of the picture that shows it."""

import math
from dataclasses import dataclass

import numpy as np

from ..solver.results import FORCES, REACTIONS, Results
from . import kinds
from .envelope import envelope_of
from .palette import Colour

HIGHEST, FIRST = "Highest", "FirstOrder"  # stored in documents
SWINGING = (kinds.MODE, kinds.DEFORMED, kinds.IMPERFECTIONS, kinds.PLATE)  # pictures that can be animated
WITH_STATE = (kinds.DEFORMED, kinds.FORCES, kinds.REACTIONS)
OF_BUCKLING = (kinds.ALPHA, kinds.LENGTH_Y, kinds.LENGTH_Z)
ENVELOPED = (kinds.UTILISATION, *OF_BUCKLING)


@dataclass(frozen=True)
class Choice:
    kind: str = kinds.UTILISATION
    combination: str | None = None  # None is the governing one, or the envelope for the ENVELOPED kinds
    mode: int = 1
    force: str = "My"
    reaction: str = "Fz"
    theory: str = HIGHEST
    figure: str | None = None  # None is the combination's own
    plate: str | None = None  # None is all of them
    step: int | None = None  # of the load path; None is the limit
    scale: float = 1.0


@dataclass(frozen=True)
class Key:
    """A line of the legend."""

    colour: Colour
    text: str
    style: str = "fill"  # fill, dashed or line


@dataclass(frozen=True)
class Legend:
    title: str
    lines: tuple[str, ...] = ()
    keys: tuple[Key, ...] = ()
    warnings: tuple[str, ...] = ()
    footer: str = ""
    continuous: bool = False  # the keys of style "fill" are steps of palette.gradient, the highest first


@dataclass(frozen=True, eq=False)
class Strokes:
    segments: np.ndarray  # (n, 2, 3)
    colour: Colour
    width: float = 1.0
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Label:
    point: np.ndarray
    text: str
    colour: Colour | None = None
    below: bool = False


@dataclass(frozen=True, eq=False)
class Sheet:
    points: np.ndarray  # (rows, columns, 3)
    motion: np.ndarray  # (rows, columns, 3) as drawn
    index: np.ndarray  # (rows, columns) into Picture.colours


@dataclass(frozen=True, eq=False)
class Picture:
    """Without `index`, the members are plain lines."""

    legend: Legend
    colours: tuple[Colour, ...] = ()
    index: np.ndarray | None = None  # (stations,) into `colours`
    shape: np.ndarray | None = None  # (stations, 4) as drawn
    strokes: tuple[Strokes, ...] = ()
    labels: tuple[Label, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    bold: tuple[int, ...] = ()  # members that must stand out however thin they are
    outlined: tuple[int, ...] = ()  # members that `strokes` stand for, so that their axes are left out


def offered_kinds(results: Results) -> list[str]:
    special = {kinds.PATH: results.model.analysis.method in kinds.PATH_METHODS, kinds.PLATE: bool(results.plates)}
    return [kind for kind in kinds.KINDS if (results.overview or kind == kinds.PLATE) and special.get(kind, True)]


def lowest_alpha(results: Results) -> tuple[str, float] | None:
    found = [(name, overview.alpha_cr[0]) for name, overview in results.overview.items() if overview.alpha_cr]
    return min(found, key=lambda pair: pair[1], default=None)


def shown_combination(results: Results, choice: Choice) -> str:
    """The chosen one; else the least stable, the one with the largest of what is drawn, or the most utilised."""
    if choice.combination in results.overview:
        return str(choice.combination)
    if choice.kind in WITH_STATE and (name := _with_the_peak(results, choice)):
        return name

    def severity(name: str) -> tuple[float, ...]:
        overview = results.overview[name]
        alpha = overview.alpha_cr[0] if overview.alpha_cr else math.inf
        if choice.kind in (kinds.MODE, *OF_BUCKLING):
            return (-alpha,)
        return overview.status != "ok", overview.utilisation or 0.0, -alpha

    return max(results.overview, key=severity, default="")


def _with_the_peak(results: Results, choice: Choice) -> str:
    """Nothing if a combination has no equilibrium, since that one governs."""
    if {overview.status for overview in results.overview.values()} != {"ok"}:
        return ""
    envelope = envelope_of(results)
    if choice.kind == kinds.FORCES:
        return envelope.names[envelope.forces.peak_in(FORCES.index(choice.force))]
    if choice.kind == kinds.DEFORMED:
        return envelope.names[envelope.displacements.peak_in(slice(None))]
    return (
        envelope.names[envelope.reactions.peak_in(REACTIONS.index(choice.reaction))] if results.model.supports else ""
    )


def first_choice(results: Results) -> Choice:
    """What answers the engineer's first question."""
    if not results.overview:
        return Choice(kinds.PLATE)
    if kinds.PATH in offered_kinds(results):
        return Choice(kinds.PATH)
    if results.model.analysis.has_checks and results.verdict != "unstable":
        return Choice(kinds.UTILISATION)
    return Choice(kinds.MODE if lowest_alpha(results) else kinds.DEFORMED)
