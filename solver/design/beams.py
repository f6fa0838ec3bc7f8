"""Critical bending stresses of the lateral segments, for member checks. Arrays are (segments, trials)."""

from typing import NamedTuple

import numpy as np

from ..analysis.chains import Segments, V
from .frame import Frame
from .situation import Situation
from .tipping import major_moment, stress_from, tipping_modes

SAME_SHAPE, SAME_SIZE = 0.15, 1.5  # within these, one trial's modes serve another
SLIGHT = 0.1  # of the least resistance that a segment could have
LOOSE = 0.95  # of M_cr between forks
HELD_THROUGHOUT = 100.0  # M_cr over M_pl


class Beams(NamedTuple):
    critical: np.ndarray  # M_cr over the section's modulus
    alpha: np.ndarray  # the same over the acting stress; inf without a moment
    loose: np.ndarray


def beams_of(situation: Situation, forces: np.ndarray) -> Beams:
    """From the modes under bending alone. Trials whose moments are alike share them."""
    frame = situation.frame
    units, chains = frame.lateral_segments, frame.chains
    shape = len(units), forces.shape[-1]
    if frame.structure.model.analysis.plane:
        return Beams(np.full(shape, np.inf), np.full(shape, np.inf), np.zeros(shape, bool))
    stresses = major_moment(frame, forces) / frame.groups.modulus[..., None]
    acting = units.largest(np.abs(stresses).max(axis=0))
    chain = chains.whole.of[units.first]
    free = chains.free_tip[frame.lateral[units.first], chain]
    unheld = (_between_forks(frame, chains.whole)[chain] / np.where(free.any(axis=1), 4, 1))[:, None]
    matters = acting > SLIGHT * np.minimum(unheld, frame.groups.strength[units.first, None])
    acting = acting * (acting > 1e-6 * np.maximum(acting.max(), frame.groups.strength[units.first, None]))

    critical, pending = np.full(shape, np.inf), np.flatnonzero(acting.any(axis=0))
    while pending.size:
        lead = pending[np.sum(acting[:, pending] ** 2 * units.length[:, None], axis=0).argmax()]
        alpha = tipping_modes(situation, stress_from(situation, forces[..., [lead]])).alpha[:, None]
        unlike = _unlike(units, stresses, acting, lead)
        served = pending[~(unlike & matters).any(axis=0)[pending]]
        found = np.where(acting[:, [lead]] > 0, alpha, 0.0) * np.where(acting[:, [lead]] > 0, acting[:, [lead]], 1.0)
        rough = np.maximum(
            unheld, np.nan_to_num(found, posinf=0.0) * np.minimum(acting / np.maximum(acting[:, [lead]], 1e-300), 1)
        )
        critical[:, served] = np.where(unlike, rough, found)[:, served]
        pending = np.setdiff1d(pending, served)
    bedded = units.largest(frame.has_bedding)[:, None]
    critical[(acting == 0) | (bedded & (critical > HELD_THROUGHOUT * frame.groups.strength[units.first, None]))] = (
        np.inf
    )

    opens, closes = np.diff(chain, prepend=-1) != 0, np.diff(chain, append=-1) != 0
    overhang = (opens & free[:, 0]) | (closes & free[:, 1])
    weak = ~(opens & closes)[:, None] & (critical < LOOSE * _between_forks(frame, units)[:, None]) & matters
    return Beams(critical, critical / np.where(acting > 0, acting, 1.0), weak | (overhang[:, None] & (acting > 0)))


def _unlike(units: Segments, stresses: np.ndarray, acting: np.ndarray, lead: int) -> np.ndarray:
    size = np.maximum(acting, 1e-100)
    shapes = stresses * ((acting > 0) / size)[units.of]
    departure = units.largest(np.abs(shapes - shapes[..., [lead]]).max(axis=0))
    return (departure > SAME_SHAPE) | (size > SAME_SIZE * size[:, [lead]]) | (SAME_SIZE * size < size[:, [lead]])


def _between_forks(frame: Frame, segments: Segments) -> np.ndarray:
    """The critical stress under a uniform moment, with the least stiffnesses of each segment."""
    p = frame.structure.properties
    lateral = np.where(frame.lateral == V, p.EIz, p.EIy)
    EI, GIt, EIw = (-segments.largest(-rigidity.min(axis=0)) for rigidity in (lateral, p.GIt, p.EIw))
    wave = np.pi / segments.length
    return wave * np.sqrt(EI * (GIt + wave**2 * EIw)) / segments.largest(frame.groups.modulus.max(axis=0))
