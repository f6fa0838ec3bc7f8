"""The plastic limit of a section under normal stresses, by a linear programme on its fibres."""

import numpy as np
from scipy.optimize import linprog

from stability_wb.solver.sections import fibres


def plastic_utilisations(section, fy, forces):
    """For each row, the inverse of the largest factor on N, My, Mz and B that stresses within ±fy can balance."""
    f = fibres(section, 1.5)
    columns = [np.ones(len(f.y)), f.z, -f.y] + [f.omega] * (section.shape.kind in ("I", "U"))
    resultants = fy * f.area * np.array(columns)
    scale = np.abs(resultants).sum(axis=1)
    found = []
    for row in np.array([forces.N, forces.My, forces.Mz, forces.B])[: len(columns)].T:
        balance = np.column_stack([resultants, -row]) / scale[:, None]
        bounds = [(-1, 1)] * len(f.y) + [(0, None)]
        best = linprog(-np.eye(1, len(f.y) + 1, len(f.y))[0], A_eq=balance, b_eq=0 * scale, bounds=bounds)
        found.append(1 / best.x[-1] if row.any() else 0.0)
    return np.array(found)
