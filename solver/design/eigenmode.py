"""The imperfection in the shape of the buckling mode, by 5.3.2(11)."""

import numpy as np

from .. import codes
from ..analysis.buckling import pencil_of
from ..analysis.chains import V, W
from ..analysis.energies import ModeFields
from ..analysis.lengths import NOTABLE_SHARE
from ..errors import ModelError
from ..fem.geometric import Geometric
from ..fem.stress import N, Stress
from ..fem.structure import Structure
from .bows import DECISIVE
from .frame import Frame
from .groups import Group
from .shapes import Candidate

BENT = 0.8  # of the leading segment's strain energy, from which the mode stands for a segment's bow
LEANT = 0.5  # of the mode's work, from which it stands for a sway


def eigenmode_candidates(frame: Frame, stress: Stress, elastic: np.ndarray, local: np.ndarray) -> list[Candidate]:
    """5.3.2(11), scaled at the section where the mode's bending and the axial force together weigh most."""
    structure = frame.structure
    pencil = pencil_of(structure, stress.axial(), elastic)
    if pencil is None or not len((modes := pencil.lowest(1)).alphas):
        return []
    alpha, vector = modes.alphas[0], modes.vectors
    shape = structure.unknowns.local(vector)
    force = -(structure.mesh.basis.gauss_to_stations @ stress.forces[N, ..., 0])
    moments = np.abs([_mode_moment(structure, shape, d) for d in (V, W)])
    best = (0.0, 0.0)
    for group in frame.groups.checked:
        if group.material.kind != "steel":
            continue
        pressing = force[group.station, group.element]
        alone = codes.SectionForces.of(N=-np.abs(pressing))
        squash = codes.characteristic_resistances(group.section, group.material, alone)[0]
        for d, axis in ((V, "z"), (W, "y")):
            resistance = _bending_resistance(group, alone.N, axis)
            moment = moments[d, group.station, group.element]
            rows = np.flatnonzero((pressing > NOTABLE_SHARE * force.max()) & (moment > 1e-6 * moments.max()))
            if not rows.size:
                continue
            weight = (moment / resistance * np.sqrt(np.abs(pressing) / squash))[rows]
            row = rows[weight.argmax()]
            if weight.max() > best[0]:
                critical = alpha * pressing[row]
                slenderness = np.sqrt(squash[row] / critical)
                e0 = codes.eigenmode_amplitude(
                    group.section, group.material, structure.model.code, axis, slenderness, squash[row], resistance[row]
                )
                best = (weight.max(), e0 * critical / moment[row])
    if not best[0]:
        raise ModelError(
            "The eigenmode imperfection of 5.3.2(11) needs a compressed steel member that bends in the first mode, and "
            "there is none. Use the imperfections 'auto'."
        )
    pushing = -alpha * np.sum(Geometric(structure, stress.axial()).on_elements(shape) * local)  # the mode's share in it
    signs = (1.0 if pushing >= 0 else -1.0,) if abs(pushing) > DECISIVE * best[1] else (1.0, -1.0)
    return [Candidate(f"eigenmode {'+' if sign > 0 else '-'}", mode=sign * best[1] * vector[:, 0]) for sign in signs]


def left_out_by(
    frame: Frame, stress: Stress, mode: np.ndarray, sways: list[Candidate]
) -> tuple[list[Candidate], np.ndarray]:
    """The sways that the mode does not stand for, and (2, elements) where it does not stand for a bow."""
    structure, segments = frame.structure, frame.chains.segments
    fields = ModeFields(structure, mode[:, None])
    strain = [unit.total(own) for unit, own in zip(segments, fields.strain()[..., 0])]
    leading = max(own.max() for own in strain)
    straight = np.array([(own < BENT * leading)[unit.of] for unit, own in zip(segments, strain)])
    work = -np.sum(Geometric(structure, stress.axial()).on_elements(fields.local) * fields.local)
    weight, lean = frame.sway.leaning_weight(stress)[:, None], frame.sway.leans(fields.local)[..., 0]

    def is_covered(vectors: np.ndarray) -> bool:
        return bool(np.sum(weight * vectors * lean) ** 2 > LEANT * work * np.sum(weight * vectors**2))

    return [sway for sway in sways if not is_covered(sway.layers[0].vectors)], straight


def _bending_resistance(group: Group, axial: np.ndarray, axis: str) -> np.ndarray:
    """M_Rk for the best class that bending can give, since the section check will use that one."""
    yielding = ((group.section.Wel_y if axis == "y" else group.section.Wel_z) or 0.0) * group.strength
    signed = (codes.SectionForces.of(N=axial, **{f"M{axis}": sign * yielding}) for sign in (1, -1))
    found = [codes.characteristic_resistances(group.section, group.material, forces) for forces in signed]
    return np.max([own[1 if axis == "y" else 2] for own in found], axis=0)


def _mode_moment(structure: Structure, shape: np.ndarray, direction: int) -> np.ndarray:
    basis, p = structure.mesh.basis, structure.properties
    rigidity = basis.gauss_to_stations @ (p.EIz, p.EIy)[direction]
    return rigidity * basis.at_stations(("cv", "cw")[direction], shape)[..., 0] / structure.mesh.length**2
