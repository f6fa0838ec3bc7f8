"""Compares the whole catalogue with the published tables and with sectionproperties.

From the project's folder: PYTHONPATH=.:tests/support python benchmarks/section_sweep.py [FAMILY ...]
"""

import sys

from section_oracle import analysed
from section_tables import TABLES, differences

from stability_wb.solver.sections import catalogue, find_section
from stability_wb.solver.sections.contour import contour


def compare_with_tables() -> None:
    rows = list(differences())
    beyond = [row for row in rows if abs(row[2]) > 0.01]
    print(f"{len(beyond)} of {len(rows)} values of {len({row[0] for row in rows})} sections differ by more than 1 %")
    for name, column, difference in beyond:
        print(f"  {name} {column} {difference:+.1%}")


def compare_torsion(family: str, names: list[str]) -> None:
    found: dict[str, list[tuple[float, str]]] = {"It": [], "Iw": []}
    for name in names:
        section = find_section(name)
        assert section.shape is not None
        # Coarser elements make an open section some per cent too stiff. A tube needs no limit.
        hollow = section.shape.kind in ("RHS", "CHS")
        exact = analysed(list(contour(section.shape, 4).rings), 0.0 if hollow else section.A * 1e6 / 70)
        found["It"].append((section.It * 1e12 / exact.get_j() - 1, name))
        if section.Iw:
            found["Iw"].append((section.Iw * 1e18 / exact.get_gamma() - 1, name))
    for constant, rows in found.items():
        if rows:
            (low, lowest), (high, highest) = min(rows), max(rows)
            beyond = sum(abs(difference) > 0.05 for difference, _ in rows)
            spread = f"{low:+.1%} ({lowest}) to {high:+.1%} ({highest})"
            print(f"{family} {constant}: {spread}; {beyond} of {len(rows)} beyond 5 %", flush=True)


if __name__ == "__main__":
    if TABLES.is_dir():
        compare_with_tables()
    families = catalogue()
    for family in sys.argv[1:] or families:
        compare_torsion(family, families[family])
