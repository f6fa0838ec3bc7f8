"""Automatic bows between held points."""

from dataclasses import replace

import numpy as np

from .. import codes
from ..analysis.chains import Segments, V, W
from ..analysis.energies import compression, rigidities
from ..analysis.lengths import can_deflect
from ..fem.stress import MY, MZ, Stress
from .frame import Frame
from .groups import Group
from .shapes import Candidate, Layer

DECISIVE = 0.2  # a deflection of this share of the bow settles its direction


def flexural_ratios(frame: Frame) -> np.ndarray:
    """(2, elements): e0 / L by Table 5.1 or the annex; 0 for members that cannot be checked."""
    model = frame.structure.model
    plastic = model.code.section_check != "elastic"
    ratios = np.zeros((2, len(frame.structure.mesh)))
    for group in frame.groups.checked:
        for d, axis in ((V, "z"), (W, "y")):
            ratio = codes.bow_ratio(
                group.section, group.material, model.code, axis, plastic, model.analysis.reduced_bows
            )
            ratios[d, group.element] = np.maximum(ratios[d, group.element], ratio)
    return ratios * can_deflect(frame.structure)


def lateral_ratios(frame: Frame, stress: Stress, critical_factor: np.ndarray) -> np.ndarray:
    """(2, elements): e0 / L for lateral-torsional buckling, whose factor by element is given."""
    structure, code = frame.structure, frame.structure.model.code
    ratios = np.zeros((2, len(structure.mesh)))
    if structure.model.analysis.plane:
        return ratios
    major = np.where(frame.lateral == V, stress.forces[MY, ..., 0], stress.forces[MZ, ..., 0])
    moment = frame.lateral_segments.largest(np.abs(major).max(axis=0))[frame.lateral_segments.of]
    for group in frame.groups.checked:
        elements = group.element[moment[group.element] > 0]
        slenderness = np.sqrt(_bending_resistances(group)[:, None] / (critical_factor[elements] * moment[elements]))
        ratio = codes.ltb_bow_ratio(group.section, group.material, code, code.section_check != "elastic", slenderness)
        ratio = np.broadcast_to(ratio, slenderness.shape).max(axis=0)
        ratios[frame.lateral[elements], elements] = np.maximum(ratios[frame.lateral[elements], elements], ratio)
    return ratios


def asked_for_by_equation_5_8(frame: Frame, stress: Stress) -> np.ndarray:
    """(2, elements): in segments with a moment-resisting end whose member number exceeds the limit."""
    chains, structure = frame.chains, frame.structure
    asked = np.zeros((2, len(structure.mesh)), bool)
    for d, segments in enumerate(chains.segments):
        softest = segments.largest(compression(stress)[:, 0] / np.maximum(rigidities(structure)[d], 1e-300))
        chain = chains.whole.of[segments.first]
        restrained = chains.fixed_tip[d, chain].any(axis=1) | (np.bincount(chain)[chain] > 1)
        slender = segments.length * np.sqrt(softest) > structure.model.analysis.bow_limit
        asked[d] = (restrained & slender)[segments.of] & ~chains.bedded[d]
    return asked


def bow_candidates(frame: Frame, ratios: np.ndarray, local: np.ndarray, rule: str) -> list[Candidate]:
    """Bows about one axis at a time. They follow the deflection; where that does not decide, or where a member runs
    over several held points and so buckles to either side in turn, the other patterns are tried too."""
    mesh, chains = frame.structure.mesh, frame.chains
    found = []
    for d, axis in ((W, "y"), (V, "z")):
        segments = chains.segments[d]
        amplitude = segments.largest(ratios[d]) * segments.length
        if not amplitude.any():
            continue
        deflection = _mid_deflection(frame, segments, d, local)
        chain = chains.whole.of[segments.first]
        alternating = (-1.0) ** (np.arange(len(segments)) - np.searchsorted(chain, chain))
        decided = np.abs(deflection) > DECISIVE * amplitude
        leaning = np.sign(np.bincount(chain, deflection * alternating * decided) + 1e-300)[chain] * alternating
        follows = np.where(decided, np.sign(deflection), leaning)
        settled = decided & (np.bincount(chain, amplitude > 0)[chain] == 1)
        patterns = [follows, *(np.where(settled, follows, sign * leaning) for sign in (1, -1))]
        distinct = {(pattern * amplitude + 0.0).tobytes(): pattern for pattern in patterns}
        elements = np.flatnonzero(amplitude[segments.of])
        own = segments.of[elements]
        phase = np.pi * segments.position[elements] / segments.length[own, None]
        for letter, pattern in zip("abc", distinct.values()):
            vectors = ((pattern * amplitude)[own] * chains.axis_sign[d, elements])[:, None] * mesh.axes[elements, 1 + d]
            label = f"bows about {axis}" + (f" ({letter})" if len(distinct) > 1 else "")
            found.append(Candidate(label, (Layer("bow", rule, elements, vectors, phase),)))
    return found


def together(sways: list[Candidate], bows: list[Candidate]) -> list[Candidate]:
    if not sways or not bows:
        return sways or bows
    return [replace(s, label=f"{s.label}, {b.label}", layers=s.layers + b.layers) for s in sways for b in bows]


def _bending_resistances(group: Group) -> np.ndarray:
    """M_Rk about the major axis under either sign, each for its class."""
    section, axis = group.section, codes.major_axis(group.section)
    elastic = (section.Wel_y if axis == "y" else section.Wel_z) or 0.0
    moments = np.array([1.0, -1.0]) * elastic * group.strength
    if group.material.kind != "steel":
        return np.abs(moments)
    forces = codes.SectionForces.of(**{f"M{axis}": moments})
    return codes.characteristic_resistances(section, group.material, forces)[1 if axis == "y" else 2]


def _mid_deflection(frame: Frame, segments: Segments, direction: int, local: np.ndarray) -> np.ndarray:
    """The half sine in each segment's deflection from its chord, along the chain's own axis."""
    basis = frame.structure.mesh.basis
    start, end = (np.pi * segments.position / segments.length[segments.of, None]).T
    slope = basis.at_gauss(("dv", "dw")[direction], local)[..., 0] * frame.chains.slope_sign[direction]
    return 2 / np.pi * segments.total(basis.weights @ (slope * np.cos(start + basis.gauss[:, None] * (end - start))))
