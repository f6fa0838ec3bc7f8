"""The highest load that each section check passes, over the exact plastic limit.

From the project's folder: PYTHONPATH=.:tests/support python benchmarks/plastic_limits.py [SECTION ...]
"""

import sys

import numpy as np
from clause_inputs import random_forces, steel, worst
from plastic_oracle import plastic_utilisations

from stability_wb.solver.codes import SectionForces, check_section
from stability_wb.solver.model.settings import SECTION_CHECKS, Code
from stability_wb.solver.sections import Section, find_section

SECTIONS = ("IPE 500", "HEB 200", "HEA 300", "UPE 200", "SHS 100x5", "RHS 100x200x4", "RHS 200x100x8")
FY = 100  # so low that no wall buckles


def passing_factors(section: Section, kind: str, at_limit: dict[str, np.ndarray]) -> np.ndarray:
    low, high = np.zeros(len(at_limit["N"])), np.full(len(at_limit["N"]), 2.0)
    for _ in range(16):
        middle = (low + high) / 2
        forces = SectionForces.of(**{key: force * middle for key, force in at_limit.items()})
        passes = worst(check_section(section, steel(FY), Code(section_check=kind), forces)) <= 1
        low, high = np.where(passes, middle, low), np.where(passes, high, middle)
    return low


if __name__ == "__main__":
    for section in map(find_section, sys.argv[1:] or SECTIONS):
        forces = random_forces(section, 80)
        exact = plastic_utilisations(section, FY * 1e3, forces)
        at_limit = {key: getattr(forces, key)[exact > 0] / exact[exact > 0] for key in ("N", "My", "Mz", "B")}
        factors = {kind: passing_factors(section, kind, at_limit) for kind in SECTION_CHECKS}
        print(
            f"{section.name:16}", *(f"{kind} {f.min():.2f} to {f.max():.2f}" for kind, f in factors.items()), sep="  "
        )
