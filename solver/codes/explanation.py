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
    **dict.fromkeys(("N", "V", "S"), ("kN", 1.0)),
    **dict.fromkeys(("M", "T"), ("kNm", 1.0)),
    **dict.fromkeys(("f", "E", "G", "sigma", "tau"), ("N/mm²", 1e-3)),
    **dict.fromkeys(("h", "b", "t", "e", "i", "y", "z", "delta"), ("mm", 1e3)),
    "B": ("kNm²", 1.0),
    "A": ("cm²", 1e4),
    "W": ("cm³", 1e6),
    "I": ("cm⁴", 1e8),
    "omega": ("cm²", 1e4),
    "q": ("kN/m", 1.0),
    **dict.fromkeys(("L", "x", "height"), ("m", 1.0)),
}
_OWN_UNITS = {"f": ("", 1.0), "I_w": ("cm⁶", 1e12), "C_theta_req": ("kNm/m", 1.0)}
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
    "phi": "φ",
    "delta": "δ",
    "omega": "ω",
    "xi": "ξ",
    "psi": "ψ",
}
_WORDS = {  # English, German
    "utilisation": ("Utilisation", "Ausnutzung"),
    "height": ("h", "h"),
    "columns": ("m", "m"),
    "C_theta_req": ("C_θ,req", "C_θ,erf"),
    "S_req": ("S_req", "S_erf"),
    "K_theta": ("K_θ", "K_θ"),
    "K_upsilon": ("K_υ", "K_υ"),
    "n_bow": ("j", "j"),
    "class": ("Class", "Klasse"),
    "class_N": ("Class in compression", "Klasse bei Druck"),
    "c_t": ("c/t", "c/t"),
    "c_t_limit": ("Limit of c/t", "Grenzwert c/t"),
}
_NOTHING = 5e-7
_OPTIONAL = re.compile("⟨(.*?)⟩")
_LONE = re.compile(r"(?<![√\w])\((\|?\{\w+\}\|?)\)")  # brackets that have lost their sum
_KEY = re.compile(r"\{(\w+)\}([²^]?)")


def explain_rule(rule: Rule, values: Mapping[str, float | None], language: str) -> list[Line]:
    """The inputs, then each formula. A line whose values are missing is left out."""
    known = {key: value for key, value in values.items() if value is not None and not math.isnan(value)}
    formulas, unused = printed_formulas(rule, known)

    def symbol(key: str) -> str:
        return _symbol(rule.resistance if key == "resistance" else key, language)

    def quantity(key: str) -> str:
        return _quantity(rule.resistance if key == "resistance" else key, known[key], language)

    def operand(match: re.Match[str]) -> str:
        text = quantity(match[1])
        bracket = text.startswith("−") or (" " in text and (match[2] or match.string[: match.start()].endswith("/ ")))
        return (f"({text})" if bracket else text) + match[2]

    lines = [Line(symbol(key), "", "", quantity(key)) for key in known if key not in formulas and key not in unused]
    for key, text in formulas.items():
        local = text.replace(",", ";").replace(".", ",") if language == "de" else text
        in_symbols = _KEY.sub(lambda match: symbol(match[1]) + match[2], local)
        lines.append(Line(symbol(key), in_symbols, _KEY.sub(operand, local), quantity(key)))
    return lines


def printed_formulas(rule: Rule, known: Mapping[str, float]) -> tuple[dict[str, str], set[str]]:
    """The formulas by key without their idle parts, and the keys that only such parts needed."""

    def unless_idle(part: re.Match[str]) -> str:
        used = [known.get(key, math.nan) * _unit(key)[1] for key in _keys(part[1])]
        is_factor = part[1].endswith(" · ")
        idle = abs(used[0] - 1) < _NOTHING if is_factor else any(abs(value) < _NOTHING for value in used)
        return "" if idle or any(map(math.isnan, used)) else part[1]

    lines = [line.split(" = ", 1) for line in rule.lines]
    formulas: dict[str, str] = {}
    for key, text in lines:
        short = _OPTIONAL.sub(unless_idle, text).replace(" · (1)", "").replace("(1)", "1")
        if key in known and all(used in known for used in _keys(short)):
            formulas.setdefault(key, _LONE.sub(r"\1", short))
    operands = {used for _, text in lines for used in _keys(text)}
    needed = {key for key in formulas if key not in operands or key in ("utilisation", "resistance", "chi")}
    while further := {used for key in needed for used in _keys(formulas.get(key, ""))} - needed:
        needed |= further
    if "utilisation" in known and "utilisation" not in formulas:  # too much is missing to tell what is idle
        return formulas, set()
    unused = operands - needed if needed else set()
    return {key: text for key, text in formulas.items() if key not in unused}, unused


def _keys(formula: str) -> list[str]:
    return [key for key, _ in _KEY.findall(formula)]


def _symbol(key: str, language: str) -> str:
    if key in _WORDS:
        return _WORDS[key][language == "de"]
    letter, *indices = (_GREEK.get(part, part) for part in key.split("_"))
    return letter + ("_" + ",".join(indices) if indices else "")


def _unit(key: str) -> tuple[str, float]:
    return _OWN_UNITS.get(key) or _UNITS.get(key.split("_")[0], ("", 1.0))


def _quantity(key: str, value: float, language: str) -> str:
    unit, factor = _unit(key)
    number = _number(value * factor)
    return f"{number.replace('.', ',') if language == 'de' else number} {unit}".strip()


def _number(value: float) -> str:
    """Four significant digits, without an exponent."""
    if abs(value) > 1e15:
        return "∞"
    if abs(value) < _NOTHING:
        return "0"
    decimals = min(6, max(0, 3 - math.floor(math.log10(abs(value)))))
    text = f"{value:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")
