"""The general method of 6.3.4."""

from dataclasses import replace

import numpy as np

from .. import codes
from ..analysis.chains import V
from ..fem.stress import N
from .collector import Collector, Owners
from .member_checks import BayActions
from .section_checks import forces_at
from .tipping import stress_from, tipping_modes
from .trials import Trials

SLIGHT = 0.01  # of a resistance


def check_generally(collector: Collector, trials: Trials, actions: BayActions) -> np.ndarray:
    """`trials` has the bows in the plane of bending. Returns the bays and trials of `actions` that need 6.3.3 too."""
    frame, table = actions.frame, actions.table
    units, code = frame.lateral_segments, frame.structure.model.code
    parts = _in_plane_usage(trials)
    axial, bending, usage = (units.largest(part.max(axis=0)) for part in (*parts, parts.sum(axis=0)))
    pressed = units.largest((-trials.forces[N]).max(axis=0)) > 0
    states = [(trials.situations[owner], trials.forces[..., [i]]) for i, owner in enumerate(trials.owner)]
    alpha_op = np.stack([tipping_modes(s, stress_from(s, forces), axial=True).alpha for s, forces in states], axis=1)
    bedded_in_plane = frame.chains.bedded[1 - frame.lateral, np.arange(len(frame.lateral))]
    beyond = actions.gives_way_in_plane | bedded_in_plane[frame.bays.element, None] | actions.unbowed()
    for group, bays, members, places in frame.bays.by_group:
        if codes.reason_no_general_method(group.section, group.material, code):
            beyond[bays] = actions.beyond_bows()[bays] if group.material.kind == "timber" else True
            continue
        own = units.of[frame.bays.element[bays]]
        upright = codes.major_axis(group.section) == "y"
        minor, modulus = (table.Mz, group.section.Wel_z) if upright else (table.My, group.section.Wel_y)
        beyond[bays] |= minor[bays] > SLIGHT * (modulus or 0.0) * group.strength
        loaded = usage[own].ravel() > 1e-9
        alpha_ult = np.where(loaded, 1 / np.maximum(usage[own].ravel(), 1e-9), np.inf)
        has = (pressed & (axial > SLIGHT * bending))[own].ravel(), (bending > SLIGHT * axial)[own].ravel()
        check = codes.check_general(group.section, group.material, code, alpha_ult, alpha_op[own].ravel(), *has)
        collector.add(
            replace(check, utilisation=np.where(loaded, check.utilisation, np.nan)), Owners(members, places), trials
        )
    return beyond


def _in_plane_usage(trials: Trials) -> np.ndarray:
    """(2, stations, elements, trials): N / N_Rk, and M / M_Rk about the major axis."""
    frame, forces = trials.situations[0].frame, trials.checked[1]
    usage = np.zeros((2, *forces.shape[1:]))
    for group in frame.groups.checked:
        if group.material.kind != "steel":
            continue
        rows = forces_at(group, forces)
        upright = np.repeat(frame.lateral[group.element] == V, forces.shape[-1])
        plane = codes.SectionForces.of(N=rows.N, My=rows.My * upright, Mz=rows.Mz * ~upright)
        ratios = np.array(codes.characteristic_usage(group.section, group.material, plane))
        usage[:, group.station, group.element] = ratios.reshape(2, len(group.element), -1)
    return usage
