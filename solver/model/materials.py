"""Materials, and the steel and timber grades that are known by name."""

import re
from dataclasses import dataclass

MPA = 1e3
STEEL_E, STEEL_G, STEEL_DENSITY, STEEL_EXPANSION = 210e6, 81e6, 7850.0, 12e-6
GRAVITY = 9.81e-3  # kN per kg


@dataclass(frozen=True)
class Timber:
    """Characteristic values."""

    fm: float
    ft0: float
    fc0: float
    fv: float
    E05: float
    G05: float
    glulam: bool


@dataclass(frozen=True)
class Material:
    name: str
    kind: str = "steel"
    E: float = STEEL_E
    G: float = STEEL_G
    density: float | None = STEEL_DENSITY
    expansion: float | None = STEEL_EXPANSION
    fy: float | None = None
    grade: str | None = None
    fy_by_thickness: tuple[tuple[float, float], ...] = ()  # (beyond this thickness, fy), ascending
    timber: Timber | None = None

    def yield_strength(self, thickness: float) -> float:
        if self.fy is None:
            raise ValueError(f"material '{self.name}' has no yield strength")
        return min([self.fy, *(fy for beyond, fy in self.fy_by_thickness if thickness > beyond + 1e-9)])


# fy in MPa up to 40 and 80 mm (EN 1993-1-1, Table 3.1), then up to 100 and 150 mm (EN 10025, the lowest of its parts).
_STEELS = {
    "235": (235, 215, 215, 195),
    "275": (275, 255, 235, 225),
    "355": (355, 335, 315, 295),
    "420": (420, 390, 360, 340),
    "450": (440, 410, 380, 380),
    "460": (460, 430, 400, 380),
}
_OLD_NAMES = {"ST37": "S235", "ST44": "S275", "ST52": "S355", "FE360": "S235", "FE430": "S275", "FE510": "S355"}
_ASTM_KSI = {"A36": 36, "A53": 35, "A992": 50, "A57250": 50, "A572GR50": 50, "A500B": 42, "A500C": 46}
# fm, ft0, fc0, fv, E0,mean, E0,05, Gmean, G0,05 in MPa and the mean density (EN 338:2016, EN 14080:2013).
# EN 338 has no G0,05; two thirds of the mean is used, as for E.
_TIMBERS = {
    "C16": (16, 8.5, 17, 3.2, 8000, 5400, 500, 333, 370),
    "C24": (24, 14.5, 21, 4.0, 11000, 7400, 690, 460, 420),
    "C30": (30, 19, 24, 4.0, 12000, 8000, 750, 500, 460),
    "GL24h": (24, 19.2, 24, 3.5, 11500, 9600, 650, 540, 420),
    "GL28h": (28, 22.3, 28, 3.5, 12600, 10500, 650, 540, 460),
    "GL32h": (32, 25.6, 32, 3.5, 14200, 11800, 650, 540, 490),
    "GL24c": (24, 17, 21.5, 3.5, 11000, 9100, 650, 540, 400),
    "GL28c": (28, 19.5, 24, 3.5, 12500, 10400, 650, 540, 420),
}
GRADES = (*(f"S{number}" for number in _STEELS), *_TIMBERS, "A36", "A992")


def find_grade(name: str) -> Material | None:
    """The grade that `name` spells, such as "S 355 J2" or "gl24h"."""
    key = re.sub(r"[\s_.-]", "", name).upper()
    key = _OLD_NAMES.get(key, key)
    steel = re.fullmatch(r"S([0-9]{3})(?:J[R02]|K2|[NMQ]L?1?)?(?:G[1-4])?[HW]?(?:\+(?:AR|N|M))?", key)
    if steel and steel[1] in _STEELS:
        fy, *thicker = (MPA * value for value in _STEELS[steel[1]])
        return Material(name, fy=fy, grade=f"S{steel[1]}", fy_by_thickness=tuple(zip((0.04, 0.08, 0.1), thicker)))
    if key in _ASTM_KSI:
        return Material(name, fy=_ASTM_KSI[key] * 6894.757, grade=key)
    for grade, (*stresses, density) in _TIMBERS.items():
        if key == grade.upper():
            fm, ft0, fc0, fv, E, E05, G, G05 = (MPA * value for value in stresses)
            timber = Timber(fm, ft0, fc0, fv, E05, G05, glulam=grade.startswith("GL"))
            return Material(name, "timber", E, G, density, 5e-6, grade=grade, timber=timber)
    return None
