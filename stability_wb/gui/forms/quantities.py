"""Quantities as the user reads and types them: in FreeCAD's unit system, with the user's decimal separator."""

import re

from PySide import QtCore

from ...document.units import LENGTH, Unit
from ...language import tr
from ...presentation.numerals import significant
from ...solver.model import units as model_units

_ONLY_SHOWN = {
    "VOLUME": model_units.Dimension("section modulus", (0, 3, 0, 0)),
    "LINE_MASS": model_units.Dimension("mass per length", (0, -1, 1, 0)),
}
_METRIC_LENGTHS = ("mm", "cm", "m")


def symbol(unit: Unit) -> str:
    """FreeCAD's systems have no engineering units for forces, so they only decide between metric and imperial there."""
    if LENGTH.one.getUserPreferred()[2] not in _METRIC_LENGTHS:
        return unit.imperial
    preferred = (unit.one * unit.typical).getUserPreferred()[2] if unit.typical else ""
    return preferred if preferred in _METRIC_LENGTHS else unit.metric


def _size(unit: Unit) -> float:
    return model_units.parse_quantity(f"1 {symbol(unit).removeprefix('1')}", _dimension(unit))


def _dimension(unit: Unit) -> model_units.Dimension:
    return _ONLY_SHOWN.get(unit.dimension) or getattr(model_units, unit.dimension)


def as_text(value: float, unit: Unit) -> str:
    """To be edited: without its unit."""
    return f"{value / _size(unit):.8g}".replace(".", QtCore.QLocale().decimalPoint())


def with_unit(value: float, unit: Unit) -> str:
    return f"{significant(value / _size(unit))} {symbol(unit)}".strip()


def parse(text: str, unit: Unit) -> float:
    """A bare number is in the unit that is shown; any other unit can be typed. Raises ValueError."""
    text = text.strip().replace("−", "-")
    if QtCore.QLocale().decimalPoint() == ",":
        if re.match(r"[-+]?[1-9]\d{0,2}\.\d{3}(?![\d.,])", text):
            raise ValueError(tr("The point in '{text}' could separate decimals or thousands. Use a comma.", text=text))
        text = re.sub(r"^([-+]?\d*),(\d*)(?![\d.,])", r"\1.\2", text)
    try:
        value = model_units.parse_quantity(text, _dimension(unit))
    except (ValueError, OverflowError):
        value = float("nan")
    if not abs(value) < 1e15:
        example = f"{as_text(2.5 * _size(unit), unit)} {symbol(unit).removeprefix('1')}".strip()
        raise ValueError(tr("'{text}' is not a quantity such as {example}.", text=text, example=example))
    return value * _size(unit) if re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d+)?", text) else value
