"""What each method takes as its forces and lengths, against hand calculations."""

import math

import pytest
from pytest import approx
from structures import FIXED, HINGED, PIN, STIFF, E, Solved, bar, beam, column, euler, fork_moment, portal, structure

from stability_wb.solver import ModelError, build_model, run
from stability_wb.solver.sections import find_section
from stability_wb.solver.sizing import lightest_section

DEFAULT = "sway_imperfections"
METHODS = (DEFAULT, "full_imperfections", "equivalent_member", "amplified_sway", "general_method")
PINNED = {"A": PIN, "B": {"ux": True}}
UNIFORM_MOMENT = [{"node": "A", "M": [0, 40, 0]}, {"node": "B", "M": [0, -40, 0]}]


def down(force, *nodes):
    return [{"node": node, "F": [0, 0, -force]} for node in nodes]


def critical_force(solved, member, axis="y"):
    return solved.checks(member)[f"buckling_{axis}"].values["N_cr"]


@pytest.mark.parametrize(("alpha", "plastic", "needed"), [(9, False, True), (12, False, False), (12, True, True)])
def test_whether_second_order_is_needed(alpha, plastic, needed):
    data = column(
        4, down(euler("HEB 200", 8) / alpha, "B"), {"A": FIXED}, method=DEFAULT, analysis={"plastic_analysis": plastic}
    )
    assert Solved(data).combination.theory.startswith("Second order is needed" if needed else "First order is enough")


def test_a_sway_frame_has_system_lengths_or_those_of_the_mode():
    data = portal(down(100, "B", "C"), girder="stiff", sections={"stiff": STIFF}, method=DEFAULT)
    data["analysis"]["axial_deformation"] = False
    assert critical_force(Solved(data), "left") == approx(euler("HEB 200", 4), rel=1e-4)
    data["analysis"]["method"] = "equivalent_member"
    assert critical_force(Solved(data), "left") == approx(euler("HEB 200", 8), rel=1e-3)


@pytest.mark.parametrize(("share", "ratio"), [(1e-6, 1), (0.5, 2.5706), (1.05, 4), (100, 4)])
def test_a_point_holds_only_as_far_as_its_spring_does(share, ratio):
    """A spring of 16 N_E / L holds the middle fully (Timoshenko and Gere, 2.6); half of it gives 2.57 N_E."""
    data = column(8, down(300, "B"), {**PINNED, "P": {"ux": share * 2 * euler("HEB 200", 8)}}, method=DEFAULT)
    data["nodes"]["P"] = [0, 0, 4]
    data["members"]["M"]["nodes"] = list("APB")
    assert critical_force(Solved(data), "M") == approx(ratio * euler("HEB 200", 8), rel=2e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("joint", [{}, HINGED])
def test_a_rail_that_leads_nowhere_holds_nothing(method, joint):
    nodes = {f"{name}{i}": [5 * i, 0, z] for i in (0, 1) for name, z in zip("APB", (0, 4, 8))}
    members = {f"post{i}": bar([f"{name}{i}" for name in "APB"]) for i in (0, 1)}
    members["rail"] = bar(["P0", "P1"], "IPE 80", **joint)
    supports = {f"{name}{i}": held for i in (0, 1) for name, held in PINNED.items()}
    solved = Solved(structure(nodes, members, supports, down(1000, "B0", "B1"), method, {"plane": "XZ"}))
    assert solved.value("post0", "utilisation") == approx(1000 / 1098.55, rel=0.02)  # 6.3.1 for the whole length


def purlin_line(braced):
    nodes = {f"{name}{i}": [x, 4 * i, 0] for i in (0, 1) for name, x in zip("APB", (0, 4, 8))}
    members = {f"beam{i}": bar([f"{name}{i}" for name in "APB"], "IPE 300") for i in (0, 1)}
    members["purlin"] = bar(["P0", "P1"], "IPE 140", **HINGED, offset_start=[0, 0, 0.15], offset_end=[0, 0, 0.15])
    supports = {f"{name}{i}": {**PIN, "rx": True, "ux": name == "A"} for i in (0, 1) for name in "AB"}
    if braced:
        nodes["wall"], supports["wall"] = [4, -4, 0.15], PIN
        members["tie"] = bar(["wall", "P0"], "IPE 140", **HINGED, offset_end=[0, 0, 0.15])
    loads = [{"node": f"{name}{i}", "M": [0, moment, 0]} for i in (0, 1) for name, moment in (("A", 30), ("B", -30))]
    return Solved(structure(nodes, members, supports, loads, DEFAULT))


def test_purlins_hold_a_beam_only_if_they_lead_to_a_bracing():
    assert purlin_line(False).value("beam1", "M_cr") == approx(fork_moment("IPE 300", 8), rel=2e-3)
    assert purlin_line(True).value("beam1", "M_cr") == approx(fork_moment("IPE 300", 4), rel=0.01)


def test_each_beam_has_its_own_critical_moment():
    data = beam(6, UNIFORM_MOMENT, method=DEFAULT)
    data["nodes"] |= {"C": [0, 5, 0], "D": [3, 5, 0]}
    data["members"]["short"] = bar("CD", "IPE 400")
    data["supports"] |= {"C": data["supports"]["A"], "D": data["supports"]["B"]}
    data["load_cases"]["L"]["loads"] = [*UNIFORM_MOMENT, {"node": "C", "M": [0, 5, 0]}, {"node": "D", "M": [0, -5, 0]}]
    solved = Solved(data)
    assert [solved.value(name, "M_cr") for name in ("M", "short")] == approx(
        [fork_moment("IPE 300", 6), fork_moment("IPE 400", 3)], rel=1e-3
    )


def test_a_mode_that_no_check_covers_forces_second_order():
    data = column(4, down(500, "B"), {"A": PIN, "B": {"ux": 500}}, method="equivalent_member")
    solved = Solved(data)
    assert "No member's check covers the mode with alpha_cr = 4" in solved.combination.notes[0]
    assert abs(solved.reaction("B")[0]) == approx(500 / 200 / (1 - 1 / 4), rel=1e-3)


def test_equivalent_members_tip_under_second_order_end_moments():
    force = 0.25 * euler("HEB 200", 8)
    data = column(
        4,
        [{"node": "B", "F": [10, 0, -force]}],
        {"A": FIXED, "B": {"uy": True, "rz": True}},
        method="equivalent_member",
    )
    del data["analysis"]["plane"]
    checks, x = Solved(data).checks("M"), math.pi / 4
    assert checks["interaction_y"].values["M_y_Ed"] == approx(40, rel=1e-4)
    assert checks["interaction_y"].values["C_my"] == approx(0.9)
    assert checks["ltb"].values["M_Ed"] == approx(40 * math.tan(x) / x, rel=1e-3)


def test_amplified_sway_takes_the_softest_storey():
    """With rigid beams, each storey has alpha_cr = 24 EI / (V h²) by Eq. (5.2)."""
    nodes = {f"{side}{floor}": [x, 0, 4 * floor] for side, x in (("L", 0), ("R", 6)) for floor in range(3)}
    members = {side: bar([f"{side}{floor}" for floor in range(3)]) for side in "LR"}
    members |= {f"beam{floor}": bar([f"L{floor}", f"R{floor}"], "stiff") for floor in (1, 2)}
    loads = [*down(600, "L1", "R1", "L2", "R2"), {"node": "L2", "F": [10, 0, 0]}]
    analysis = {"plane": "XZ", "axial_deformation": False}
    data = structure(
        nodes, members, {"L0": FIXED, "R0": FIXED}, loads, "amplified_sway", analysis, sections={"stiff": STIFF}
    )
    solved, alpha = Solved(data), 24 * E * find_section("HEB 200").Iy / (2400 * 16)
    assert solved.combination.sway["alpha_cr"] == approx(alpha, rel=1e-3)
    shear = (10 + solved.combination.sway["phi"] * 2400) / (1 - 1 / alpha)
    assert solved.peak("L", "My") == approx(shear, rel=2e-3)


@pytest.mark.parametrize(
    ("rise", "load", "reason"), [(3.0, 1, "slopes by more than 26°"), (0.5, 30, "significant by Eq. (5.3)")]
)
def test_amplified_sway_is_ruled_out(rise, load, reason):
    data = portal(
        [{"member": name, "q": [0, 0, -load]} for name in ("beam", "other")],
        span=10,
        height=2,
        post="HEB 400",
        girder="IPE 200",
        method="amplified_sway",
    )
    data["nodes"]["R"] = [5, 0, 2 + rise]
    data["members"] |= {"beam": bar("BR", "IPE 200"), "other": bar("RC", "IPE 200")}
    found = Solved(data).combination
    assert reason in found.notes[0] and "amplification" not in found.sway


def test_amplified_sway_is_ruled_out_by_a_mode_that_it_misses():
    """A long column on bedding buckles at its free end under sqrt(k EI) (Hetenyi), and hardly leans."""
    load = 0.5 * math.sqrt(100 * E * find_section("HEB 200").Iy)
    data = column(30, down(load, "B"), {"A": PIN}, member={"bedding": {"z": 100}}, method="amplified_sway")
    found = Solved(data).combination
    assert found.alpha_cr[0] == approx(2, rel=0.01)
    assert "on bedding" in found.notes[0] and "amplification" not in found.sway


def test_lateral_restraints_do_not_shorten_the_span_of_6_61():
    """N enters at a bracket, and the moment at the head. Table B.3 has C_my = 0.6 for the largest moment."""
    loads = [{"member": "M", "at": 6.0, "F": [-750, 0, 0]}, {"node": "B", "M": [0, 80, 0]}]
    held = {"restraints": [{"at": float(at), "y": True, "twist": True} for at in range(1, 10)]}
    checks = Solved(beam(10, loads, member=held, method="equivalent_member")).checks("M")
    n, slenderness = checks["buckling_y"].utilisation, checks["buckling_y"].values["lambda"]
    m = 80 / (find_section("IPE 300").Wpl_y * 235e3)
    assert checks["interaction_y"].utilisation == approx(n + 0.6 * (1 + (slenderness - 0.2) * n) * m, rel=1e-3)


def test_the_general_method_counts_the_shifted_centroid_of_class_4():
    """A tee without fillets, whose stem loses its tip by EN 1993-1-5, (4.3). alpha_ult,k is that of (6.44)."""
    slenderness = 190 / 8 / (28.4 * math.sqrt(0.43))
    lost = 190 * (1 - (slenderness - 0.188) / slenderness**2)
    area, centroid = 1800 + 1520, (1800 * 195 + 1520 * 95) / 3320
    shift = 8 * lost * (centroid - lost / 2) / (area - 8 * lost)
    sections = {"T": {"shape": "T", "h": 0.2, "b": 0.18, "tw": 0.008, "tf": 0.01}}
    loads, perfect = [{"node": "B", "F": [-200, 0, 0]}], {"imperfections": "none"}
    checks = Solved(beam(2, loads, "T", method="general_method", analysis=perfect, sections=sections)).checks("M")
    usage = 200e3 / (235 * (area - 8 * lost)) + 0.2 * shift / checks["section"].values["M_y_Rd"]
    assert checks["general"].values["alpha_ult_k"] == approx(1 / usage, rel=1e-3)


def test_the_general_method_on_a_beam_is_6_3_2():
    general, member = (
        Solved(beam(6, UNIFORM_MOMENT, method=m, code={"ltb": "general"})) for m in ("general_method", DEFAULT)
    )
    assert general.checks("M")["general"].values["alpha_cr_op"] == approx(fork_moment("IPE 300", 6) / 40, rel=1e-3)
    assert general.value("M", "utilisation") == approx(member.checks("M")["ltb"].utilisation, rel=1e-3)


def test_methods_are_compared_member_by_member():
    data = portal([{"member": "beam", "q": [0, 0, -12]}, {"node": "B", "F": [8, 0, -100]}], method=DEFAULT)
    alone = {
        method: Solved(data | {"analysis": {"plane": "XZ", "method": method}}).value("right", "utilisation")
        for method in METHODS
    }
    data["analysis"]["compare"] = list(METHODS[1:])
    assert Solved(data).results.members["right"].compared == approx(alone)


def test_what_cannot_be_checked_is_never_passed():
    data = portal(down(10, "B"), girder="bare", sections={"bare": STIFF}, method=DEFAULT)
    results = Solved(data).results
    assert results.verdict == "incomplete"
    assert results.members["beam"].utilisation is None and "'bare'" in results.members["beam"].not_checked
    assert any("Bolts, welds, bases" in note for note in results.notes)


@pytest.mark.parametrize(
    ("load", "warned"),
    [
        ({"node": "B", "F": [0, 5, -10]}, True),
        ({"node": "B", "M": [2, 0, 0]}, True),
        ({"member": "beam", "q": [0, 1, 0], "axes": "local"}, True),
        ({"member": "left", "at": 1, "F": [0, 0, 5], "M": [0, 3, 0], "axes": "local"}, False),
    ],
)
def test_a_load_across_a_plane_model_gets_a_warning(load, warned):
    notes = Solved(portal([load], method=DEFAULT)).results.notes
    assert any("'L' act across the plane" in note for note in notes) == warned


def test_a_corner_in_shear_with_and_without_stiffening():
    data = portal([{"member": "beam", "q": [0, 0, -20]}], method=DEFAULT, analysis={"imperfections": "none"})
    plain = Solved(data)
    at_face = plain.peak("left", "My") - 80 * (0.2 - 0.015) / 2
    shear = at_face / (0.3 - 0.0107) - abs(plain.along("left", "Vz")[-1]) / 2
    assert abs(plain.checks("left")["web_panel"].values["V_Ed"]) == approx(shear, rel=2e-3)
    stiffened = Solved(data | {"corners": {"B": {"diagonal": "20 cm2"}}}).results
    assert stiffened.corners["B"].utilisation < 0.7 * stiffened.corners["C"].utilisation


def test_the_stiffness_that_sheeting_needs():
    """BB.2.1, and BB.2.2 with K_theta = 4 for a uniform load."""
    s = find_section("IPE 300")
    solved = Solved(beam(6, [{"member": "M", "q": [0, 0, -8]}], member={"bedding": {"twist": 2}}, method=DEFAULT))
    panel = (math.pi**2 * E * (s.Iw + 0.25 * 0.09 * s.Iz) / 36 + 81e6 * s.It) * 70 / 0.09
    assert solved.value("M", "S_required") == approx(panel, rel=1e-4)
    assert solved.value("M", "C_theta_required") == approx(4 * (s.Wpl_y * 235e3) ** 2 / (E * s.Iz), rel=1e-4)


def test_timber_is_checked_on_second_order_forces_with_k_mod():
    """EN 1995-1-1, (6.19), with E_mean / gamma_M, a bow of L / 400, and k_mod = 0.9 for snow."""
    data = column(6, down(200, "B"), PINNED, "R", {"material": "GL24h"}, method=DEFAULT)
    data["sections"] = {"R": {"shape": "rectangle", "h": 0.2, "b": 0.2}}
    data["load_cases"]["L"]["category"] = "snow"
    critical, strength = math.pi**2 * 11.5e6 / 1.25 * 0.2**4 / 12 / 36, 0.9 * 24e3 / 1.25
    moment = 200 * 6 / 400 / (1 - 200 / critical)
    assert Solved(data).value("M", "utilisation") == approx((5000 / strength) ** 2 + moment * 750 / strength, rel=2e-3)


def timber_strut(load, method):
    """The strut of published example 30 under a permanent load, which 6.3.2 limits to 21.8 kN with k_c = 0.145."""
    sections = {"R": {"shape": "rectangle", "h": 0.221, "b": 0.07}}
    loads = [{"node": "B", "F": [-load, 0, 0]}]
    return Solved(beam(3, loads, "R", member={"material": "C24"}, method=method, sections=sections))


@pytest.mark.parametrize("method", [DEFAULT, "full_imperfections", "general_method", "amplified_sway"])
@pytest.mark.parametrize(("load", "warned"), [(21, False), (23, True)])
def test_timber_that_passes_only_without_creep_gets_a_warning(method, load, warned):
    solved = timber_strut(load, method)
    assert solved.results.verdict == "passed"
    assert any(note.startswith("Warning: the timber of 'M'") for note in solved.combination.notes) == warned


def test_timber_must_pass_both_ways_as_an_equivalent_member():
    resistance = 0.145 * 0.221 * 0.07 * 0.6 * 21e3 / 1.3
    assert timber_strut(40, "equivalent_member").value("M", "utilisation") == approx(40 / resistance, rel=0.01)


def test_a_twisted_beam_on_first_order_forces():
    """EN 1993-6, (A.1), with the twist and the bimoment of a uniform torque between forks."""
    s, q, lever = find_section("IPE 300"), 10, 0.04
    solved = Solved(beam(6, [{"member": "M", "q": [0, 0, -q], "offset": lever}], method="equivalent_member"))
    ltb, decay = solved.checks("M")["ltb"], math.sqrt(E * s.Iw / (81e6 * s.It))
    bimoment = q * lever * decay**2 * (1 - 1 / math.cosh(3 / decay))
    twist = (q * lever * 4.5 - bimoment) / (81e6 * s.It)
    m_z, m_w = 45 * twist / (s.Wpl_z * 235e3), bimoment / (0.0107 * 0.15**2 / 4 * 0.2893 * 235e3)
    warping = (0.7 - 0.2 * m_w) * (1 - m_z) / (1 - 45 / ltb.values["M_cr"]) * m_w
    assert solved.value("M", "utilisation") == approx(ltb.utilisation + m_z + warping, rel=2e-3)


@pytest.mark.parametrize(("share", "warned"), [(0.4, False), (0.9, True)])
def test_a_shallow_truss_near_its_snap_through_gets_a_warning(share, warned):
    """Two bars at the small angle t snap through at 2 EA t³ / 3^1.5, a fifth of their critical load."""
    load = share * 2 * E * find_section("HEB 200").A * (0.15 / 4) ** 3 / 3**1.5
    nodes = {"A": [0, 0, 0], "T": [4, 0, 0.15], "B": [8, 0, 0]}
    members = {"left": bar("AT", release_end=["ry"]), "right": bar("BT")}
    solved = Solved(structure(nodes, members, {"A": PIN, "B": PIN}, down(load, "T"), DEFAULT, {"plane": "XZ"}))
    assert any("snap through" in note for note in solved.results.notes) == warned


def test_combinations_are_generated_where_none_are_given():
    data = beam(4, [{"member": "M", "q": [0, 0, -2]}], method=DEFAULT, analysis={"plane": "XZ"})
    del data["combinations"]
    data["load_cases"]["S"] = {"category": "snow", "loads": [{"member": "M", "q": [0, 0, -3]}]}
    results = run(build_model(data))
    assert results.members["M"].utilisation == approx(
        (1.35 * 2 + 1.5 * 3) * 2 / (find_section("IPE 300").Wpl_y * 235e3), rel=1e-4
    )


def test_the_lightest_section():
    """100 kNm needs W_pl = 426 cm³, which IPE 240 (367) lacks and IPE 270 (484) has."""
    model = build_model(
        beam(4, [{"member": "M", "q": [0, 0, -50]}], "ipe500", method=DEFAULT, analysis={"plane": "XZ"})
    )
    found = lightest_section(model, ["M"])
    assert found.section == "IPE 270"
    assert found.results.members["M"].utilisation == approx(426 / 484, rel=3e-3)
    with pytest.raises(ModelError, match="'other'"):
        lightest_section(model, ["other"])
