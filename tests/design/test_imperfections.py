"""Sizes by EN 1993-1-1, 5.3, and directions. Moments are the closed forms of second-order theory."""

import math

import numpy as np
import pytest
from pytest import approx
from structures import FIXED, HINGED, PIN, Solved, bar, beam, column, euler, portal, structure

from stability_wb.solver import ModelError
from stability_wb.solver.sections import find_section

PINNED = {"A": PIN, "B": {"ux": True}}
DEFAULT = "sway_imperfections"


def down(force, *nodes):
    return [{"node": node, "F": [0, 0, -force]} for node in nodes]


def items(solved, kind):
    return [item for item in solved.results.figures[solved.combination.figures[0]].items if item["kind"] == kind]


def row_of_columns(loads, height):
    nodes = {f"{end}{i}": [5 * i, 0, z] for i in range(len(loads)) for end, z in (("F", 0), ("T", height))}
    members = {f"post{i}": bar([f"F{i}", f"T{i}"], "HEB 300") for i in range(len(loads))}
    members |= {f"tie{i}": bar([f"T{i}", f"T{i + 1}"], **HINGED) for i in range(len(loads) - 1)}
    pushes = [load for i, force in enumerate(loads) for load in down(force, f"T{i}")]
    return structure(nodes, members, {f"F{i}": FIXED for i in range(len(loads))}, pushes, DEFAULT, {"plane": "XZ"})


@pytest.mark.parametrize(
    ("loads", "height", "alpha_h", "counted"),
    [([100], 3, 1, 1), ([100, 100, 100], 6.25, 0.8, 3), ([100, 100, 30], 16, 2 / 3, 2)],
)
def test_sway_angle(loads, height, alpha_h, counted):
    phi = Solved(row_of_columns(loads, height)).combination.sway["phi"]
    assert phi == approx(alpha_h * math.sqrt(0.5 * (1 + 1 / counted)) / 200)


@pytest.mark.parametrize("push", [10, -10])
def test_sway_follows_the_deflection(push):
    force, x = 0.3 * euler("HEB 200", 8), math.sqrt(0.3) * math.pi / 2
    solved = Solved(column(4, [{"node": "B", "F": [push, 0, -force]}], {"A": FIXED}, method=DEFAULT))
    assert solved.combination.figures == ("sway +X" if push > 0 else "sway -X",)
    assert solved.peak("M", "My") == approx((10 + force / 200) * 4 * math.tan(x) / x, rel=1e-3)


def test_a_symmetric_frame_is_checked_for_both_directions():
    solved = Solved(portal([{"member": "beam", "q": [0, 0, -15]}, *down(150, "B", "C")], method=DEFAULT))
    assert sorted(solved.combination.figures) == ["sway +X", "sway -X"]
    assert solved.value("left", "utilisation") == approx(solved.value("right", "utilisation"), rel=1e-5)
    assert {solved.checks(name)["section"].values["figure"] for name in ("left", "right")} == {1, 2}


def test_equal_figures_are_shared_and_the_users_are_kept():
    data = column(4, [{"node": "B", "F": [10, 0, -100]}], {"A": FIXED}, method=DEFAULT)
    data["combinations"] |= {"D": {"L": 2}, "E": {"L": 1}}
    data["imperfections"] = {"lean": {"members": ["M"], "sway": [0.01, 0, 0]}}
    data["figures"] = {"sway +X": {"lean": -1}, "spare": {"lean": 1}, "off": {"lean": 0}}
    data["analysis"]["figures"] = {"E": "sway +X"}
    results = Solved(data).results
    assert [result.figures for result in results.combinations.values()] == [("sway +X [2]",)] * 2 + [("sway +X",)]
    assert {name for name, figure in results.figures.items() if not figure.automatic} == {"sway +X", "spare", "off"}
    assert results.figures["sway +X"].shape[-1, 0] == approx(-0.04)


def test_a_figure_for_an_unknown_combination_is_refused():
    data = column(4, down(10, "B"), {"A": FIXED}, figures={"f": {}}, analysis={"figures": {"nowhere": "f"}})
    with pytest.raises(ModelError, match="'nowhere'"):
        Solved(data)


@pytest.mark.parametrize(("check", "span_ratio"), [("elastic", 250), ("plastic", 200)])
@pytest.mark.parametrize("push", [0, 1, -1])
def test_bow_by_table_5_1_on_the_side_of_the_deflection(check, span_ratio, push):
    force, u = 0.4 * euler("HEB 200", 8), math.sqrt(0.4) * math.pi / 2
    loads = [*down(force, "B"), {"member": "M", "q": [2 * push, 0, 0]}]
    solved = Solved(column(8, loads, PINNED, method="full_imperfections", code={"section_check": check}))
    from_load = abs(push) * 16 * 2 * (1 / math.cos(u) - 1) / u**2
    assert solved.peak("M", "My") == approx(force * 8 / span_ratio / 0.6 + from_load, rel=1e-3)
    assert set(solved.checks("M")) == {"section"}


def test_the_german_bows():
    data = column(8, down(300, "B"), PINNED, method="full_imperfections", analysis={"reduced_bows": True})
    with pytest.raises(ModelError, match="reduced_bows"):
        Solved(data | {"code": {"annex": "DE"}})
    solved = Solved(data | {"code": {"annex": "DE", "section_check": "elastic"}})
    assert abs(items(solved, "bow")[0]["vector"][0]) == approx(8 / 350, rel=1e-4)
    assert solved.checks("M")["section"].values["gamma_M"] == approx(1.1)


@pytest.mark.parametrize(
    ("epsilon", "foot", "limit", "bowed"),
    [(1.5, FIXED, None, False), (1.65, FIXED, None, True), (1.65, PIN, None, False), (1.5, FIXED, 1.0, True)],
)
def test_equation_5_8(epsilon, foot, limit, bowed):
    loads = down(euler("HEB 200", 12) * (epsilon / math.pi) ** 2, "B")
    solved = Solved(column(12, loads, {"A": foot, "B": {"ux": True}}, method=DEFAULT, analysis={"bow_limit": limit}))
    assert bool(items(solved, "bow")) == bowed


@pytest.mark.parametrize(
    ("supports", "length"), [(PINNED, 8), ({"A": FIXED}, 4), ({"A": FIXED, "B": {"ux": True}}, 11.44)]
)
def test_the_eigenmode_imperfection_reproduces_the_buckling_curve(supports, length):
    """By the derivation of Eq. (5.10), the linear section check reaches 1 at N_b,Rd."""
    curve = Solved(column(length, down(100, "B"), supports, method="equivalent_member"))
    loads = down(curve.checks("M")["buckling_y"].values["resistance"], "B")
    data = column(length, loads, supports, method="full_imperfections", analysis={"imperfections": "eigenmode"})
    assert Solved(data | {"code": {"section_check": "linear"}}).value("M", "utilisation") == approx(1, abs=0.01)


def on_the_curve(name, length, alpha):
    """N_b,Rd about z in S235, by (6.49)."""
    squash = find_section(name).A * 235e3
    squared = squash / euler(name, length, "Iz")
    Phi = 0.5 * (1 + alpha * (math.sqrt(squared) - 0.2) + squared)
    return squash / (Phi + math.sqrt(Phi**2 - squared))


@pytest.mark.parametrize("check", ["plastic", "fibres", "linear"])
@pytest.mark.parametrize(("name", "length", "alpha"), [("HEB 200", 5, 0.49), ("IPE 400", 7, 0.34)])
def test_no_section_check_lifts_the_eigenmode_above_the_buckling_curve(check, name, length, alpha):
    """The IPE is of class 3 in compression, but plastic once it bends."""
    loads = [{"node": "B", "F": [-on_the_curve(name, length, alpha), 0, 0]}]
    data = beam(length, loads, name, method="full_imperfections", analysis={"imperfections": "eigenmode"})
    assert Solved(data | {"code": {"section_check": check}}).value("M", "utilisation") == approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("method", "supports", "moment"),
    [
        ("full_imperfections", PINNED, 8 / 200 / (1 - 0.2)),
        (DEFAULT, {"A": FIXED}, 8 / math.sqrt(2) / 200 * math.tan(math.pi * 0.2**0.5) / (math.pi * 0.2**0.5)),
    ],
)
def test_what_the_eigenmode_leaves_straight_gets_its_bow_or_sway(method, supports, moment):
    """The first mode is that of a separate, slender strut."""
    force = 0.2 * euler("HEB 200", 8)
    loads = [*down(force, "B"), {"node": "D", "F": [-0.9 * euler("IPE 100", 20), 0, 0]}]
    data = column(8, loads, supports, method=method, analysis={"imperfections": "eigenmode"})
    data["nodes"] |= {"C": [2, 0, 0], "D": [22, 0, 0]}
    data["members"]["strut"] = bar("CD", "IPE 100")
    data["supports"] |= {"C": PIN, "D": {"uz": True}}
    data["code"] = {"section_check": "linear"}
    assert abs(Solved(data).checks("M")["section"].values["M_y_Ed"]) == approx(force * moment, rel=2e-3)


def test_the_eigenmode_of_a_swaying_frame_stands_for_its_sway():
    solved = Solved(portal(down(150, "B", "C"), method=DEFAULT, analysis={"imperfections": "eigenmode"}))
    assert sorted(solved.combination.figures) == ["eigenmode +", "eigenmode -"]


def test_a_bow_over_a_chain_of_members():
    data = column(8, down(500, "B"), PINNED, analysis={"imperfections": [{"members": ["M", "N"], "bow": [0.02, 0, 0]}]})
    data["nodes"]["P"] = [0, 0, 3]
    data["members"] = {"M": bar("AP"), "N": bar("BP")}
    assert Solved(data).peak("N", "My") == approx(10 / (1 - 500 / euler("HEB 200", 8)), rel=1e-3)


def test_the_bracing_imperfection_loads_the_restraints():
    """Rigid restraints at spacing a take q a, with q = N e0 (pi / L)² sin(pi x / L) and e0 = alpha_m L / 500."""
    restraints = [{"at": float(at), "y": True} for at in range(1, 12)]
    bracing = {"members": ["M"], "kind": "bracing", "braced": 4, "direction": [0, 1, 0]}
    data = beam(
        12, [{"node": "B", "F": [-300, 0, 0]}], member={"restraints": restraints}, analysis={"imperfections": [bracing]}
    )
    e0 = math.sqrt(0.5 * 1.25) * 12 / 500
    assert Solved(data).state().restraints[5, 0] == approx(-300 * e0 * (math.pi / 12) ** 2, rel=1e-3)


def test_lateral_torsional_buckling_gets_half_the_bow():
    loads = [{"node": "A", "M": [0, 40, 0]}, {"node": "B", "M": [0, -40, 0]}]
    solved = Solved(beam(6, loads, method="full_imperfections"))
    assert abs(items(solved, "bow")[0]["vector"][1]) == approx(0.5 * 6 / 200)
    assert solved.peak("M", "B") > 0.1


def test_the_german_bow_is_doubled_by_the_slenderness_of_the_class():
    """HEA 280 in S460 is of class 3: lambda_LT is 1.26, but would be 1.32 with the plastic modulus."""
    loads = [{"node": "A", "M": [0, 60, 0]}, {"node": "B", "M": [0, -60, 0]}]
    data = beam(9, loads, "HEA 280", member={"material": "S460"}, method="full_imperfections", code={"annex": "DE"})
    assert abs(items(Solved(data), "bow")[0]["vector"][1]) == approx(2 * 9 / 500)


def test_a_building_that_twists_in_plan_gets_a_twisting_sway():
    corners = [(-6, -6), (6, -6), (6, 6), (-6, 6)]
    nodes = {"core": [0, 0, 0], "top": [0, 0, 4]}
    nodes |= {f"{end}{i}": [x, y, z] for i, (x, y) in enumerate(corners) for end, z in (("F", 0), ("T", 4))}
    members = {"core": bar(["core", "top"], "SHS 300x10")}
    for i in range(4):
        members[f"post{i}"] = bar([f"F{i}", f"T{i}"], **HINGED)
        members[f"spoke{i}"] = bar(["top", f"T{i}"], "SHS 300x10")
    supports = {"core": FIXED, **{f"F{i}": FIXED for i in range(4)}}
    solved = Solved(structure(nodes, members, supports, down(12, "T0", "T1", "T2", "T3"), DEFAULT))
    assert {"sway +RZ", "sway -RZ"} <= set(solved.combination.figures)
    lean = np.linalg.norm(solved.results.figures["sway +RZ"].shape[:, :3], axis=1).max() / 4
    assert lean == approx(solved.combination.sway["phi"], rel=1e-3)


def held_column(method, **strut):
    data = column(8, down(1000, "B"), {**PINNED, "W": PIN}, method=method)
    data["nodes"] |= {"P": [0, 0, 4], "W": [3, 0, 4]}
    data["members"] = {"M": bar("APB"), "strut": bar("PW", "RD 20", **strut)}
    return Solved(data)


@pytest.mark.parametrize("method", [DEFAULT, "full_imperfections", "general_method", "equivalent_member"])
def test_a_strut_gets_its_force_from_the_column_that_it_holds(method):
    """A kink of 4 e0 / L = 1 / 125 asks for 8 kN, and the strut buckles at 1.8 kN."""
    solved = held_column(method, **HINGED)
    assert solved.results.verdict in ("failed", "unstable")
    assert solved.combination.status == "unstable" or solved.value("strut", "utilisation") > 4


def test_a_single_rod_holds_one_way_only():
    solved = held_column(DEFAULT, tension_only=True)
    assert solved.value("M", "utilisation") > 0.999 * 1000 / 1098.55  # 6.3.1 for the whole length


def test_beams_on_walls_load_their_wind_truss():
    """The flange force M / h = 100 kN at a kink of 1 / 125, through a tie in line with the top flange."""
    nodes = {"A": [0, 0, 0], "P": [4, 0, 0], "B": [8, 0, 0], "W": [4, 4, 0.15]}
    members = {"M": bar("APB", "IPE 300"), "tie": bar("PW", "CHS 60.3x4", **HINGED, offset_start=[0, 0, 0.15])}
    supports = {"A": {**PIN, "rx": True}, "B": {"uy": True, "uz": True, "rx": True}, "W": PIN}
    loads = [{"node": "A", "M": [0, 30, 0]}, {"node": "B", "M": [0, -30, 0]}]
    solved = Solved(structure(nodes, members, supports, loads, DEFAULT))
    assert sorted(solved.combination.figures) == ["bracing +Y", "bracing -Y"]
    assert 0.3 * 100 / 125 < solved.peak("tie", "N") < 1.5 * 100 / 125


def test_the_worst_figure_is_shown_where_the_axial_force_alone_governs():
    """A stocky cantilever, whose moment grows with the bow only if that lies on the right side of its sway."""
    sections = {"R": {"shape": "rectangle", "h": 0.4, "b": 0.2}}
    data = column(8, down(60, "B"), {"A": FIXED}, "R", {"material": "GL24h"}, method=DEFAULT, sections=sections)
    epsilon = 8 * math.sqrt(60 / (11.5e6 / 1.25 * 0.2 * 0.4**3 / 12))
    from_sway = 60 * 8 * 0.005 * math.sqrt(5 / 8) * math.tan(epsilon) / epsilon
    from_bow = 60 * 8 / 400 * math.pi * epsilon * math.tan(epsilon) / (math.pi**2 - epsilon**2)
    solved = Solved(data)
    assert abs(solved.reaction("A")[4]) == approx(from_sway + from_bow, rel=1e-3)
