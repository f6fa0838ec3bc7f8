"""The stresses that a member's section forces put on one of its panels."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..codes import SectionForces
from ..codes.en1993_1_1_2005.shear import webs
from ..codes.en1993_1_1_2005.steel_section import Part, SteelSection, steel_section
from ..codes.en1993_1_5_2006.effective_width import lost_strip
from ..codes.en1993_1_5_2006.panel_effective import Host, strip_moments
from ..model import Member
from ..model.panels import Panel, Stresses
from ..results import FORCES
from ..sections import section_between, stress_points

N, VY, VZ, MX, MY, MZ, B = (FORCES.index(name) for name in ("N", "Vy", "Vz", "Mx", "My", "Mz", "B"))
NOISE = 1e-6  # of the largest stress


@dataclass(frozen=True, eq=False)
class Loading:
    """One of the walls that a panel stands for, such as either web of a box, under one set of stresses."""

    side: int
    stresses: Stresses
    steel: SteelSection
    forces: np.ndarray  # by FORCES


def steel_at(member: Member, x: float) -> SteelSection:
    fraction = round(x / member.length, 3)  # so that the sections of a taper are computed once
    return steel_section(
        section_between(member.section, member.section_end or member.section, fraction), member.material
    )


def walls_of(steel: SteelSection, part: str) -> list[Part]:
    if part == "web":
        return [wall for wall in steel.parts if wall.upright]
    return [wall for wall in steel.parts if not wall.upright and (wall.start[1] > 0) == (part == "top_flange")]


def loadings(panel: Panel, member: Member, x: np.ndarray, forces: np.ndarray) -> Iterator[Loading]:
    """The worst places of the panel. Each takes the largest direct and shear stress within one width of it."""
    x, forces = _within(panel, x, forces)
    steels = [steel_at(member, place) for place in x]
    near = np.abs(x[:, None] - x) <= panel.plate.b
    for side in range(len(walls_of(steels[0], panel.part))):
        table = np.array([_stresses(steel, panel.part, side, row) for steel, row in zip(steels, forces)])
        table[np.abs(table) < NOISE * np.abs(table).max()] = 0.0
        direct, shear = np.abs(table[:, :2]).max(axis=1), np.abs(table[:, 2])
        for_shear, for_direct = (np.where(near, stress, -1.0).argmax(axis=1) for stress in (shear, direct))
        rows = {int(table[:, edge].argmax()) for edge in (0, 1) if table[:, edge].max() > 0}
        # The two weights span the ratios of the resistances to direct stress and shear that panels have.
        rows |= {int((direct**2 + weight * shear[for_shear] ** 2).argmax()) for weight in (3, 30)}
        rows.add(int(for_direct[shear.argmax()]))
        for row in sorted(rows):
            sigma_1, sigma_2, tau = float(table[row, 0]), float(table[row, 1]), float(table[for_shear[row], 2])
            yield Loading(
                side, replace(panel.stresses, sigma_1=sigma_1, sigma_2=sigma_2, tau=tau), steels[row], forces[row]
            )


def host_of(loading: Loading, part: str, gamma: float) -> Host:
    """The section's other plates count as unstiffened."""
    steel, own = loading.steel, walls_of(loading.steel, part)[loading.side]
    section, field = steel.section, _field(steel, loading.forces)
    gross = np.diag([section.A, section.Iz, section.Iy])
    moments = gross.copy()
    for wall in steel.parts:
        if wall != own:
            start, end = _edges(wall)
            first, last = lost_strip(wall.c / wall.t, steel.epsilon, wall.outstand, start @ field, end @ field)
            run = end - start
            moments -= strip_moments(start + first * run, start + last * run, (last - first) * wall.c * wall.t)
    corners = np.column_stack([np.ones(len(steel.corners)), steel.corners])
    plastic = _plastic_usage(steel, loading.forces, gamma) if part == "web" else None
    return Host(moments, gross @ field, corners, _edges(own), plastic=plastic)


def _plastic_usage(steel: SteelSection, forces: np.ndarray, gamma: float) -> tuple[float, float]:
    web = webs(steel, SectionForces.of(), gamma)[0][0]
    n, m = abs(forces[N]) / web.N_pl_Rd, abs(forces[MY]) / web.M_pl_Rd
    on_flanges = n / web.flange_share_N + m / web.flange_share_M
    return n + m, (n + m) / on_flanges if on_flanges else 1.0


def _within(panel: Panel, x: np.ndarray, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The stations inside the panel, and its ends. A load on a stiffener belongs to neither side of it."""
    ends = panel.start + panel.plate.a * np.array([1e-4, 1 - 1e-4])
    after = np.searchsorted(x, ends).clip(1, len(x) - 1)
    left, right, step = forces[after - 1], forces[after], np.maximum(x[after] - x[after - 1], 1e-12)
    share = (ends - x[after - 1]) / step
    at_ends = left + (right - left) * share[:, None]
    sag = share * (1 - share) * step / 2  # of a parabola, from the change of its slope
    at_ends[:, MY] -= (right - left)[:, VZ] * sag
    at_ends[:, MZ] += (right - left)[:, VY] * sag
    inside = (x > ends[0]) & (x < ends[1])
    return np.concatenate([ends[:1], x[inside], ends[1:]]), np.vstack([at_ends[:1], forces[inside], at_ends[1:]])


def _edges(wall: Part) -> np.ndarray:
    return np.array([(1.0, *wall.start), (1.0, *wall.end)])


def _field(steel: SteelSection, forces: np.ndarray) -> np.ndarray:
    """The compression at a point is this times (1, y, z)."""
    section = steel.section
    return np.array([-forces[N] / section.A, forces[MZ] / section.Iz, -forces[MY] / section.Iy])


def _stresses(steel: SteelSection, part: str, side: int, forces: np.ndarray) -> tuple[float, float, float]:
    wall, shape, section = walls_of(steel, part)[side], steel.shape, steel.section
    sigma_1, sigma_2 = _edges(wall) @ _field(steel, forces)
    if wall.outstand:
        warping = abs(forces[B]) * np.abs(stress_points(section).omega).max() / section.Iw if section.Iw else 0.0
        return sigma_1, sigma_2 + warping, 0.0
    # Edge 1 lies towards +z or +y, so the panel's own y runs against the member's axes.
    V = -forces[VZ if part == "web" else VY]
    if shape.kind == "I":
        return sigma_1, sigma_2, V / (wall.c * wall.t)
    h, b = shape.h - shape.tf, shape.b - shape.tw
    flow = abs(V) / (2 * wall.c) + abs(forces[MX]) / (2 * h * b)
    if part != "web":  # 7.1(5): at least half of the largest shear stress in the flange
        flow += abs(forces[VZ]) * wall.t * b * h / (8 * section.Iy)
    return sigma_1, sigma_2, np.copysign(flow / wall.t, V)
