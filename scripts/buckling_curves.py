"""Plot limit loads by plastic zones against the European buckling curves, and print their ratios.

From the project's folder: PYTHONPATH=. python scripts/buckling_curves.py docs/images
"""

import math
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from stability_wb import solver
from stability_wb.solver.codes.en1993_1_1_2005.curves import ALPHA, buckling_curve, ltb_curve, reduction
from stability_wb.solver.model import Member

SECTIONS = {
    "Welded I 300": {"shape": "I", "h": 0.3, "b": 0.2, "tw": 0.01, "tf": 0.015},
    "Welded I 500": {"shape": "I", "h": 0.5, "b": 0.2, "tw": 0.01, "tf": 0.015},
    "Cold-formed SHS 150x8": {"shape": "RHS", "h": 0.15, "b": 0.15, "t": 0.008, "cold_formed": True},
}
COLUMNS = [
    *(("IPE 200", "y"), ("SHS 150x8", "y"), ("IPE 200", "z"), ("HEB 200", "y"), ("Welded I 300", "y")),
    *(("HEB 200", "z"), ("Welded I 300", "z"), ("Cold-formed SHS 150x8", "y")),
]
BEAMS = ["HEB 300", "IPE 200", "IPE 500", "Welded I 300", "Welded I 500"]
SLENDERNESSES = np.arange(0.4, 1.9, 0.2)
COLOURS = {"a": "#0072b2", "b": "#009e73", "c": "#d55e00", "d": "#cc79a7"}
Series = tuple[str, str, list[float]]  # its label, the code's curve, and chi at each slenderness


def model(section: str, length: float, loads: list[dict], roll: float = 0.0, **analysis: str) -> solver.Model:
    """One member along X between forks."""
    fork = {"uy": True, "uz": True, "rx": True}
    return solver.build_model(
        {
            "sections": SECTIONS,
            "nodes": {"A": [0, 0, 0], "B": [length, 0, 0]},
            "members": {"M": {"nodes": ["A", "B"], "section": section, "material": "S235", "roll": roll}},
            "supports": {"A": fork | {"ux": True}, "B": fork},
            "load_cases": {"L": {"loads": loads}},
            "combinations": {"C": {"L": 1}},
            "analysis": {"method": "plastic_zone", **analysis},
        }
    )


def member_of(section: str) -> Member:
    return model(section, 1, []).members["M"]


def limit(analysed: solver.Model) -> float:
    return solver.run(analysed).combinations["C"].limit_factor or math.nan


def column(name: str, axis: str) -> Series:
    member = member_of(name)
    section, material = member.section, member.material
    squash = section.A * material.yield_strength(0)
    lengths = SLENDERNESSES * math.pi * math.sqrt(material.E * getattr(section, f"I{axis}") / squash)
    loads = [{"node": "B", "F": [-squash, 0, 0]}]
    chi = [limit(model(name, length, loads, 90 * (axis == "z"), plane="XZ")) for length in lengths]
    return f"{name}, about {axis}", buckling_curve(section, material, axis), chi


def beam(name: str) -> Series:
    member = member_of(name)
    s, E, G = member.section, member.material.E, member.material.G
    assert s.shape is not None and s.Wpl_y is not None
    plastic = s.Wpl_y * member.material.yield_strength(0)
    # M_cr^2 = a / L^2 + b / L^4 between forks under a uniform moment.
    a, b, critical = math.pi**2 * E * s.Iz * G * s.It, math.pi**4 * E**2 * s.Iz * s.Iw, plastic / SLENDERNESSES**2
    lengths = np.sqrt((a + np.sqrt(a**2 + 4 * b * critical**2)) / (2 * critical**2))
    loads = [{"node": "A", "M": [0, plastic, 0]}, {"node": "B", "M": [0, -plastic, 0]}]
    return name, ltb_curve(s.shape, rolled_rule=False), [limit(model(name, length, loads)) for length in lengths]


def plot(series: list[Series], title: str, capacity: str, target: Path) -> None:
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes, along = figure.add_subplot(), np.linspace(0.2, 2, 200)
    axes.plot(along, 1 / along**2, ":", color="0.4", label="Elastic buckling")
    for curve in sorted({curve for _, curve, _ in series}):
        axes.plot(along, reduction(along, ALPHA[curve])[1], color=COLOURS[curve], label=f"Curve {curve}")
    for (label, curve, chi), marker in zip(series, "osD^v<>P"):
        axes.plot(SLENDERNESSES, chi, marker, color=COLOURS[curve], fillstyle="none", label=label)
        ratios = chi / reduction(SLENDERNESSES, ALPHA[curve])[1]
        print(f"| {label} | {curve} | {ratios.min():.2f} | {ratios.max():.2f} |", flush=True)
    axes.set(title=title, xlabel="Slenderness", ylabel=capacity, xlim=(0.2, 2), ylim=(0, 1.05))
    axes.grid(color="0.9")
    axes.legend(fontsize=8, ncols=2, loc="lower left")
    figure.savefig(target, dpi=110)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    columns, beams = [column(*each) for each in COLUMNS], [beam(name) for name in BEAMS]
    plot(columns, "Pinned columns of S235", "Limit load / A fy", folder / "column-curves.png")
    plot(beams, "Beams of S235 between forks, uniform moment", "Limit moment / Wpl fy", folder / "beam-curves.png")
