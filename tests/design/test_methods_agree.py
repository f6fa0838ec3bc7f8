"""The five elastic methods, compared by the load at which each reaches a utilisation of 1.

They are different approximations, so each test says what theory lets one expect.
"""

import math

import numpy as np
import pytest
from structures import FIXED, PIN, beam, column, euler, fork_moment, portal

from stability_wb import solver
from stability_wb.solver.sections import find_section

METHODS = ("equivalent_member", "sway_imperfections", "amplified_sway", "general_method", "full_imperfections")
FY = 235e3


def limit_loads(data, low=0.6, high=1.4, steps=9):
    """Factors on the load by method, between combinations of rising load. Instability ends the range."""
    factors = np.geomspace(low, high, steps)
    combinations = {str(number): {"L": factor} for number, factor in enumerate(factors.tolist())}
    analysis = {**data["analysis"], "method": METHODS[0], "compare": list(METHODS[1:]), "modes": 0}
    results = solver.run(solver.build_model({**data, "combinations": combinations, "analysis": analysis}))
    limits = []
    for method in METHODS:
        used = np.array([np.max(c.columns.get(f"utilisation_{method}", np.inf)) for c in results.combinations.values()])
        assert used[0] < 1 < used[-1], method
        limits.append(float(np.interp(-1, -1 / np.maximum.accumulate(used), factors)))
    return limits


def reduction(slenderness, alpha, plateau=0.2, beta=1.0):
    Phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)
    return min(1 / (Phi + math.sqrt(Phi**2 - beta * slenderness**2)), 1, slenderness**-2)


def perry(slenderness, bow):
    """N / N_pl of a bowed strut with linear interaction, for bow = e0 N_pl / M_pl."""
    Phi = 0.5 * (1 + bow + slenderness**2)
    return 1 / (Phi + math.sqrt(Phi**2 - slenderness**2))


@pytest.mark.parametrize("slenderness", [0.4, 1.0, 1.8])
@pytest.mark.parametrize(
    ("name", "axis", "alpha", "bow"),
    [("HEB 200", "y", 0.34, 200), ("HEB 200", "z", 0.49, 150), ("SHS 100x5", "y", 0.21, 250)],
)
def test_a_pinned_column(name, axis, alpha, bow, slenderness):
    """Member checks give the buckling curve, and the bow of Table 5.1 gives Perry's formula."""
    s = find_section(name)
    length = math.sqrt(euler(name, 1, f"I{axis}") / (s.A * FY)) * slenderness
    chi = reduction(slenderness, alpha)
    loads, roll = [{"node": "B", "F": [0, 0, -chi * s.A * FY]}], {"roll": 90 * (axis == "z")}
    data = column(length, loads, {"A": PIN, "B": {"ux": True}}, name, roll, code={"section_check": "linear"})
    *member_checks, general, full = limit_loads(data, 0.65, 1.05, 12)
    assert member_checks == pytest.approx([1, 1, 1], rel=5e-3)
    expected = perry(slenderness, length / bow * s.A / getattr(s, f"Wpl_{axis}")) / chi
    assert [general, full] == pytest.approx([expected, expected], rel=0.01)


@pytest.mark.parametrize("length", [2.5, 5, 8])
@pytest.mark.parametrize("name", ["HEB 200", "IPE 300"])
def test_a_beam_under_a_uniform_moment(name, length):
    """Four methods rest on the same curve. Half the bow of Table 5.1 is only fitted to it."""
    M_pl = find_section(name).Wpl_y * FY
    M = reduction(math.sqrt(M_pl / fork_moment(name, length)), 0.34, 0.4, 0.75) * M_pl
    *by_curve, full = limit_loads(beam(length, [{"node": "A", "M": [0, M, 0]}, {"node": "B", "M": [0, -M, 0]}], name))
    assert by_curve == pytest.approx([1, 1, 1, 1], rel=0.01)
    assert 0.9 < full < 1.12


@pytest.mark.parametrize(
    ("name", "length", "lever"), [("IPE 300", 6, 0.04), ("IPE 300", 3, 0.12), ("HEA 300", 8, 0.12)]
)
def test_a_twisted_beam(name, length, lever):
    """First order misses the growth of the twist, which EN 1993-6, Annex A puts back, least for a stocky beam."""
    q = 8 * min(find_section(name).Wpl_y * FY, fork_moment(name, length)) / length**2
    data = beam(length, [{"member": "M", "q": [0, 0, -q], "height": "top", "offset": lever}], name)
    equivalent, sway, *_ = limit_loads(data, 0.2, 0.7, 12)
    assert 0.85 * sway < equivalent < 1.2 * sway


def test_a_beam_that_is_held_throughout_carries_its_plastic_moment():
    q = 8 * find_section("IPE 300").Wpl_y * FY / 6**2
    data = beam(
        6, [{"member": "M", "q": [0, 0, -q], "height": "top"}], member={"bedding": {"y": True, "height": "top"}}
    )
    *others, full = limit_loads(data)
    assert others == pytest.approx([1, 1, 1, 1], rel=0.01)
    assert 0.93 < full < 1.01  # the bow still twists it a little


@pytest.mark.parametrize(
    ("name", "length", "N", "M"),
    [("HEB 200", 3, 950, 48), ("HEB 200", 7, 240, 80), ("IPE 300", 3, 270, 90), ("IPE 300", 7, 195, 10)],
)
def test_a_beam_column(name, length, N, M):
    """Annex B amplifies the moment itself, so second-order moments cost a little. 6.3.4 adds a bow to the curve."""
    loads = [{"member": "M", "q": [0, 0, -8 * M / length**2]}, {"node": "B", "F": [-N, 0, 0]}]
    equivalent, sway, amplified, general, full = limit_loads(beam(length, loads, name))
    assert 0.92 * equivalent < sway <= 1.001 * equivalent
    assert amplified == pytest.approx(sway, rel=0.07)
    assert 0.78 * equivalent < general < 1.02 * equivalent
    assert 0.92 * equivalent < full < 1.12 * equivalent


@pytest.mark.parametrize(
    ("feet", "P", "H", "q"),
    [
        (PIN, 0, 6.5, 33),
        (PIN, 950, 0, 0),
        (PIN, 580, 19, 6),
        (PIN, 270, 54, 0),
        (FIXED, 950, 32, 10),
        (FIXED, 470, 94, 0),
    ],
)
def test_a_portal_frame(feet, P, H, q):
    """Amplifying is exact for one sway mode. Buckling lengths are safe, and further imperfections only cost."""
    loads = [{"node": "B", "F": [H, 0, -P]}, {"node": "C", "F": [0, 0, -P]}, {"member": "beam", "q": [0, 0, -q]}]
    equivalent, sway, amplified, general, full = limit_loads(portal(loads, feet=feet), 0.7, 1.15, 12)
    assert amplified == pytest.approx(sway, rel=0.02)
    assert 0.8 * sway < equivalent < 1.03 * sway
    assert 0.92 * sway < full < 1.01 * sway
    assert 0.87 * sway < general <= 1.001 * full
