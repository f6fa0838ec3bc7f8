"""Quantities such as "107200 cm4" or "7,5 m", converted to kN and m."""

import math
import re
from typing import NamedTuple


class Dimension(NamedTuple):
    name: str
    exponents: tuple[int, int, int, int]  # force, length, mass, temperature


def _dimension(name: str, force: int = 0, length: int = 0, mass: int = 0, temperature: int = 0) -> Dimension:
    return Dimension(name, (force, length, mass, temperature))


NUMBER = _dimension("plain number")
ANGLE = _dimension("angle")
DEGREES = _dimension("angle in degrees")
LENGTH = _dimension("length", length=1)
AREA = _dimension("area", length=2)
INERTIA = _dimension("second moment of area", length=4)
WARPING_CONSTANT = _dimension("warping constant", length=6)
FORCE = _dimension("force", force=1)
MOMENT = _dimension("moment", force=1, length=1)
WARPING_SPRING = _dimension("warping stiffness (kNm3)", force=1, length=3)
LINE_FORCE = _dimension("force per length", force=1, length=-1)
STRESS = _dimension("force per area", force=1, length=-2)
DENSITY = _dimension("density", length=-3, mass=1)
TEMPERATURE = _dimension("temperature", temperature=1)
GRADIENT = _dimension("temperature per length", length=-1, temperature=1)
EXPANSION = _dimension("strain per kelvin", temperature=-1)

_INCH, _POUND_FORCE = 0.0254, 4.4482216152605e-3
_FORCES = {"N": 1e-3, "kN": 1.0, "MN": 1e3, "lbf": _POUND_FORCE, "kip": 1e3 * _POUND_FORCE, "kips": 1e3 * _POUND_FORCE}
_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "in": _INCH, "ft": 12 * _INCH}
_STRESSES = {"Pa": 1e-3, "kPa": 1.0, "MPa": 1e3, "GPa": 1e6, "psi": _POUND_FORCE / _INCH**2}
_STRESSES |= {"ksi": 1e3 * _STRESSES["psi"], "psf": _STRESSES["psi"] / 144}
_ANGLES = {"rad": 1.0, "mrad": 1e-3, "deg": math.pi / 180, "°": math.pi / 180}
_UNITS = {
    symbol.lower(): (size, dimension.exponents)
    for dimension, table in (
        (FORCE, _FORCES),
        (LENGTH, _LENGTHS),
        (STRESS, _STRESSES),
        (ANGLE, _ANGLES | {"%": 0.01}),
        (_dimension("mass", mass=1), {"kg": 1.0, "t": 1e3}),
        (TEMPERATURE, {"K": 1.0, "°C": 1.0}),
    )
    for symbol, size in table.items()
}
_AMBIGUOUS_CASE = {"mN": "MN", "mPa": "MPa", "Mm": "mm"}
_SYMBOL = "|".join(sorted(map(re.escape, _UNITS), key=len, reverse=True))
_FACTOR = re.compile(rf"[\s*·.-]*({_SYMBOL})(?:\^?([0-9])|\^(-[0-9]))?", re.IGNORECASE | re.ASCII)
_QUANTITY = re.compile(r"([-+]?[0-9.,]+(?:[eE][-+]?[0-9]{1,3})?)\s*(.*)", re.DOTALL)
_TYPOGRAPHY = str.maketrans("²³⁴⁶−\u00a0\u202f", "2346-  ")


def parse_quantity(text: str, dimension: Dimension) -> float:
    """Return the value in kN and m. Raises ValueError with the cause."""
    match = _QUANTITY.fullmatch(text.translate(_TYPOGRAPHY).strip()) if len(text) <= 80 else None
    if not match:
        raise ValueError("it is not a number with a unit")
    value, unit = _parse_number(match[1]), match[2]
    if not unit:
        return value
    size, exponents = _parse_unit(unit)
    if exponents != dimension.exponents:
        raise ValueError(f"'{unit}' is not a unit of {dimension.name}")
    return math.degrees(value * size) if dimension is DEGREES else value * size


def _parse_number(digits: str) -> float:
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise ValueError("its comma could separate decimals or thousands; use a decimal point, or no separator")
    if re.fullmatch(r"[-+]?[0-9]{1,3}(,[0-9]{3})+\.[0-9]*|[-+]?[0-9]{1,3}(,[0-9]{3}){2,}", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[0-9]{1,3}(\.[0-9]{3})+,[0-9]*", digits):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError("it is not a number with a unit") from None


def _parse_unit(unit: str) -> tuple[float, tuple[int, ...]]:
    size, exponents = 1.0, (0, 0, 0, 0)
    for index, part in enumerate(unit.split("/")):
        part, position = part.strip(" ()"), 0
        if not part and index:
            raise ValueError(f"the unit '{unit}' is unknown")
        while position < len(part):
            match = _FACTOR.match(part, position)
            if not match:
                raise ValueError(f"the unit '{unit}' is unknown")
            if match[1] in _AMBIGUOUS_CASE:
                raise ValueError(f"'{match[1]}' may be meant as '{_AMBIGUOUS_CASE[match[1]]}'")
            power = int(match[2] or match[3] or 1) * (-1 if index else 1)
            factor, base = _UNITS[match[1].lower()]
            size *= factor**power
            exponents = tuple(total + power * own for total, own in zip(exponents, base))  # type: ignore[assignment]
            position = match.end()
    return size, exponents
