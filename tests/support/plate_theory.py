"""Plate buckling by other methods than the product's, and models for the tests of panels."""

import numpy as np
from scipy import linalg, optimize

from stability_wb.solver import build_model, run

E, NU = 210e6, 0.3


def euler(b, t):
    return np.pi**2 * E / (12 * (1 - NU**2)) * (t / b) ** 2


def solved(code=None, **panel):
    panel = {"b": 1.0, "t": 0.01, "material": "S355", **panel}
    return run(build_model({"format": 1, "code": code or {}, "plates": {"P": panel}})).plates["P"]


def checks_of(result):
    return {check.name: check.values for check in result.checks}


def girder(plates, section=None, span=12.0, loads=None, **more):
    """A simply supported welded girder, analysed in its plane."""
    return {
        "format": 1,
        "sections": {"G": section or {"shape": "I", "h": 1.25, "b": 0.4, "tw": 0.008, "tf": 0.025}},
        "nodes": {"A": [0, 0, 0], "B": [span, 0, 0]},
        "members": {"girder": {"nodes": ["A", "B"], "section": "G", "material": "S355"}},
        "supports": {"A": {"ux": True, "uz": True}, "B": {"uz": True}},
        "load_cases": {"Q": {"loads": loads or [{"member": "girder", "q": [0, 0, -100]}]}},
        "combinations": {"full": {"Q": 1.0}, "half": {"Q": 0.5}},
        "analysis": {"plane": "XZ", "method": "equivalent_member"},
        "plates": plates,
        **more,
    }


def sine_series(a, b, t, sigma_x=(0, 0), sigma_z=0, tau=0, stiffeners=(), transverse_stiffeners=(), terms=(30, 30)):
    """Critical factors of a hinged panel by the double sine series (Timoshenko and Gere, chapter 9)."""
    D, G = E * t**3 / (12 * (1 - NU**2)), E / (2 * (1 + NU))
    p, q = (np.arange(1, count + 1) * np.pi / side for count, side in zip(terms, (a, b)))
    places, weights = np.polynomial.legendre.leggauss(200)
    x, y, dx, dy = a * (places + 1) / 2, b * (places + 1) / 2, a * weights / 2, b * weights / 2
    sin_x, sin_y = np.sin(np.outer(p, x)), np.sin(np.outer(q, y))
    stress = np.polynomial.Polynomial([sigma_x[0], (sigma_x[1] - sigma_x[0]) / b])
    K = np.diag(D * a * b / 4 * np.add.outer(p**2, q**2).ravel() ** 2)
    loaded_x, loaded_z = t * (sin_y * stress(y) * dy) @ sin_y.T, t * a / 2 * np.eye(len(p))
    for bar in stiffeners:
        w, slope = np.sin(q * bar["y"]), q * np.cos(q * bar["y"])
        K += np.kron(np.diag(p**4 * a / 2), E * bar["I"] * np.outer(w, w))
        K += np.kron(np.diag(p**2 * a / 2), G * bar.get("It", 0) * np.outer(slope, slope))
        loaded_x += bar["A"] * stress(bar["y"]) * np.outer(w, w)
    for bar in transverse_stiffeners:
        w = np.sin(p * bar["x"])
        K += np.kron(E * bar["I"] * np.outer(w, w), np.diag(q**4 * b / 2))
        loaded_z += bar["A"] * np.outer(w, w)
    cos_x, cos_y = p[:, None] * np.cos(np.outer(p, x)), q[:, None] * np.cos(np.outer(q, y))
    shear = -tau * t * np.kron((cos_x * dx) @ sin_x.T, (sin_y * dy) @ cos_y.T)
    work = np.kron(np.diag(p**2 * a / 2), loaded_x) + sigma_z * np.kron(loaded_z, np.diag(q**2 * b / 2))
    inverses = linalg.eigh(work + shear + shear.T, K, eigvals_only=True)[::-1]
    return 1 / inverses[inverses > 0]


def exact_coefficient(ratio, edges):
    """k in uniform compression, from the differential equation across the width (Timoshenko and Gere, 9.4)."""

    def lowest(waves):
        p = waves * np.pi / ratio
        rows = {
            "hinged": [[1, 0, 0, 0], [0, 0, 1, 0]],
            "fixed": [[1, 0, 0, 0], [0, 1, 0, 0]],
            "free": [[-NU * p**2, 0, 1, 0], [0, -(2 - NU) * p**2, 0, 1]],
        }

        def determinant(k):
            system = np.eye(4, k=1)
            system[3] = k * np.pi**2 * p**2 - p**4, 0, 2 * p**2, 0
            return np.linalg.det(np.vstack([rows[edges[0]], rows[edges[1]] @ linalg.expm(system)]))

        trials = np.geomspace(0.85 * (p / np.pi) ** 2, 10 + 2 * (p / np.pi) ** 2, 60)
        crossing = np.flatnonzero(np.diff(np.sign([determinant(k) for k in trials])))
        return optimize.brentq(determinant, *trials[crossing[0] :][:2]) if len(crossing) else np.inf

    return min(lowest(waves) for waves in range(1, int(2 * ratio) + 2))
