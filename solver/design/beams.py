"""Critical bending stresses of the lateral segments, for member checks. Arrays are (segments, trials)."""

from typing import NamedTuple

import numpy as np

from ..analysis.chains import Segments, V
from ..fem.eigen import is_small
from .frame import Frame
from .situation import Situation
from .tipping import major_moment, stress_from, tipping_modes

# One trial's modes serve another if no chain's moments differ by more than this share of their own size, or of the
# least resistance that the chain could have.
ALIKE = 0.025
UNLIKE = 0.3  # of their own size, from which such small moments take the least M_cr instead
SLIGHT = 0.1  # of the least resistance
LOOSE = 0.95  # of M_cr between forks
HELD_THROUGHOUT = 100.0  # M_cr over M_pl


class Beams(NamedTuple):
    critical: np.ndarray  # M_cr over the section's modulus
    alpha: np.ndarray  # the same over the acting stress; inf without a moment
    loose: np.ndarray


def beams_of(situation: Situation, forces: np.ndarray) -> Beams:
    """From the modes under bending alone."""
    frame = situation.frame
    units, whole = frame.lateral_segments, frame.chains.whole
    shape = len(units), forces.shape[-1]
    if frame.structure.model.analysis.plane:
        return Beams(np.full(shape, np.inf), np.full(shape, np.inf), np.zeros(shape, bool))
    stresses = major_moment(frame, forces) / frame.groups.modulus[..., None]
    chain, strength = whole.of[units.first], frame.groups.strength[units.first, None]
    acting = units.largest(np.abs(stresses).max(axis=0))
    acting *= acting > 1e-6 * np.maximum(acting.max(), strength)
    size = np.maximum(whole.largest(acting[units.of])[chain], 1e-100)
    free = frame.chains.free_tip[frame.lateral[units.first], chain]
    unheld = (_between_forks(frame, whole)[chain] / np.where(free.any(axis=1), 4, 1))[:, None]
    least = np.minimum(unheld, strength)

    alike = ALIKE / 10 if is_small(frame.structure) else ALIKE
    critical, pending = np.full(shape, np.inf), np.flatnonzero(acting.any(axis=0))
    while pending.size:
        own = acting[:, pending]
        lead = pending[(units.length @ (own - own.mean(axis=1, keepdims=True)) ** 2).argmin(), None]  # the most typical
        alpha = tipping_modes(situation, stress_from(situation, forces[..., lead])).alpha[:, None]
        apart = whole.largest(np.abs(stresses - stresses[..., lead]).max(axis=0))[chain]
        served = pending[(apart <= alike * np.maximum(size, least)).all(axis=0)[pending]]
        found = alpha * np.minimum(size[:, lead] / size, 1.0) * np.maximum(acting, 1e-100)
        critical[:, served] = np.where((apart > UNLIKE * size) | (size[:, lead] < 1e-99), unheld, found)[:, served]
        pending = np.setdiff1d(pending, served)
    bedded = units.largest(frame.has_bedding)[:, None]
    critical[(acting == 0) | (bedded & (critical > HELD_THROUGHOUT * strength))] = np.inf

    opens, closes = np.diff(chain, prepend=-1) != 0, np.diff(chain, append=-1) != 0
    overhang = (opens & free[:, 0]) | (closes & free[:, 1])
    weak = ~(opens & closes)[:, None] & (critical < LOOSE * _between_forks(frame, units)[:, None])
    loose = (weak & (acting > SLIGHT * least)) | (overhang[:, None] & (acting > 0))
    return Beams(critical, critical / np.where(acting > 0, acting, 1.0), loose)


def _between_forks(frame: Frame, segments: Segments) -> np.ndarray:
    """The critical stress under a uniform moment, with the least stiffnesses of each segment."""
    p = frame.structure.properties
    lateral = p.EIy + (p.EIz - p.EIy) * (frame.lateral == V)
    EI, GIt, EIw = (segments.least(rigidity.min(axis=0)) for rigidity in (lateral, p.GIt, p.EIw))
    wave = np.pi / segments.length
    return wave * np.sqrt(EI * (GIt + wave**2 * EIw)) / segments.largest(frame.groups.modulus.max(axis=0))
