"""Residual stresses, unloading and the automatic bows."""

import numpy as np
import pytest
from scipy.optimize import brentq
from structures import FIXED, HINGED, PIN, E, Solved, bar, beam, column, euler, portal, structure

from stability_wb.solver.model import Settings, find_grade
from stability_wb.solver.nonlinear import trials
from stability_wb.solver.nonlinear.steel import FibreSet, Steel, fibre_set
from stability_wb.solver.sections import fibres, find_section, make_section, make_shape

METHOD, FY = "plastic_zone", 235e3
WELDED = [
    make_section("I", make_shape("I", h=0.5, b=0.25, tw=0.01, tf=0.02, b_bottom=0.15)),
    make_section("box", make_shape("box", h=0.4, b=0.3, tw=0.012, tf=0.016)),
    make_section("U", make_shape("U", h=0.3, b=0.1, tw=0.01, tf=0.016)),
    make_section("T", make_shape("T", h=0.2, b=0.2, tw=0.012, tf=0.016)),
]
OTHERS = [
    *map(find_section, ("IPE 300", "HEB 300", "UPN 200", "L 150x100x10", "RHS 200x100x8", "CHS 168.3x8")),
    make_section("cold", make_shape("RHS", h=0.2, b=0.1, t=0.006, cold_formed=True)),
    make_section("cold tube", make_shape("CHS", d=0.2, t=0.006, cold_formed=True)),
    make_section("flat", make_shape("rectangle", h=0.2, b=0.02)),
    make_section("bar", make_shape("round", d=0.05)),
]
SPACE_HINGES = {"A": PIN | {"rz": True}, "B": {"ux": True, "uy": True, "rz": True}}


def pattern(section, peak=None):
    return fibre_set(section, find_grade("S235"), peak, True, None)


@pytest.mark.parametrize("peak", [None, 100e3])
@pytest.mark.parametrize("section", WELDED + OTHERS, ids=lambda section: section.name)
def test_residual_stresses_have_no_resultant(section, peak):
    cells = pattern(section, peak)
    levers, stress = cells.levers[:, :4], cells.residual
    assert (np.abs((stress * cells.area) @ levers) <= 1e-6 * FY * (cells.area @ np.abs(levers))).all()
    assert 0.03 * FY < np.abs(stress).max() < FY


@pytest.mark.parametrize(("name", "peak"), [("HEB 300", 0.5), ("IPE 300", 0.3)])
def test_rolled_flanges_are_compressed_at_their_tips(name, peak):
    section = find_section(name)
    cells, stress = fibres(section), pattern(section).residual
    outer = np.abs(cells.y) > 0.3 * section.shape.b
    assert stress[outer] == pytest.approx(peak * FY * (1 - 4 * np.abs(cells.y[outer]) / section.shape.b), abs=0.01 * FY)


def test_welds_are_at_yield_in_tension():
    cells, stress = fibres(WELDED[0]), pattern(WELDED[0]).residual
    flange = cells.plate == "top flange"
    assert stress[flange & (np.abs(cells.y) < 0.012)] == pytest.approx(FY, rel=0.02)
    assert stress[flange & (np.abs(cells.y) > 0.05)] == pytest.approx(-0.25 * FY, rel=0.05)


def test_steel_unloads_elastically_and_yields_again():
    steel = Steel(np.zeros(1, int), FibreSet(np.ones((1, 1)), np.ones(1), np.zeros(1), FY), E, Settings())
    history, found = steel.virgin(), []
    for strain in (0.5, 3, 2.5, 2.8, 0, 0.5):
        strains = np.full((1, 1), strain * FY / E)
        forces, tangents = E * strains, np.full((1, 1, 1), E)
        history = steel.relieve(strains, history, forces, tangents)
        found.append((forces.item() / FY, tangents.item() / E))
    assert np.array(found) == pytest.approx(
        np.array([(0.5, 1), (1, 0), (0.5, 1), (0.8, 1), (-1, 0), (-0.5, 1)]), abs=1e-4
    )


def bow_of(solved, member):
    """The initial shape without its chord."""
    rows = solved.results.stations.of(list(solved.model.members).index(member))
    shape, x = solved.combination.path.imperfection[rows], solved.results.stations.x[rows, None]
    return shape - shape[0] - (shape[-1] - shape[0]) * x / x[-1]


def pinned(height, member=None, supports=SPACE_HINGES, loads=()):
    loads = [{"node": "B", "F": [0, 0, -500]}, *loads]
    return structure({"A": [0, 0, 0], "B": [0, 0, height]}, {"M": bar("AB", **(member or {}))}, supports, loads, METHOD)


def test_the_bow_is_a_thousandth_of_each_half_wave():
    bow = bow_of(Solved(pinned(6)), "M")
    assert np.abs(bow).max(axis=0) == pytest.approx([0, 0.006, 0, 0], abs=2e-5)
    braced = {"restraints": [{"at": 3, "y": True, "twist": True}]}
    bow = bow_of(Solved(pinned(6, braced, SPACE_HINGES | {"A": PIN | {"rz": True, "ry": True}})), "M")
    assert (bow[:, 1].min(), bow[:, 1].max()) == pytest.approx((-0.003, 0.003), rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_bow_follows_the_load(sign):
    bow = bow_of(Solved(pinned(6, loads=[{"member": "M", "q": [0, sign * 0.01, 0]}])), "M")
    assert (sign * bow[:, 1]).max() == pytest.approx(0.006, rel=0.01)


def test_the_worse_sign_governs_for_a_channel():
    def limit(imperfections):
        analysis = {"imperfections": imperfections}
        supports, loads = {"A": PIN, "B": {"ux": True}}, [{"node": "B", "F": [0, 0, -300]}]
        return Solved(
            column(2.5, loads, supports, "UPE 200", {"roll": 90}, analysis, method=METHOD)
        ).combination.limit_factor

    both = [limit([{"members": ["M"], "bow": [sign * 0.0025, 0, 0]}]) for sign in (1, -1)]
    assert max(both) > 1.02 * min(both)
    assert limit("auto") == pytest.approx(min(both), rel=0.002)


def test_a_stocky_column_is_bowed_although_a_slender_one_has_the_lowest_mode():
    alone = Solved(pinned(3.5)).combination.limit_factor
    data = pinned(3.5)
    data["nodes"] |= {"C": [5, 0, 0], "D": [5, 0, 14]}
    data["members"]["slender"] = bar("CD")
    data["supports"] |= {"C": SPACE_HINGES["A"], "D": SPACE_HINGES["B"]}
    data["load_cases"]["L"]["loads"].append({"node": "D", "F": [0, 0, -60]})
    both = Solved(data).combination
    assert both.modes[0].members == ("slender",) and both.path.members == ("M",)
    assert both.limit_factor == pytest.approx(alone, rel=0.002)


def test_the_weak_axis_is_bowed_although_the_strong_one_has_the_lowest_mode():
    data = pinned(6, {"restraints": [{"at": 3.9, "y": True, "twist": True}]})
    solved = Solved(data)
    assert solved.combination.modes[0].kind == "flexural_y"
    assert np.abs(bow_of(solved, "M")[:, 1]).max() > 0.003


def test_a_leaning_column_gets_its_own_bow_beside_the_sway():
    loads = [{"node": "B", "F": [0, 0, -100]}, {"node": "C", "F": [0, 0, -300]}]
    data = portal(loads, feet=FIXED, method=METHOD)
    data["members"]["beam"] |= HINGED
    data["members"]["right"] |= {"section": "HEB 120", **HINGED}
    solved = Solved(data)
    assert np.abs(bow_of(solved, "right")).max() == pytest.approx(0.004, rel=0.02)
    assert np.abs(solved.combination.path.imperfection).max() == pytest.approx(
        4 * solved.combination.sway["phi"], rel=0.02
    )


def test_nothing_is_added_to_given_imperfections():
    given = [{"members": ["M"], "bow": [0, 0.02, 0]}]
    solved = Solved(beam(5, [{"member": "M", "q": [0, 0, -10]}], method=METHOD, analysis={"imperfections": given}))
    assert np.abs(bow_of(solved, "M")).max(axis=0) == pytest.approx([0, 0.02, 0, 0], abs=1e-5)


def test_a_column_whose_lowest_mode_is_a_twist_is_also_bowed_sideways():
    def solved(torsion):
        data = pinned(4, {"section": "S"})
        return Solved(data | {"sections": {"S": {"profile": "HEB 200", "It": torsion, "Iw": 1e-9}}}).combination

    twisting, stiff = solved("30 cm4"), solved("60 cm4")
    assert (twisting.modes[0].kind, stiff.modes[0].kind) == ("torsional", "flexural_z")
    assert twisting.limit_factor < 1.005 * stiff.limit_factor


@pytest.mark.parametrize("side", [1, -1])
def test_a_single_rod_does_not_hold_a_column(side):
    data = column(8, [{"node": "B", "F": [0, 0, -500]}], {"A": PIN, "B": {"ux": True}}, method=METHOD)
    free = Solved(data).combination.limit_factor
    data["nodes"] |= {"P": [0, 0, 4], "Q": [3 * side, 0, 4]}
    data["members"] = {"M": bar("APB"), "rod": bar("PQ", "L 50x50x5", tension_only=True)}
    data["supports"]["Q"] = PIN
    assert Solved(data).combination.limit_factor == pytest.approx(free, rel=0.01)


@pytest.mark.parametrize("push", [0, 3])
def test_passing_over_alike_imperfections_changes_no_limit(push, monkeypatch):
    loads = [
        {"member": "beam", "q": [0, 0, -20]},
        {"node": "B", "F": [push, 0, -300]},
        {"node": "C", "F": [0, 0, -250]},
    ]
    screened = Solved(portal(loads, method=METHOD)).combination.limit_factor
    monkeypatch.setattr(trials, "ALIKE", -1.0)
    assert screened == pytest.approx(Solved(portal(loads, method=METHOD)).combination.limit_factor, rel=0.003)


def test_a_column_outside_the_eigenmode_gets_its_own_bow():
    """The taller column buckles first. The other, bowed by L/200, fails between first yield and a plastic hinge."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, 12], "C": [3, 0, 0], "D": [3, 0, 7]}
    members = {"tall": bar("AB", "HEB 200"), "short": bar("CD", "HEB 200")}
    supports = {"A": PIN, "C": PIN, "B": {"ux": True}, "D": {"ux": True}}
    loads = [{"node": "B", "F": [0, 0, -400]}, {"node": "D", "F": [0, 0, -1100]}]
    analysis = {"plane": "XZ", "imperfections": "eigenmode", "residual_stress": 0}
    solved = Solved(structure(nodes, members, supports, loads, "plastic_zone", analysis))
    section, critical = find_section("HEB 200"), euler("HEB 200", 7)

    def perry(modulus):
        return brentq(lambda N: N / section.A + N * 7 / 200 / (1 - N / critical) / modulus - FY, 0, 0.99 * critical)

    hinge = section.Wpl_y / (1 - 0.5 * (1 - 2 * 0.2 * 0.015 / section.A))  # EN 1993-1-1, Eq. (6.36)
    assert perry(section.Wel_y) < 1100 * solved.combination.limit_factor < perry(hinge)
