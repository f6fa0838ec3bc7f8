"""The kinds of material and the grades that names stand for."""

import re
from functools import lru_cache
from typing import Any

from ..solver.model.materials import MPA, find_grade

_KSI = 6894.757
_WORDS = {
    "aluminium": r"alumin|\balu\b|\bEN.?AW|\b606[0-3]-?T\d",
    "concrete": r"concret|b[eé]ton|betão|hormig|calcestr|in.?situ|precast|бетон|混凝土|コンクリート"
    r"|\bC ?\d\d ?[/-] ?\d\d\b|\d{4} ?psi",
    "stainless steel": r"stainless|\binox|edelstahl|nichtrostend|\brvs\b|\b1\.4\d{3}\b|\bAISI ?3[01][46]",
    "steel": r"steel|st(ah|aa|å)l|acier|acero|acciaio|\ba[cç]o\b|\bstal\b|ocel|teräs|çelik|acél|metal|\biron\b|сталь"
    r"|钢|鋼",
    "timber": r"timber|wood|holz|(?<!wit)hout|bois|madera|madeira|legno|lumber|glulam|drewno|древес|木"
    r"|\b(pine|oak|bsh|kvh|clt|lvl|trä|limträ|puu)\b",
    "masonry": r"masonry|brick|mauerwerk|metselwerk|\bstone\b",
    "glass or plastic": r"glass|\bglas\b|plastic|\bpvc\b|gypsum|insulation",
}
_DESIGNATIONS = re.compile(
    r"(?<![A-Z0-9])(S[ _-]?\d{3}(?![\dX*.])|ST[ _-]?\d\d(?!\d)|FE[ _-]?\d{3}(?!\d)|A[ _-]?572\D{1,8}50"
    r"|A[ _-]?500[ _,-]*(?:GR(?:ADE|\.)? ?)?[BC]\b|A[ _-]?(?:36|53|992)(?!\d)|GL ?\d\d ?[HC])"
)
_NUMBERS = {"1.0037": "S235", "1.0038": "S235", "1.0044": "S275", "1.0045": "S355", "1.0570": "S355", "1.0577": "S355"}
# Spellings that state the yield strength: Revit's British names first, whose numbers are those of EN grades. Then
# Chinese, Canadian, Australian, Indian, Russian, Brazilian, sheet and high-strength steel, and plain words.
_IN_MPA = re.compile(
    r"\b(?:43|45|50|55)-(\d{3})\b|\bQ(\d{3})(?![\d.])|\b(\d{3})(?:W|AT?|WT| ?PLUS)\b|\bC(\d{3})(?:L0)?\b"
    r"|\bE ?(\d{3})(?:BR|B0|[ABC])?\b|\bС(\d{3})\b|\b[AM]R ?(\d{3})\b|\bS ?(\d{3})(?![\dX*.])|\b(\d{3}) ?(?:MPA|N/MM)"
)
_IN_KSI = re.compile(r"\bA[ _-]?(?:500|529|572|588|709|913)\D{1,8}(\d\d)\b|\b(\d\d) ?KSI")
_JIS = re.compile(r"\b(?:SS|SM|SN|STKR?)(400|490)")
_JIS_MPA = {"400": 235, "490": 315}


@lru_cache(maxsize=4096)
def _kind(text: str) -> str:
    return next((kind for kind, words in _WORDS.items() if re.search(words, text, re.IGNORECASE)), "")


def material_kind(texts: list[str]) -> str:
    """By the first text that tells; empty if none does."""
    return next(filter(None, map(_kind, texts)), "")


def named_grade(text: str, timber: bool = False) -> tuple[str, dict[str, Any] | None] | None:
    """A grade that is known by name, or else the text and an entry with the strength that it states."""
    upper = text.upper()
    candidates = [match[0] for match in _DESIGNATIONS.finditer(upper)]
    candidates += [grade for number, grade in _NUMBERS.items() if number in upper]
    # C30 alone may be timber or concrete; C24 is timber only.
    candidates += re.findall(r"\bC ?\d\d\b" if timber else r"\bC ?24\b", upper)
    for candidate in candidates:
        material = find_grade(re.sub(r"(?<=572)\D+|(?<=500)[ _,-]*GR(ADE|\.)?", "", candidate))
        if material and material.grade and (material.kind == "timber" or not timber):
            return material.grade, None
    if timber:
        return None
    if stated := re.search(r"FY ?=? ?(\d+(?:\.\d+)?)", upper):
        fy = float(stated[1]) * (_KSI if float(stated[1]) < 120 else MPA)
    elif found := _IN_MPA.search(upper):
        digits = next(filter(None, found.groups()))
        if found[1] and find_grade(f"S{digits}"):
            return f"S{digits}", None
        fy = float(digits) * MPA
    elif found := _IN_KSI.search(upper):
        fy = float(found[1] or found[2]) * _KSI
    else:
        fy = MPA * (_JIS_MPA[found[1]] if (found := _JIS.search(upper)) else 0)
    return (text, {"kind": "steel", "fy": round(fy)}) if 150 * MPA <= fy <= 1000 * MPA else None
