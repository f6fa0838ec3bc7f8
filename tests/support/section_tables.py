"""Compares the catalogue with the published tables in ../shared/reference/sections."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path

from stability_wb.solver.sections import Section, find_section

TABLES = Path(__file__).resolve().parents[3] / "shared" / "reference" / "sections"
_FILES = ("ipe_he", "hd", "ub", "upe", "aisc_w", "angles", "shs_rhs_hot", "chs")
_METRIC = {"A_cm2": "A", "I_cm4": "Iy", "Wel_cm3": "Wel_y", "Wpl_cm3": "Wpl_y"}
_METRIC |= {f"{key}_cm4": key for key in ("Iy", "Iz")}
_METRIC |= {f"{key}_cm3": key for key in ("Wel_y", "Wel_z", "Wpl_y", "Wpl_z")}
_AMERICAN = {"A_in2": "A", "Ix_in4": "Iy", "Iy_in4": "Iz"}
_AMERICAN |= {"Sx_in3": "Wel_y", "Sy_in3": "Wel_z", "Zx_in3": "Wpl_y", "Zy_in3": "Wpl_z"}


def differences() -> Iterator[tuple[str, str, float]]:
    """The name, the column and our relative difference for each A, I and W, less the table's own rounding."""
    for file in _FILES:
        with (TABLES / f"{file}.csv").open(encoding="utf-8") as stream:
            for row in csv.DictReader(stream):
                section = find_section(row["name"])
                for column, ours in _in_table_terms(section).items():
                    if row.get(column):
                        unit = (0.0254 if "_in" in column else 0.01) ** int(column[-1])
                        gap = ours / unit - float(row[column])
                        beyond = max(abs(gap) - 0.5 * 10 ** -len(row[column].partition(".")[2]), 0)
                        yield section.name, column, math.copysign(beyond, gap) / float(row[column])


def _in_table_terms(s: Section) -> dict[str, float]:
    values = {column: getattr(s, key) for column, key in (_METRIC | _AMERICAN).items()}
    if s.angle:
        # Tables give an angle's Iy and Iz about the axes of its legs, and call the principal ones u and v.
        shift = (s.Iy - s.Iz) * math.sin(s.angle) ** 2
        values |= {"Iu_cm4": s.Iy, "Iv_cm4": s.Iz, "Iy_cm4": s.Iy - shift, "Iz_cm4": s.Iz + shift}
    return values
