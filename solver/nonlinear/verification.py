"""From a plastic-zone path to utilisations.

Fibres know neither shear nor local buckling. So the code's section checks run along the path wherever those matter.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import codes
from ..codes.en1993_1_1_2005 import plastic_zone as rules
from ..codes.en1993_1_1_2005.section_rules import SHEAR
from ..errors import ModelError, listed
from ..model import Material
from ..results import CheckTable
from ..sections import Section
from .check_tables import worst_rows
from .part import Steadiness
from .path import Path
from .snapshot import MY, MZ, PRIMARY, SECONDARY, VY, VZ, B, N, section_forces
from .steel import can_yield
from .system import System

FULLY_PLASTIC = 0.9  # of the area; the moment of an I is then within 1 % of the plastic one
NOTABLE_SHEAR = 0.98  # of a plastic resistance is left


class Verified(NamedTuple):
    """By the members of the analysed part."""

    utilisation: np.ndarray
    section_class: np.ndarray
    checks: list[CheckTable]
    notes: list[str]


class _Group(NamedTuple):
    section: Section
    material: Material
    points: np.ndarray


class Verification:
    """Raises ModelError for a section that is too slender to yield."""

    def __init__(self, system: System, path: Path, at_fault: np.ndarray) -> None:
        self._path, layout = path, system.layout
        self._geometry, self._code = layout.geometry, replace(layout.model.code, section_check="plastic")
        self._member = np.repeat(layout.mesh.member, 3)
        steps = path.steps[: path.limit + 1]
        self._factors = np.array([step.factor for step in steps])
        self._forces = section_forces(system, steps).reshape(len(steps), -1, 9)
        self._yielded = np.stack([step.yielded.ravel() for step in steps])
        members, points = self._geometry.members, defaultdict(list)
        self._plastic = np.array([can_yield(member.section, member.material) for member in members])
        materials = [member.material for member in members]
        alike = [materials.index(material) for material in materials]
        for point, (section, member) in enumerate(zip(layout.section_of.ravel().tolist(), self._member.tolist())):
            if self._plastic[member] and not members[member].tension_only:
                points[section, alike[member]].append(point)
        self._groups = [_Group(layout.sections[s], materials[m], np.array(own)) for (s, m), own in points.items()]
        self._classes = self._classified(at_fault)

    def result(self, design_step: int, critical: float, steadiness: Steadiness | None) -> Verified:
        path, names = self._path, self._geometry.member_names
        gamma, members = max(codes.partial_factors(self._code)), np.flatnonzero(self._plastic)
        if path.cause == "none":  # nothing that can yield is stressed
            return Verified(np.where(self._plastic, 0.0, np.nan), self._classes, [], [])
        rule, key = (rules.LOAD_REACHED, "alpha") if path.cause == "unsolved" else (rules.LIMIT_LOAD, "alpha_u")
        tables = [_by_factor("plastic_zone", rule, key, members, path.factor, gamma)]
        limits, notes = self._section_limits(), []
        if path.factor < 1:
            notes.append("The full load is not carried. Forces and displacements are those at the limit load.")
        if critical < path.factor:
            tables.append(_by_factor("critical_load", rules.CRITICAL_LOAD, "alpha_cr", members, critical, gamma))
            notes.append(
                f"The path rises above the critical factor {critical:.3f}. That reserve needs large deformations, so "
                "the utilisation does not count on it."
            )
        if steadiness is not None and steadiness.within < steadiness.alone:
            within, alone = steadiness
            values = {"alpha_u": path.factor, "alpha_cr": within, "alpha_cr_part": alone, "gamma_M": gamma}
            usage = np.full(len(members), gamma * (1 / path.factor + 1 / within - 1 / alone))
            tables += worst_rows([(rules.PART.checked("part", usage, values), members)])
        if len(limited := np.flatnonzero(limits < path.factor)):
            tables.append(_by_factor("section_limit", rules.SECTION_LIMIT, "alpha_s", limited, limits[limited], gamma))
            notes.append(
                f"The section of {listed(names[i] for i in limited[np.argsort(limits[limited])])} reaches its "
                f"resistance at the load factor {limits.min():.3f}, because of its class or its shear. That limits "
                "the utilisation."
            )
        tables += self._shear_tables(design_step)
        utilisation = np.full(len(names), np.nan)
        for table in tables:
            utilisation[table.members] = np.fmax(utilisation[table.members], table.utilisation)
        return Verified(utilisation, self._classes, tables, notes)

    def _classified(self, at_fault: np.ndarray) -> np.ndarray:
        """Each member's class where it is stressed most, with the early forces scaled up to the limit load."""
        classes, highest = np.full((2, len(self._plastic)), np.nan)
        early = min(1, len(self._factors) - 1)
        scaled = self._forces[early] * self._factors[-1] / (self._factors[early] or 1.0)
        for section, material, points in self._groups:
            stress = _compression(section, scaled[points])
            order = np.lexsort((-stress, self._member[points]))
            worst = order[np.diff(self._member[points[order]], prepend=-1) > 0]
            checks = codes.check_section(section, material, self._code, _as_forces(scaled[points[worst]]))
            values = next(check.values for check in checks if "class" in check.values)
            for row, (point, member) in enumerate(zip(worst, self._member[points[worst]])):
                if not stress[point] <= highest[member]:
                    classes[member], highest[member] = values["class"][row], stress[point]
                if values["class"][row] == 4:
                    # 5.5.2(9) lets a part count as class 3 while its stress is low, but not in a member that buckles.
                    reached = _compression(section, self._forces[-1, points[self._member[points] == member]]).max()
                    relief = np.sqrt(values["f_y"][row] / max(reached, 1e-9))
                    if member in at_fault or values["c_t"][row] > values["c_t_limit"][row] * relief:
                        self._refuse(member, section, values["c_t"][row], values["c_t_limit"][row])
        return classes

    def _refuse(self, member: int, section: Section, slenderness: float, limit: float) -> None:
        name = self._geometry.member_names[member]
        raise ModelError(
            f"Member '{name}': the section '{section.name}' is too slender to yield. It is of class 4, with c/t = "
            f"{slenderness:.1f} above {limit:.1f}, so it buckles locally first, which plastic zones cannot show. "
            "Use a stockier section, or a method with effective sections such as 'sway_imperfections'.",
            kind="slender",
            members=[name],
        )

    def _section_limits(self) -> np.ndarray:
        """For each member, the load factor at which a check that the fibres do not cover reaches 1."""
        limits, count = np.full(len(self._plastic), np.inf), len(self._factors)
        characteristic = replace(self._code, gamma_M0=1.0, gamma_M1=1.0)
        for section, material, points in self._groups:
            forces = _as_forces(self._forces[:, points].reshape(-1, 9))
            usage, counted = np.zeros((2, count * len(points)))
            for check in codes.check_section(section, material, characteristic, forces):
                own = np.nan_to_num(check.utilisation, posinf=1e6)
                matters: np.ndarray | bool = check.name != "section" or check.rule == SHEAR.id
                if not matters:
                    number = check.values["class"]
                    own = np.where(number == 2, np.maximum(own, self._yielded[:, points].ravel() / FULLY_PLASTIC), own)
                    matters = number > 1
                    for key in {"k_N", "k_My", "k_Mz"} & set(check.values):
                        matters = matters | (check.values[key] < NOTABLE_SHEAR)
                usage, counted = np.maximum(usage, own), np.maximum(counted, own * matters)
            usage, counted = usage.reshape(count, -1), counted.reshape(count, -1)
            failing = np.flatnonzero((counted >= 1).any(axis=0))
            step = (counted[:, failing] >= 1).argmax(axis=0)
            before, after = usage[step - 1, failing].clip(None, 1), counted[step, failing]
            share = (1 - before) / np.maximum(after - before, 1e-12)
            factors = self._factors[step - 1] + share * (self._factors[step] - self._factors[step - 1])
            np.minimum.at(limits, self._member[points[failing]], factors)
        return limits

    def _shear_tables(self, step: int) -> list[CheckTable]:
        """The checks for shear, in the state that is reported."""
        found = []
        for section, material, points in self._groups:
            forces = _as_forces(self._forces[step, points])
            for check in codes.check_section(section, material, self._code, forces, stability_proof=True):
                if check.name != "section" or check.rule == SHEAR.id:
                    named = replace(check, name="shear") if check.name == "section" else check
                    found.append((named, self._member[points]))
        return worst_rows(found)


def _by_factor(
    name: str, rule: codes.Rule, key: str, members: np.ndarray, factors: np.ndarray | float, gamma: float
) -> CheckTable:
    utilisation = np.broadcast_to(gamma / np.maximum(factors, 1e-30), members.shape)
    return worst_rows([(rule.checked(name, utilisation, {key: factors, "gamma_M": gamma}), members)])[0]


def _as_forces(rows: np.ndarray) -> codes.SectionForces:
    return codes.SectionForces(*np.ascontiguousarray(rows.T[[N, VY, VZ, PRIMARY, SECONDARY, MY, MZ, B]]))


def _compression(section: Section, rows: np.ndarray) -> np.ndarray:
    """The largest elastic compressive stress."""
    return np.abs(rows[:, MY]) / section.Wel_y + np.abs(rows[:, MZ]) / section.Wel_z - rows[:, N] / section.A
