"""Nationally determined values."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...model.settings import Code


@dataclass(frozen=True)
class Annex:
    gamma_M0: float = 1.0
    gamma_M1: float = 1.0
    lambda_LT_0: float = 0.4
    beta_LT: float = 0.75
    lambda_c_0: float = 0.5
    k_fl: float = 1.1
    k_ltb_bow: float = 0.5
    # L/e0 by buckling curve, for use with linear interaction only.
    reduced_bows: Mapping[str, float] | None = None
    # L/e0 (elastic, plastic) by (welded, h/b > 2), in place of k e0, and the slendernesses at which it is doubled.
    ltb_bows: Mapping[tuple[bool, bool], tuple[float, float]] | None = None
    ltb_bows_doubled: tuple[float, float] = (0.7, 1.3)
    # 6.3.4 for I-sections only, with the curves of 6.3.2.2.
    restricts_general_method: bool = False


ANNEXES = {
    "EN": Annex(),
    "DE": Annex(
        gamma_M1=1.1,
        reduced_bows={"a0": 600, "a": 550, "b": 350, "c": 250, "d": 150},
        ltb_bows={
            (False, False): (500, 400),
            (False, True): (400, 300),
            (True, False): (400, 300),
            (True, True): (300, 200),
        },
        restricts_general_method=True,
    ),
}


def partial_factors(code: Code) -> tuple[float, float]:
    """gamma_M0 and gamma_M1."""
    annex = ANNEXES[code.annex]
    return code.gamma_M0 or annex.gamma_M0, code.gamma_M1 or annex.gamma_M1
