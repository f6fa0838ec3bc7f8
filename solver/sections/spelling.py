"""Splits a section's name, however it is spelt, into its family and its numbers."""

import re
import unicodedata
from typing import NamedTuple

LONGEST_NAME = 60

# The letters before and after the numbers, joined: "HE 200 B" has HEB.
_SPELLINGS = {
    "IPE": "",
    "IPEA": "",
    "IPEO": "",
    "HEA": "IPBL",
    "HEB": "IPB",
    "HEM": "IPBV",
    "HEAA": "IPBLL",
    "HD": "",
    "IPN": "INP I",
    "UB": "UKB",
    "UC": "UKC",
    "W": "",
    "WT": "",
    "HP": "",
    "UPE": "",
    "UPN": "UNP U",
    "PFC": "UKPFC",
    "C": "",
    "L": "RSA UKA EA UA LNP ANGLE",
    "RHS": "SHS QRO RRO QR RR MSH K KOKER VKR RHSH SHSH TUBE",
    "CFRHS": "KKR RHSC SHSC",
    "CHS": "RO ROHR ROR BUIS B CHSH",
    "CFCHS": "CHSC KCKR",
    "HSS": "TS",
    "FL": "FLAT FLA FB FLB PL PLT PLATE BL STRIP",
    "RD": "R D Ø DIA ROD ROUND RND RUND RB",
}
_FAMILIES = {spelling: family for family, others in _SPELLINGS.items() for spelling in (family, *others.split())}
_FINISHES = {
    **dict.fromkeys(("COLDFORMED", "COLD", "CF", "KALT"), "CF"),
    **dict.fromkeys(("HOTFINISHED", "HOTROLLED", "HOT", "HF", "WARM"), ""),
}
_SIGNS = str.maketrans(
    dict.fromkeys("×*✕Х", "X") | dict.fromkeys("⌀∅Φ", "Ø") | dict.fromkeys("–—−_", "-") | {"⁄": "/", ",": "."}
)
_NAME = re.compile(r"(?P<half>1/2[ -]*(?=[A-Z]))?(?P<before>[A-ZØ ().-]*?)(?P<size>\d(?:.*\d)?)(?P<after>[A-Z ().-]*)")
_DECIMAL = r"\d+(?:\.\d+)?"
_INCHES = re.compile(r"(?:(\d+)[ -]+)?(\d+)/(2|4|8|16|32)")


class Spelling(NamedTuple):
    """`fractions` tells that the size is written in fractions of an inch, and `half` that an I is cut into a T."""

    family: str
    size: tuple[float, ...]
    fractions: bool
    half: bool


def normalised(text: str) -> str:
    """Capitals, with one sign for each meaning and single spaces."""
    spaced = re.sub("(?=[¼½¾⅛⅜⅝⅞])", " ", text)
    return " ".join(unicodedata.normalize("NFKC", spaced).upper().translate(_SIGNS).split())


def read_spelling(name: str) -> Spelling | None:
    match = _NAME.fullmatch(normalised(name)) if len(name) <= LONGEST_NAME else None
    # In "HSS .5" the point belongs to the number.
    if match is None or re.search(r"(?<![A-Z])\.$", match["before"]):
        return None
    before, after = (re.sub("[^A-ZØ]", "", match[part]) for part in ("before", "after"))
    family = _family(before + after.removeprefix("MM"))
    numbers = _numbers(match["size"])
    # The A after "HEA 200" is a mark, and does not make it an HEAA.
    if family is None or numbers is None or (before, after) == ("HEA", "A"):
        return None
    size, fractions = numbers
    if before in ("Ø", "D") and len(size) == 2:
        family = "CHS"
    return Spelling(family, size, fractions, bool(match["half"]))


def _family(letters: str) -> str | None:
    if letters in _FAMILIES:
        return _FAMILIES[letters]
    for word, finish in _FINISHES.items():
        for rest in (letters.removeprefix(word), letters.removesuffix(word)):
            if _FAMILIES.get(rest) in ("RHS", "CHS"):
                return finish + _FAMILIES[rest]
    return None


def _numbers(text: str) -> tuple[tuple[float, ...], bool] | None:
    numbers: list[float] = []
    fractions = False
    for part in text.split("X"):
        part = re.sub(r"^\.", "0.", part.strip())
        inches = _INCHES.fullmatch(part)
        if inches and int(inches[2]) < int(inches[3]):
            numbers.append(int(inches[1] or 0) + int(inches[2]) / int(inches[3]))
            fractions = True
        elif re.fullmatch(f"{_DECIMAL}(?:(?: ?/ ?| ){_DECIMAL})*", part):
            numbers += map(float, re.findall(_DECIMAL, part))
        else:
            return None
    return tuple(numbers), fractions
