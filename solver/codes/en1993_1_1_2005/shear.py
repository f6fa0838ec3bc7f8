"""Plastic resistance to shear and torsion (6.2.6, 6.2.7), and what it leaves for normal stresses (6.2.8, 6.2.10)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...sections import stress_points
from ..check import SectionForces
from ..en1993_1_5_2006.shear import Web
from .effective_section import lost_width
from .steel_section import Point, SteelSection

# Torsion or shear at its limit leaves next to nothing, but utilisations stay finite.
_LEAST_LEFT = 0.005
OPEN = ("I", "U", "T", "L")
OPEN_PLASTIC_TORQUE = 1.5  # of a thin strip, over its elastic torque


@dataclass(frozen=True)
class Shear:
    """`k_N` to `k_B` are the parts of each resistance that are left."""

    v_y: np.ndarray
    v_z: np.ndarray
    v_t: np.ndarray
    rho_y: np.ndarray
    rho_z: np.ndarray
    k_N: np.ndarray
    k_y: np.ndarray
    k_z: np.ndarray
    k_B: np.ndarray
    values: dict[str, np.ndarray | float]  # of the shear check
    losses: dict[str, np.ndarray | float]  # what the factors k were made of


def warps(steel: SteelSection) -> bool:
    """Other shapes carry their whole torque by St Venant shear, as 6.2.7(7) allows."""
    return steel.shape.kind in ("I", "U") and steel.section.Iw > 0


def st_venant_torque(steel: SteelSection, forces: SectionForces) -> np.ndarray:
    return forces.Mx_primary if warps(steel) else forces.Mx_primary + forces.Mx_secondary


def flange_distance(steel: SteelSection) -> float:
    return steel.shape.h - (steel.shape.tf + steel.shape.tf_bottom) / 2


def shear_areas(steel: SteelSection) -> Point:
    """A_v,y and A_v,z of 6.2.6(3), with eta = 1."""
    s, A = steel.shape, steel.section.A
    web = steel.web_height * s.tw
    if s.kind in ("I", "U", "T"):
        flanges = s.b * s.tf + (0.0 if s.kind == "T" else s.b_bottom * s.tf_bottom)
        root = {"I": s.tw + 2 * s.r, "U": s.tw + s.r, "T": s.tw / 2 + s.r}[s.kind] * min(s.tf, s.tf_bottom)
        return min(flanges, A), web if s.welded else max(A - flanges + root, web)
    if s.kind == "RHS":
        return A * s.b / (s.b + s.h), A * s.h / (s.b + s.h)
    if s.kind == "box":
        return 2 * s.b * s.tf, 2 * web
    area = {"CHS": 2 / math.pi * A, "L": min(s.h, s.b) * s.t}.get(s.kind, A)
    return area, area


@lru_cache(maxsize=4096)
def torsion_modulus(steel: SteelSection) -> float:
    s = steel.shape
    if s.kind in ("RHS", "box"):
        return 2 * (s.h - s.tf) * (s.b - s.tw) * min(s.tw, s.tf)
    return 1 / float(np.abs(stress_points(steel.section).tau_primary).max())


def shear_state(steel: SteelSection, forces: SectionForces, gamma: float) -> Shear:
    s = steel.shape
    f_v = steel.fy / (math.sqrt(3) * gamma)
    (A_vy, A_vz), W_t = shear_areas(steel), torsion_modulus(steel)
    T, V_y, V_z = np.abs(st_venant_torque(steel, forces)), np.abs(forces.Vy), np.abs(forces.Vz)
    if warps(steel):
        # The warping torque is a pair of shear forces in the flanges; the weaker flange decides.
        V_y = V_y + np.abs(forces.Mx_secondary) * (
            A_vy / (flange_distance(steel) * min(s.b * s.tf, s.b_bottom * s.tf_bottom))
        )
    if s.kind in ("CHS", "round", "rectangle", "L"):
        V_y = V_z = np.sqrt(V_y**2 + V_z**2)
    v_t = T / (W_t * f_v)
    is_open = s.kind in OPEN
    k_V = np.sqrt(np.maximum(1 - v_t / 1.25, _LEAST_LEFT**2)) if is_open else np.maximum(1 - v_t, _LEAST_LEFT)
    v_w: np.ndarray | float = 0.0
    if s.kind == "U" and warps(steel):  # (6.27): the warping shear of a channel runs through its web too
        v_w = np.abs(forces.Mx_secondary) * (np.abs(stress_points(steel.section).tau_secondary).max() / f_v)
    v_y, v_z = V_y / (k_V * (A_vy * f_v)), V_z / (np.maximum(k_V - v_w, _LEAST_LEFT) * (A_vz * f_v))
    rho_y, rho_z = (np.minimum(np.maximum(2 * v - 1, 0.0) ** 2, 1 - _LEAST_LEFT) for v in (v_y, v_z))
    # The code lets torsion act on bending only through V_pl,T,Rd, which is unsafe without shear: add von Mises.
    k_pl = OPEN_PLASTIC_TORQUE if is_open else 1.0
    k_T = np.sqrt(np.maximum(1 - (v_t / k_pl) ** 2, _LEAST_LEFT))
    k_B, web_loss = k_T * (1 - rho_y), k_T * (rho_z - rho_y)
    s_N, s_y, s_z = (min(share, 1.0) for share in _web_shares(steel, A_vz))
    k_N, k_y, k_z = (k_B - share * web_loss for share in (s_N, s_y, s_z))
    values: dict[str, np.ndarray | float] = {
        **{"V_y_Ed": V_y, "V_z_Ed": V_z, "T_t_Ed": T, "A_v_y": A_vy, "A_v_z": A_vz, "W_t": W_t},
        **{"f_v_d": f_v, "v_t": v_t, "k_V": k_V, "v_w": v_w, "v_y": v_y, "v_z": v_z},
    }
    losses: dict[str, np.ndarray | float] = {
        **{"v_y": v_y, "v_z": v_z, "v_t": v_t, "rho_y": rho_y, "rho_z": rho_z, "k_pl": k_pl, "k_T": k_T},
        **{"s_N": s_N, "s_My": s_y, "s_Mz": s_z, "k_N": k_N, "k_My": k_y, "k_Mz": k_z},
    }
    return Shear(v_y, v_z, v_t, rho_y, rho_z, k_N, k_y, k_z, k_B, values, losses)


def webs(steel: SteelSection, forces: SectionForces, gamma: float) -> list[tuple[Web, np.ndarray, np.ndarray]]:
    """Each wall that can buckle in shear, with its shear force and the moment in its plane."""
    s = steel.shape
    if s.kind in ("I", "U"):
        return [(_web(steel, steel.web_height, s.tw, 1, gamma), np.abs(forces.Vz), forces.My)]
    if s.kind not in ("RHS", "box"):
        return []
    flow = np.abs(st_venant_torque(steel, forces)) / (2 * (s.h - s.tf) * (s.b - s.tw))
    upright, level = steel.web_height, s.b - 2 * s.tw
    return [
        (_web(steel, upright, s.tw, 1, gamma), np.abs(forces.Vz) / 2 + flow * upright, forces.My),
        (_web(steel, level, s.tf, 0, gamma), np.abs(forces.Vy) / 2 + flow * level, forces.Mz),
    ]


@lru_cache(maxsize=4096)
def _web(steel: SteelSection, height: float, t: float, along: int, gamma: float) -> Web:
    """With effective flanges and the whole web, as EN 1993-1-5, 7.1 asks. The smaller flange counts twice."""
    s = steel.shape
    count = 2 if s.kind in ("RHS", "box") else 1
    flange = min(s.b * s.tf, s.b_bottom * s.tf_bottom) if along else s.h * s.tw
    distance = flange_distance(steel) if along else s.b - s.tw
    lost = max((lost_width(steel, part) for part in steel.parts if part.upright != bool(along)), default=0.0)
    A_f, W_f = 2 * flange * (1 - lost), flange * (1 - lost) * distance
    A = min(A_f + count * height * t, steel.section.A)
    W = min(W_f + count * height**2 * t / 4, steel.Wpl[1 - along])
    f_d = steel.fy / gamma
    return Web(height, t, steel.fy, steel.epsilon, A * f_d, W * f_d, min(A_f / A, 1.0), min(W_f / W, 1.0))


def _web_shares(steel: SteelSection, A_vz: float) -> tuple[float, float, float]:
    """The parts of N_pl, M_pl,y and M_pl,z that lie where Vz acts. The rest lies where Vy acts."""
    s = steel.shape
    if s.kind in ("RHS", "box"):
        W_y, W_z = A_vz * s.h / 4, A_vz * (s.b - s.tw) / 2
    elif s.kind in ("I", "U", "T"):
        web = steel.web_height * s.tw
        centred = (s.b, s.tf) == (s.b_bottom, s.tf_bottom) and s.kind != "T"
        W_y = web * steel.web_height / (4 if centred else 2)
        W_z = web * (max(-steel.corners[:, 0].min(), s.tw) if s.kind == "U" else s.tw / 4)
    else:
        return 1.0, 1.0, 1.0
    return A_vz / steel.section.A, W_y / steel.Wpl[0], W_z / steel.Wpl[1]
