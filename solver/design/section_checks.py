"""The resistance of the section at every station."""

from dataclasses import replace

import numpy as np

from .. import codes
from ..results import FORCES
from .collector import Collector, Owners
from .groups import Group
from .trials import Trials


def check_sections(collector: Collector, trials: Trials, stability_proof: np.ndarray) -> None:
    """`stability_proof` marks the situations in which these checks stand for a buckling check."""
    frame = trials.situations[0].frame
    mesh, code = frame.structure.mesh, frame.structure.model.code
    places, forces = trials.checked
    gamma_M0, gamma_M1 = codes.partial_factors(code)
    proving = stability_proof[trials.owner] & (gamma_M0 != gamma_M1)
    # Eq. (5.10) is derived from the linear interaction, and is too small for any fuller one.
    linear = stability_proof[trials.owner] & np.array([c.mode is not None for c in trials.candidates])
    linear &= code.section_check != "elastic"
    kinds = [
        (proof, replace(code, section_check="linear") if summed else code, (proving == proof) & (linear == summed))
        for proof, summed in sorted(set(zip(proving.tolist(), linear.tolist())))
    ]
    for group in frame.groups.checked:
        owners = Owners(mesh.member[group.element])
        x = mesh.x[group.element, :1] + places[group.station, group.element] * mesh.length[group.element, None]
        for proof, own_code, among in kinds:
            chosen = np.flatnonzero(among)
            some = slice(None) if len(chosen) == len(proving) else chosen
            rows = forces_at(group, forces[..., some])
            k_mod = k_mods(trials, group, len(x), some)
            for check in codes.check_section(
                group.section, group.material, own_code, rows, stability_proof=proof, k_mod=k_mod
            ):
                collector.add(check, owners, trials, chosen, x[:, some])


def forces_at(group: Group, forces: np.ndarray) -> codes.SectionForces:
    """Rows (points, trials), raveled."""
    own = ((name, force[group.station, group.element].ravel()) for name, force in zip(FORCES, forces) if name != "Mx")
    return codes.SectionForces(**dict(own))


def k_mods(trials: Trials, group: Group, places: int, chosen: np.ndarray | slice = slice(None)) -> np.ndarray | None:
    if group.material.kind != "timber":
        return None
    service_class = trials.situations[0].frame.structure.model.code.service_class
    by_situation = np.array([codes.k_mod(situation.duration, service_class) for situation in trials.situations])
    return np.tile(by_situation[trials.owner][chosen], places)
