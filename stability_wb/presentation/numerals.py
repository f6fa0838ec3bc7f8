"""Numbers as the engineer reads them, with the user's decimal separator."""

import math

from ..language import decimal_point

NONE = "–"


def fixed(value: float | None, decimals: int = 2) -> str:
    if value is None or math.isnan(value):
        return NONE
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = f"{value:.2e}" if abs(value) >= 1e7 else f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.replace(".", decimal_point()).replace("-", "−")


def significant(value: float | None, digits: int = 3) -> str:
    if not value or not math.isfinite(value):
        return fixed(value, 0)
    return fixed(value, min(9, max(0, digits - 1 - math.floor(math.log10(abs(value))))))


def utilisation_text(value: float | None) -> str:
    """A member that fails never reads 1.00."""
    return fixed(max(value, 1.01) if value is not None and value > 1 else value)


def alpha_text(value: float | None) -> str:
    """Cut off, not rounded, so that a factor below a limit never reads as the limit."""
    if value is None or not math.isfinite(value) or not 0.1 <= value < 100:
        return significant(value)
    return fixed(math.floor(value * 100 + 1e-6) / 100)
