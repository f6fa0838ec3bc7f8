"""Inputs for the clauses, and the envelope of what they give."""

import numpy as np

from stability_wb.solver.codes import MemberActions, SectionForces
from stability_wb.solver.model.materials import Material, find_grade
from stability_wb.solver.sections import find_section, make_section, make_shape

S235, S275, S355, C24, GL24H = map(find_grade, ("S235", "S275", "S355", "C24", "GL24h"))
X = np.linspace(0, 1, 9)
PARABOLA, TRIANGLE = 4 * X * (1 - X), 1 - np.abs(2 * X - 1)


def steel(fy):
    return Material(f"fy {fy}", fy=fy * 1e3)


def shaped(kind, **millimetres):
    return make_section(kind, make_shape(kind, **{key: size / 1e3 for key, size in millimetres.items()}))


def every_kind_of_section():
    names = ["IPE 500", "HEB 200", "HEA 300", "IPN 200", "UPE 200", "UPN 200", "1/2 IPE 300", "L 100x12"]
    names += ["L 150x100x10", "SHS 100x5", "RHS 100x200x4", "RHS 200x100x8", "CHS 139.7x5", "FL 100x10", "RD 20"]
    outline = make_shape("outline", points=[(0, 0), (0.1, 0), (0.12, 0.2), (0, 0.1)])
    return {name: find_section(name) for name in names} | {
        "girder": shaped("I", h=1200, b=300, tw=8, tf=15),
        "unequal flanges": shaped("I", h=400, b=220, tw=12, tf=20, b_bottom=140),
        "box": shaped("box", h=600, b=300, tw=5, tf=10),
        "outline": make_section("outline", outline),
    }


def random_forces(section, rows, level=0.4, zeros=0.3, seed=0):
    """Each force scatters by `level` of its resistance in S355, and is zero in the share `zeros` of the rows."""
    rng, s, f = np.random.default_rng(seed), section, 355e3
    shear, torque = 0.2 * s.A * f, 0.2 * s.It / s.shape.thickness * f
    bimoment = s.Wel_z * s.shape.h * f / 4 * (s.shape.kind in ("I", "U"))
    scale = np.array([s.A * f, shear, shear, torque, torque, s.Wel_y * f, s.Wel_z * f, bimoment])
    return SectionForces(*(level * scale[:, None] * rng.normal(size=(8, rows)) * (rng.random((8, rows)) >= zeros)))


def random_actions(section, rows, level=0.4, seed=0):
    rng, forces = np.random.default_rng(seed + 1), random_forces(section, rows, level, seed=seed)

    def critical(resistance):
        return np.where(rng.random(rows) < 0.15, np.inf, 355e3 * resistance / rng.uniform(0.1, 2, rows) ** 2)

    diagrams = rng.normal(size=(3, rows, 4)) * (rng.random((3, rows, 4)) < 0.6) @ [X, 1 - X, PARABOLA, TRIANGLE]
    return MemberActions(
        *np.abs([forces.N, forces.My, forces.Mz]),
        np.sign(forces.My),
        *(critical(section.A) for _ in range(3)),
        critical(max(section.Wpl_y, section.Wpl_z)),
        *diagrams,
        *(rng.random((4, rows)) < 0.15),
        rng.uniform(1, 40, rows) * section.shape.b,
        np.abs(forces.B),
        0.1 * np.abs(forces.Mz),
    )


def actions(N=0.0, My=0.0, Mz=0.0, **given):
    """Unless given otherwise, nothing can buckle, the ends are held and the moments are uniform."""
    columns = {"N": N, "My": My, "Mz": Mz, "My_sign": 1.0, "length_lt": 1.0, "B": 0.0, "Mz_twisted": 0.0}
    columns |= dict.fromkeys(("N_cr_y", "N_cr_z", "N_cr_T", "M_cr"), np.inf)
    columns |= dict.fromkeys(("sway_y", "sway_z", "loose_y", "loose_z"), False)
    diagrams = {key: given.pop(key, np.ones(9)) for key in ("diagram_y", "diagram_z", "diagram_lt")}
    columns |= given
    rows = dict(zip(columns, np.broadcast_arrays(*(np.atleast_1d(value) * 1.0 for value in columns.values()))))
    rows |= {key: rows[key] > 0 for key in rows if key.startswith(("sway", "loose"))}
    return MemberActions(**rows, **{key: np.tile(value, (len(rows["N"]), 1)) for key, value in diagrams.items()})


def linear(psi):
    return 1 + (psi - 1) * X


def worst(checks, name=None):
    """The largest utilisation of each row."""
    return np.fmax.reduce([check.utilisation for check in checks if name in (None, check.name)])


def governing(checks, name):
    """The values of the check of that name that governs the first row."""
    check = max((each for each in checks if each.name == name), key=lambda each: np.fmax(each.utilisation[0], -1))
    return {"rule": check.rule} | {key: float(value[0]) for key, value in check.values.items()}
