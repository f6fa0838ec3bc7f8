"""A check as printed lines, from the very values that it used."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from .check import Rule


class Line(NamedTuple):
    """An input has no formula, so its two middle fields are empty."""

    symbol: str
    formula: str
    numbers: str
    value: str


# By the first part of a key: the printed unit, and how many of it make the unit of kN and m.
_UNITS = {
    **dict.fromkeys(("N", "V"), ("kN", 1.0)),
    **dict.fromkeys(("M", "T"), ("kNm", 1.0)),
    **dict.fromkeys(("f", "sigma", "tau"), ("N/mm²", 1e-3)),
    **dict.fromkeys(("h", "t", "e", "i"), ("mm", 1e3)),
    "B": ("kNm²", 1.0),
    "A": ("cm²", 1e4),
    "W": ("cm³", 1e6),
    "L": ("m", 1.0),
}
_GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "epsilon": "ε",
    "eta": "η",
    "lambda": "λ",
    "rho": "ρ",
    "sigma": "σ",
    "tau": "τ",
    "Phi": "Φ",
    "chi": "χ",
}
_WORDS = {  # English, German
    "utilisation": ("η", "η"),
    "class": ("Class", "Klasse"),
    "class_N": ("Class in compression", "Klasse bei Druck"),
    "c_t": ("c/t", "c/t"),
    "c_t_limit": ("Limit of c/t", "Grenzwert c/t"),
    "f": ("f", "f"),
}
_KEY = re.compile(r"\{(\w+)\}([²^]?)")


def explain_rule(rule: Rule, values: Mapping[str, float | None], language: str) -> list[Line]:
    """The inputs, then each formula. A line whose values are missing is left out."""
    known = {key: value for key, value in values.items() if value is not None and not math.isnan(value)}
    formulas = dict(line.split(" = ", 1) for line in rule.lines)
    formulas = {
        key: text
        for key, text in formulas.items()
        if key in known and all(used in known for used, _ in _KEY.findall(text))
    }

    def symbol(key: str) -> str:
        return _symbol(rule.resistance if key == "resistance" else key, language)

    def quantity(key: str) -> str:
        return _quantity(rule.resistance if key == "resistance" else key, known[key], language)

    def operand(match: re.Match[str]) -> str:
        text = quantity(match[1])
        bracket = text.startswith("−") or (" " in text and (match[2] or match.string[: match.start()].endswith("/ ")))
        return (f"({text})" if bracket else text) + match[2]

    lines = [Line(symbol(key), "", "", quantity(key)) for key in known if key not in formulas]
    for key, text in formulas.items():
        local = text.replace(",", ";").replace(".", ",") if language == "de" else text
        in_symbols = _KEY.sub(lambda match: symbol(match[1]) + match[2], local)
        lines.append(Line(symbol(key), in_symbols, _KEY.sub(operand, local), quantity(key)))
    return lines


def _symbol(key: str, language: str) -> str:
    if key in _WORDS:
        return _WORDS[key][language == "de"]
    letter, *indices = key.split("_")
    return _GREEK.get(letter, letter) + ("_" + ",".join(indices) if indices else "")


def _quantity(key: str, value: float, language: str) -> str:
    unit, factor = ("", 1.0) if key in _WORDS else _UNITS.get(key.split("_")[0], ("", 1.0))
    number = _number(value * factor)
    return f"{number.replace('.', ',') if language == 'de' else number} {unit}".strip()


def _number(value: float) -> str:
    """Four significant digits, without an exponent."""
    if abs(value) > 1e15:
        return "∞"
    if abs(value) < 5e-7:
        return "0"
    decimals = min(6, max(0, 3 - math.floor(math.log10(abs(value)))))
    text = f"{value:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")
