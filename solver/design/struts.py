"""Critical axial stresses of the segments, for member checks. Arrays are (segments, trials).

A stress, since it carries over to every section of a tapered segment: N_cr there is that section's area times it.
"""

from typing import NamedTuple

import numpy as np

from ..analysis.chains import Segments, V, W
from ..analysis.lengths import can_deflect, notably_compressed
from ..analysis.participation import Critical
from ..fem.stress import N
from .frame import Frame
from .situation import Situation

LOOSE = 0.8  # of Euler's load on the segment, below which its ends count as giving way
GROWN = 1.5  # times the first-order force, from which the force comes from the imperfections
CLOSED = 25.0  # times the strength: a slenderness below 0.2, as of any tube
SLIGHT = 10.0  # a factor from which a mere bound raises no doubt


class Struts(NamedTuple):
    flexural: tuple[np.ndarray, np.ndarray]  # V, W
    torsional: np.ndarray  # by the segments of V
    swaying: tuple[np.ndarray, np.ndarray]
    loose: tuple[np.ndarray, np.ndarray]


def system_struts(situation: Situation, forces: np.ndarray) -> Struts:
    """With system lengths, between points that are really held, and never below the non-sway buckling length."""
    frame, modes = situation.frame, situation.non_sway
    chains = frame.chains
    flexural, loose = [], []
    for d, segments in enumerate(chains.segments):
        acting, per_force = _acting_stress(situation, segments, forces)
        euler = euler_loads(frame, segments, d)[:, None] * per_force
        bedded = segments.largest(chains.bedded[d])[:, None]
        yielding = _yielding(situation, d)
        loosening, driving, taking_part = (
            _times(c.alpha, acting) for c in (yielding, modes.driving[d], modes.flexural[d])
        )
        held = np.where(bedded, np.maximum(euler, np.nan_to_num(taking_part, posinf=0.0)), np.minimum(euler, driving))
        proven = (yielding.mode > 0) | (yielding.alpha < SLIGHT)
        gives_way = (loosening < LOOSE * euler) & proven[:, None]
        # A column whose inner points do not hold has its storey as its system length, however its ends are fixed.
        first = segments.first
        storey = euler_loads(frame, chains.storeys[d], d)[chains.storeys[d].of[first], None] * per_force
        unheld = (loosening < LOOSE**2 * euler) & gives_way & (loosening < 4.1 * storey) & ~bedded
        held = np.where(unheld & chains.is_column[first, None], np.minimum(held, storey), held)
        flexural.append(_where_it_can(frame, d, np.minimum(held, loosening)))
        loose.append(gives_way)
    swaying = np.zeros_like(loose[V]), np.zeros_like(loose[W])
    torsional = _torsional(situation, modes.torsional.alpha, forces)
    return Struts((flexural[V], flexural[W]), torsional, swaying, (loose[V], loose[W]))


def mode_struts(situation: Situation, forces: np.ndarray) -> Struts:
    """With the buckling lengths of the modes; without notable compression, with system lengths."""
    frame, modes = situation.frame, situation.axial
    flexural, swaying, loose = [], [], []
    for d, segments in enumerate(frame.chains.segments):
        acting, per_force = _acting_stress(situation, segments, forces)
        euler = euler_loads(frame, segments, d)[:, None] * per_force
        stress = _times(modes.flexural[d].alpha, acting)
        flexural.append(_where_it_can(frame, d, np.where(np.isfinite(stress), stress, euler)))
        loose.append((_times(modes.loosening[d].alpha, acting) < LOOSE * euler) & ~_free_end(frame, d)[:, None])
        swaying.append(np.broadcast_to(modes.swaying[d][:, None], stress.shape))
    torsional = _torsional(situation, modes.torsional.alpha, forces)
    return Struts((flexural[V], flexural[W]), torsional, (swaying[V], swaying[W]), (loose[V], loose[W]))


def euler_loads(frame: Frame, segments: Segments, direction: int) -> np.ndarray:
    """With pinned ends. A varying EI is weighed by Timoshenko's quotient for a half sine."""
    mesh, p = frame.structure.mesh, frame.structure.properties
    start, end = (np.pi * segments.position / segments.length[segments.of, None]).T
    weight = mesh.basis.weights[:, None] * mesh.length * np.sin(start + mesh.basis.gauss[:, None] * (end - start)) ** 2
    rigidity = np.maximum((p.EIz, p.EIy)[direction], 1e-200)
    mean = segments.total(weight.sum(axis=0)) / segments.total((weight / rigidity).sum(axis=0))
    return np.pi**2 * mean / segments.length**2


def _yielding(situation: Situation, direction: int) -> Critical:
    """The lowest mode that moves a segment's ends in a way that the sway imperfection does not cover."""
    chains, held = situation.frame.chains, situation.non_sway.loosening[direction]
    storeys = np.bincount(chains.stacks.of[chains.storeys[direction].first], minlength=len(chains.stacks))
    first = chains.segments[direction].first
    if not (stacked := (storeys[chains.stacks.of[first]] > 1) & chains.is_column[first]).any():
        return held
    free = situation.axial.zigzagging[direction]
    lower = stacked & (free.alpha < held.alpha)
    return Critical(np.where(lower, free.alpha, held.alpha), np.where(lower, free.mode, held.mode))


def _acting_stress(situation: Situation, segments: Segments, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The largest compressive stress that the modes' factors apply to, 0 if it is slight; and stress per force."""
    frame, area = situation.frame, situation.frame.groups.area
    first = np.maximum(-situation.batch.at_stations[N, ..., situation.state], 0.0)
    force, stress = (segments.largest(value.max(axis=0)) for value in (first, first / area))
    notable = segments.largest(notably_compressed(frame.structure, frame.chains, situation.stress))
    per_force = np.where(notable, stress / np.maximum(force, 1e-300), segments.largest(1 / area.min(axis=0)))
    later = segments.largest((-forces[N] / area[..., None]).max(axis=0))
    return np.where(later > GROWN * stress[:, None], later, stress[:, None]) * notable[:, None], per_force[:, None]


def _times(alpha: np.ndarray, acting: np.ndarray) -> np.ndarray:
    return np.where(acting > 0, alpha[:, None], np.inf) * np.where(acting > 0, acting, 1.0)


def _where_it_can(frame: Frame, direction: int, stress: np.ndarray) -> np.ndarray:
    return np.where(
        can_deflect(frame.structure)[direction, frame.chains.segments[direction].first, None], stress, np.inf
    )


def _free_end(frame: Frame, direction: int) -> np.ndarray:
    segments = frame.chains.segments[direction]
    return frame.chains.free_tip[direction, frame.chains.whole.of[segments.first]].any(axis=1)


def _torsional(situation: Situation, alpha: np.ndarray, forces: np.ndarray) -> np.ndarray:
    frame, p = situation.frame, situation.frame.structure.properties
    segments = frame.chains.segments[V]
    stress = _times(alpha, _acting_stress(situation, segments, forces)[0])
    if frame.structure.model.analysis.plane:
        return np.full(stress.shape, np.inf)
    # Without coupling, St Venant's stiffness alone is a floor, which helps where the factor is only a bound.
    floor = (p.GIt / p.polar).min(axis=0) / frame.groups.area.max(axis=0) * ((p.ys == 0) & (p.zs == 0))
    whole = frame.chains.whole
    floor = whole.least(floor)[whole.of[segments.first], None]
    return np.where(floor > CLOSED * frame.groups.strength[segments.first, None], np.inf, np.maximum(stress, floor))
