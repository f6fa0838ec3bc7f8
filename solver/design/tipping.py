"""Critical factors for leaving the plane of bending."""

import numpy as np

from ..analysis.chains import V
from ..analysis.participation import Critical, lateral_modes, spectrum_of
from ..fem.basis import along, interpolation
from ..fem.stress import MY, MZ, VY, VZ, N, Stress
from .frame import Frame
from .situation import Situation


def in_plane(frame: Frame, stress: Stress, axial: bool = False) -> Stress:
    """Bending about each element's major axis alone, or with the axial force."""
    kept = np.zeros((6, len(frame.lateral)), bool)
    kept[[VZ, MY]], kept[[VY, MZ]], kept[N] = frame.lateral == V, frame.lateral != V, axial
    return stress.only(kept)


def major_moment(frame: Frame, forces: np.ndarray) -> np.ndarray:
    """(points, elements, states)"""
    return np.where(frame.lateral[:, None] == V, forces[MY], forces[MZ])


def tipping_modes(situation: Situation, stress: Stress, axial: bool = False) -> Critical:
    """By the frame's lateral segments."""
    frame = situation.frame
    units = frame.lateral_segments
    if frame.structure.model.analysis.plane:
        return Critical(np.full(len(units), np.inf), np.zeros(len(units), int))
    acting = in_plane(frame, stress, axial)
    expected = next(
        (mode.alpha for mode in situation.criticality.modes or () if mode.kind == "lateral_torsional"), None
    )
    spectrum = spectrum_of(frame.structure, acting, situation.elastic, expected=expected)
    return lateral_modes(frame.structure, frame.chains, acting, spectrum, frame.lateral, units)


def tipping_factor(situation: Situation, stress: Stress) -> np.ndarray:
    """By element, under bending alone."""
    return tipping_modes(situation, stress).alpha[situation.frame.lateral_segments.of]


def stress_from(situation: Situation, forces: np.ndarray) -> Stress:
    """From section forces (9, stations, elements, 1) of a higher theory."""
    basis = situation.frame.structure.mesh.basis
    to_gauss = interpolation(basis.stations, basis.gauss)
    at_gauss = np.stack([along(to_gauss, force) for force in forces[:6]])
    return Stress(at_gauss, forces[:6, [0, -1]].swapaxes(0, 1).copy(), situation.stress.factors)
