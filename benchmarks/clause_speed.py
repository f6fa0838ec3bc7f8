"""Processor seconds per million rows of the section and member checks.

From the project's folder: PYTHONPATH=.:tests/support python benchmarks/clause_speed.py [ROWS_PER_CALL]
"""

import sys
import time
from collections.abc import Callable
from functools import partial

from clause_inputs import random_actions, random_forces

from stability_wb.solver.codes import check_member, check_section
from stability_wb.solver.model.materials import find_grade
from stability_wb.solver.model.settings import SECTION_CHECKS, Code
from stability_wb.solver.sections import find_section


def per_million(call: Callable[[], object], rows: int) -> float:
    times = []
    for _ in range(max(3, 500_000 // rows)):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times) * 1e6 / rows


if __name__ == "__main__":
    rows, steel = int(sys.argv[1]) if sys.argv[1:] else 1_000_000, find_grade("S355")
    print(f"{'':16}", *(f"{name:>8}" for name in (*SECTION_CHECKS, "member")))
    for name in ("HEB 300", "IPE 500", "HEA 300", "UPE 200", "SHS 100x5", "L 100x10", "RD 20"):
        section = find_section(name)
        forces, actions = random_forces(section, rows, 0.25, zeros=0), random_actions(section, rows, 0.25)
        calls = [partial(check_section, section, steel, Code(section_check=kind), forces) for kind in SECTION_CHECKS]
        calls.append(partial(check_member, section, steel, Code(), actions))
        print(f"{name:16}", *(f"{per_million(call, rows):8.2f}" for call in calls))
