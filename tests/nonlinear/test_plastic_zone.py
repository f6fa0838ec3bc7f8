"""Limit loads against plastic theory, OpenSees and the European buckling curves."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from structures import FIXED, FORKS, HINGED, PIN, E, Solved, bar, beam, column, euler, fork_moment, portal, structure

from stability_wb.solver import ModelError, build_model, codes, load_results
from stability_wb.solver.nonlinear import path as following
from stability_wb.solver.sections import find_section
from stability_wb.solver.sizing import lightest_section

METHOD, FY = "plastic_zone", 235e3
PERFECT = {"imperfections": "none", "residual_stress": 0}
PLANE = {"plane": "XZ", **PERFECT}
HINGES = {"A": {"ux": True, "uz": True}, "B": {"ux": True}}
SPACE_HINGES = {"A": PIN | {"rz": True}, "B": {"ux": True, "uy": True, "rz": True}}
PUSH = [{"node": "B", "F": [0, 0, -1000]}]
EVEN = [{"member": "M", "q": [0, 0, -1]}]
SLIDING = {"uz": True, "ry": True}


def plates(h, b, tw, tf, **more):
    return {"shape": "I", "h": h, "b": b, "tw": tw, "tf": tf, "r": 0, **more}


def limit(data):
    return Solved(data).combination.limit_factor


def curve(slenderness, alpha):
    """EN 1993-1-1, Eq. (6.49)."""
    Phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return min(1.0, 1 / (Phi + math.sqrt(Phi**2 - slenderness**2)))


@pytest.mark.parametrize(
    ("height", "roll", "residual", "expected"),
    [(8, 0, 117.5e3, 1.13199), (5, 90, 117.5e3, 0.922802), (5, 90, 0, 1.16897)],
)
def test_columns_agree_with_opensees(height, roll, residual, expected):
    """OpenSees 3.7, corotational fibre beams."""
    analysis = {"imperfections": [{"members": ["M"], "bow": [height / 1000, 0, 0]}], "residual_stress": residual}
    sections = {"S": plates(0.2, 0.2, 0.009, 0.015)}
    data = column(height, PUSH, HINGES, "S", {"roll": roll}, analysis, method=METHOD, sections=sections)
    assert limit(data) == pytest.approx(expected, rel=0.003)


def vogel(**more):
    loads = [{"node": "B", "F": [35, 0, -2800]}, {"node": "C", "F": [0, 0, -2800]}]
    analysis = {"imperfections": [{"members": ["left", "right"], "sway": [0.0025, 0, 0]}], "residual_stress": 117.5e3}
    sections = {"S": plates(0.3, 0.3, 0.011, 0.019), "T": plates(0.33, 0.3, 0.0095, 0.0165)}
    return portal(loads, 4, 5, FIXED, "S", "T", analysis, method=METHOD, sections=sections, **more)


def test_a_portal_agrees_with_opensees_and_its_path_is_kept(tmp_path):
    solved = Solved(vogel(code={"annex": "DE"}))
    result, path = solved.combination, solved.combination.path
    assert result.limit_factor == pytest.approx(0.981853, rel=0.003)
    assert solved.value("left", "utilisation") == pytest.approx(1.1 / result.limit_factor)
    assert (solved.results.verdict, path.cause, set(path.members)) == ("failed", "peak", {"left", "right"})
    assert path.factors[path.limit_step] == result.limit_factor and path.factors[-1] < 0.97 * result.limit_factor
    assert path.watched_motion == "ux" and (np.diff(path.displacements) > 0).all()
    assert not path.yielded[path.factors < path.first_yield].any()
    left = path.yielded[path.limit_step, solved.results.stations.of(0)]
    assert left[0] > left[len(left) // 2] > 0
    assert sum(solved.reaction(node)[2] for node in "AD") == pytest.approx(5600 * result.limit_factor, rel=1e-5)
    check = solved.checks("left")["plastic_zone"]
    assert codes.explain(check.rule, check.values)[-1].numbers.startswith("1.1 / 0.98")

    solved.results.save(tmp_path / "result.npz")
    assert np.array_equal(load_results(tmp_path / "result.npz").combinations["C"].path.yielded, path.yielded)
    written = json.loads(json.dumps(solved.results.to_dict()))["combinations"]["C"]
    assert written["path"]["factors"][written["path"]["limit_step"]] == written["limit_factor"]


@pytest.mark.parametrize("section", ["IPE 300", "UPE 200", "RHS 200x100x8", "CHS 168.3x8"])
@pytest.mark.parametrize(
    ("supports", "coefficient"),
    [(FORKS, 8), ({"A": FIXED, "B": SLIDING}, 16), ({"A": FIXED, "B": {"uz": True}}, 6 + 4 * math.sqrt(2))],
)
def test_beams_collapse_at_the_load_of_plastic_theory(section, supports, coefficient):
    solved = Solved(
        beam(
            9,
            EVEN,
            section,
            supports,
            method=METHOD,
            analysis=PLANE | {"residual_stress": "auto", "strain_limit": 0.025},
        )
    )
    assert solved.combination.limit_factor == pytest.approx(
        coefficient * find_section(section).Wpl_y * FY / 81, rel=0.012
    )
    assert solved.combination.path.cause == "strain"


def test_first_yield_and_the_plastic_zone_of_a_rectangle():
    """The elastic core has the depth h sqrt(3 - 2 M / M_el)."""
    elastic = 0.03 * 0.2**2 / 6 * FY
    loads = [{"node": "B", "M": [0, 1.4 * elastic, 0]}]
    sections = {"S": {"shape": "rectangle", "h": 0.2, "b": 0.03}}
    solved = Solved(beam(1, loads, "S", {"A": FIXED}, method=METHOD, analysis=PLANE, sections=sections))
    path, core = solved.combination.path, math.sqrt(3 - 2 * 1.4)
    assert solved.moved("B")[4] == pytest.approx(FY / E / 0.1 / core, rel=0.01)
    assert path.yielded[path.factors == 1] == pytest.approx(1 - core, abs=0.06)
    assert path.first_yield == pytest.approx(1 / 1.4, rel=0.06)


def test_a_portal_forms_the_combined_mechanism():
    """H h + V L / 2 = 6 M_pl. The frame is stiffened, so that second order hardly counts."""
    loads = [{"node": "B", "F": [10, 0, 0]}, {"member": "beam", "at": 4.0, "F": [0, 0, -10]}]
    data = portal(loads, feet=FIXED, post="IPE 200", girder="IPE 200", analysis=PLANE, method=METHOD)
    data["materials"] = {"S235": {"E": 100 * E, "fy": FY}}
    assert limit(data) == pytest.approx(6 * find_section("IPE 200").Wpl_y * FY / 80, rel=0.01)


def test_warping_yields_at_the_plastic_bimoment():
    """A short cantilever under a torque: each flange forms a hinge, and St Venant torsion carries next to nothing."""
    sections = {"S": plates(0.4, 0.2, 0.008, 0.016, It=1e-12)}
    supports = {"A": FIXED | {"warping": True}}
    analysis = PERFECT | {"strain_limit": 0.001}
    data = beam(2, [{"node": "B", "M": [1, 0, 0]}], "S", supports, method=METHOD, analysis=analysis, sections=sections)
    data["materials"] = {"S235": {"E": 30 * E, "fy": FY}}
    assert limit(data) == pytest.approx(0.016 * 0.2**2 / 4 * FY * 0.384 / 2, rel=0.03)


def test_biaxial_bending_of_a_round_bar_needs_the_same_plastic_moment():
    sections, moment = {"S": {"shape": "round", "d": 0.04}}, 0.04**3 / 6 * FY
    data = beam(
        0.1, [{"node": "B", "M": [0, 0.6, 0.8]}], "S", {"A": FIXED}, method=METHOD, analysis=PERFECT, sections=sections
    )
    assert limit(data) == pytest.approx(moment, rel=0.01)


@pytest.mark.parametrize("rod", [False, True])
@pytest.mark.parametrize("hardening", [0.0, 0.01])
def test_a_tie_yields_and_hardens(rod, hardening):
    analysis = PERFECT | {"hardening": hardening, "strain_limit": 0.03}
    solved = Solved(
        beam(
            2,
            [{"node": "B", "F": [1, 0, 0]}],
            "HEB 100",
            member={"tension_only": rod},
            method=METHOD,
            analysis=analysis,
        )
    )
    strain = solved.combination.path.shapes[solved.combination.path.limit_step, :, 0].max() / 2
    stress = FY + hardening * E * (strain - 10 * FY / E)
    assert solved.combination.limit_factor == pytest.approx(find_section("HEB 100").A * stress, rel=0.001)
    assert strain == pytest.approx(0.03, rel=0.04) or not hardening


def test_a_straight_column_branches_at_the_tangent_modulus_load():
    """The flanges' elastic share of width is sqrt((fy - s) / s_r), and Iz falls with its cube."""
    sections, area = {"S": plates(0.2, 0.2, 0.0045, 0.015)}, 0.006 + 0.17 * 0.0045
    analysis = {"imperfections": "none", "residual_stress": FY / 2}
    solved = Solved(column(3.5, PUSH, HINGES, "S", {"roll": 90}, analysis, method=METHOD, sections=sections))
    stress = 1000 * solved.combination.limit_factor / area
    elastic = math.pi**2 * E * solved.model.members["M"].section.Iz / 3.5**2 / area
    assert solved.combination.path.cause == "bifurcation"
    assert (stress / elastic) ** (1 / 3) == pytest.approx(math.sqrt((FY - stress) / (FY / 2)), abs=0.05)


@pytest.mark.parametrize("slenderness", [0.5, 1.0, 1.6])
@pytest.mark.parametrize(
    ("section", "axis", "alpha"),
    [
        ("IPE 200", "Iy", 0.21),
        ("IPE 200", "Iz", 0.34),
        ("HEB 200", "Iy", 0.34),
        ("HEB 200", "Iz", 0.49),
        ("SHS 150x8", "Iy", 0.21),
    ],
)
def test_columns_lie_on_the_european_curves(section, axis, alpha, slenderness):
    squash = find_section(section).A * FY
    height = slenderness * math.sqrt(euler(section, 1, axis) / squash)
    data = column(height, PUSH, HINGES, section, {"roll": 90 * (axis == "Iz")}, method=METHOD)
    assert 0.97 < 1000 * limit(data) / squash / curve(slenderness, alpha) < 1.09


@pytest.mark.parametrize("length", [3, 6, 10])
def test_beams_lie_between_the_curves_for_tipping(length):
    """Above that of 6.3.2.2 for the section, and hardly above the next better one."""
    loads = [{"node": "A", "M": [0, 100, 0]}, {"node": "B", "M": [0, -100, 0]}]
    solved, plastic = Solved(beam(length, loads, "IPE 400", method=METHOD)), find_section("IPE 400").Wpl_y * FY
    slenderness = math.sqrt(plastic / fork_moment("IPE 400", length))
    assert curve(slenderness, 0.34) < 100 * solved.combination.limit_factor / plastic < 1.06 * curve(slenderness, 0.21)
    assert "twisting" in solved.combination.path.description


def test_splitting_turning_and_scaling_change_nothing():
    whole = limit(structure({"A": [0, 0, 0], "B": [0, 0, 6]}, {"M": bar("AB")}, SPACE_HINGES, PUSH, METHOD))
    nodes = {"A": [0, 0, 0], "P": [0, 0, 1], "Q": [0, 0, 3.5], "B": [0, 0, 6]}
    members = {"a": bar("AP", roll=30), "b": bar("QP", roll=-30), "c": bar("QB", roll=30)}
    pieces = structure(nodes, members, SPACE_HINGES, [{"node": "B", "F": [0, 0, -1e-3]}], METHOD)
    assert limit(pieces) == pytest.approx(1e6 * whole, rel=0.004)


def test_a_plane_frame_in_space_has_the_same_limit():
    held = vogel()
    del held["analysis"]["plane"]
    for member in held["members"].values():
        member["bedding"] = {"y": True, "twist": True}
    assert limit(held) == pytest.approx(limit(vogel()), rel=0.004)


def test_a_braced_frame_carries_what_its_rod_does():
    sections = {"rod": {"shape": "round", "d": 0.02}}
    data = portal([{"node": "B", "F": [10, 0, -1]}], method=METHOD, analysis=PLANE, sections=sections)
    data["members"]["beam"] |= HINGED
    data["members"] |= {name: bar(name, "rod", tension_only=True) for name in ("AC", "DB")}
    result = Solved(data).combination
    assert result.limit_factor == pytest.approx(math.pi * 1e-4 * FY * 8 / math.hypot(8, 4) / 10, rel=0.005)
    assert result.path.members == ("AC",)


def test_a_stall_above_the_design_load_gives_a_bound_and_no_limit(monkeypatch):
    monkeypatch.setattr(following, "MOST_ATTEMPTS", 3)
    solved = Solved(beam(6, EVEN, method=METHOD, analysis=PLANE))
    result = solved.combination
    assert (result.status, result.path.cause, result.limit_factor) == ("ok", "unsolved", None)
    assert solved.checks("M")["plastic_zone"].rule == "ec3-2005.load-reached"
    assert solved.value("M", "utilisation") == pytest.approx(1 / result.path.factors[-1])


def test_shear_limits_a_short_beam():
    """6.2.6: the web of this beam shears through long before its flanges yield."""
    sections = {"S": plates(0.4, 0.3, 0.008, 0.03)}
    solved = Solved(
        beam(1, [{"member": "M", "at": 0.5, "F": [0, 0, -500]}], "S", method=METHOD, analysis=PLANE, sections=sections)
    )
    usage = 250 / (0.34 * 0.008 * FY / math.sqrt(3))
    assert solved.checks("M")["shear"].utilisation == pytest.approx(usage, rel=0.005)
    assert solved.value("M", "utilisation") == pytest.approx(usage, rel=0.005)
    assert solved.checks("M")["plastic_zone"].utilisation < 0.5 * usage


@pytest.mark.parametrize(("flange", "number", "modulus"), [(0.0155, 2, "Wpl_y"), (0.012, 3, "Wel_y")])
def test_classes_2_and_3_do_not_redistribute(flange, number, modulus):
    sections = {"S": plates(0.3, 0.3, 0.01, flange)}
    solved = Solved(beam(16, EVEN, "S", {"A": FIXED, "B": SLIDING}, method=METHOD, analysis=PLANE, sections=sections))
    resistance = getattr(solved.model.members["M"].section, modulus) * FY
    assert solved.value("M", "class") == number
    assert 0.95 < solved.value("M", "utilisation") * 12 * resistance / 256 < 1.02
    assert solved.results.members["M"].check == "section_limit"


SLENDER = {"S": plates(0.8, 0.3, 0.005, 0.01)}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (beam(8, EVEN, "S", method=METHOD, sections=SLENDER), "'M'.*too slender to yield.*class 4"),
        (column(30, PUSH, HINGES, "S", method=METHOD, sections=SLENDER), "too slender to yield"),
        (
            column(3, PUSH, HINGES, "S", method=METHOD, sections={"S": {"shape": "CHS", "d": 0.5, "t": 0.003}}),
            "class 4",
        ),
        (beam(8, EVEN, "S", method=METHOD, sections={"S": {"A": 1, "Iy": 1, "Iz": 1, "It": 1}}), "standard shape"),
        (beam(8, EVEN, "S", method=METHOD, sections={"S": {"profile": "IPE 300", "Iy": 1}}), "'Iy' differs"),
        (beam(8, EVEN, method=METHOD, analysis={"residual_stress": "300 MPa"}), "below the yield strength"),
        (beam(8, EVEN, method=METHOD, analysis={"axial_deformation": False}), "'axial_deformation'"),
        (beam(8, EVEN, method=METHOD, analysis={"hardening": 2100}), "share of E"),
        (beam(8, EVEN, method=METHOD, analysis={"hardening_strain": 0.01}), "multiple of the yield strain"),
        (beam(8, EVEN, method=METHOD, analysis={"strain_limit": 5}), "'strain_limit'"),
        (beam(8, EVEN, method=METHOD, analysis={"part": ["N"]}), "'N' does not exist"),
        (beam(8, EVEN, analysis={"part": ["M"]}), "'part' is for"),
    ],
)
def test_refusals_name_the_cause(data, words):
    with pytest.raises(ModelError, match=words):
        Solved(data)


def test_a_member_without_fibres_stays_elastic_and_is_not_passed():
    data = vogel()
    data["sections"]["T"] = {"A": 0.013, "Iy": 2.6e-4, "Iz": 7e-5, "It": 1e-6}
    data["combinations"]["C"]["L"] = 0.5
    results = Solved(data).results
    assert results.verdict == "incomplete" and "stays elastic" in results.members["beam"].not_checked
    assert results.members["left"].utilisation == pytest.approx(0.51, abs=0.02)


def test_reserve_above_the_critical_load_is_not_counted():
    """A very slender beam twists until it bends about its weak axis, and so carries more than M_cr."""
    moment = 1.1 * fork_moment("IPE 120", 12)
    loads = [{"node": "A", "M": [0, moment, 0]}, {"node": "B", "M": [0, -moment, 0]}]
    solved = Solved(beam(12, loads, "IPE 120", method=METHOD))
    assert solved.combination.limit_factor > 1
    assert solved.value("M", "utilisation") == pytest.approx(1.1, rel=0.002)
    assert (solved.results.verdict, solved.results.members["M"].check) == ("failed", "critical_load")


def test_corners_are_checked_as_in_the_other_methods():
    loads = [{"member": "beam", "q": [0, 0, -12]}]
    plastic, elastic = (Solved(portal(loads, method=m, analysis=PERFECT)) for m in (METHOD, "sway_imperfections"))
    assert plastic.results.corners["C"].utilisation == pytest.approx(elastic.results.corners["C"].utilisation, rel=0.01)
    assert "web_panel" in plastic.checks("right")


def test_plastic_zones_can_be_compared_with_the_buckling_curves():
    data = column(6, PUSH, HINGES, analysis={"compare": [METHOD]}, method="equivalent_member")
    compared = Solved(data).results.members["M"].compared
    assert 0.9 < compared[METHOD] / compared["equivalent_member"] < 1.05


def test_sizing_passes_over_sections_that_are_too_slender():
    """Curve a gives about 240 kN for IPE 160, and 350 kN for IPE 180. From IPE 330 they are of class 4."""
    data = column(8, [{"node": "B", "F": [0, 0, -300]}], HINGES, "IPE 100", {"material": "S355"}, method=METHOD)
    assert lightest_section(build_model(data), ["M"]).section == "IPE 180"


def test_the_example_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "nonlinear.md").read_text(encoding="utf-8")
    solved = Solved(json.loads(re.findall(r"```json\n(.*?)```", page, re.DOTALL)[0]), "ULS")
    assert f"limit factor is {solved.combination.limit_factor:.2f}" in page
    assert solved.combination.path.description in page
