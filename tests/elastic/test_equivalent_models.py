"""A short way of modelling something against the long way, with explicit members."""

import math

import numpy as np
import pytest
from pytest import approx
from structures import FIXED, FORKS, HINGED, PIN, STIFF, Solved, bar, beam, space_frame, structure

LINE_LOAD = {"member": "M", "q": [0, 0, -10], "height": "top"}
MID = {"A": [0, 0, 0], "P": [3, 0, 0], "B": [6, 0, 0]}


def with_stub(section, tip, loads, supports=FORKS):
    members = {"M": bar("APB", section), "stub": bar("PQ", "stiff")}
    return structure({**MID, "Q": tip}, members, supports, loads, sections={"stiff": STIFF})


@pytest.mark.parametrize("section", ["IPE 300", "UPE 200"])
def test_a_load_at_a_height_is_one_on_a_stub(section):
    short = beam(6, [{"member": "M", "at": 3, "F": [0, 0.2, -10], "height": 0.2, "offset": 0.03}], section)
    centre = Solved(short).model.members["M"].section
    long = with_stub(section, [3, 0.03 + centre.ys, 0.2], [{"node": "Q", "F": [0, 0.2, -10]}])
    assert Solved(short).alpha_cr == approx(Solved(long).alpha_cr, rel=2e-3)
    for force in ("Mz", "B", "Mx", "My"):
        assert Solved(short).peak("M", force) == approx(Solved(long).peak("M", force), rel=2e-3)


@pytest.mark.parametrize("height", [0.15, -0.15])
def test_a_restraint_at_a_height_is_a_spring_on_a_stub(height):
    short = Solved(
        beam(
            6,
            [LINE_LOAD, {"member": "M", "q": [0, 0.1, 0]}],
            member={"restraints": [{"at": 3, "y": 300, "height": height}]},
        )
    )
    long = Solved(
        with_stub(
            "IPE 300", [3, 0, height], [LINE_LOAD, {"member": "M", "q": [0, 0.1, 0]}], {**FORKS, "Q": {"uy": 300}}
        )
    )
    assert short.alpha_cr[0] == approx(long.alpha_cr[0], rel=2e-3)
    assert short.state().restraints[0, 0] == approx(long.reaction("Q")[1], rel=5e-3)


@pytest.mark.parametrize("hinge", [[], ["ry", "rz"]])
def test_an_eccentric_purlin_is_one_on_a_stub(hinge):
    loads = [{"member": "purlin", "q": [0, 0, -6]}, {"node": "B", "F": [-50, 0, 0]}]
    long = with_stub("IPE 300", [3, 0, 0.22], loads, {**FORKS, "R": PIN})
    long["nodes"]["R"] = [3, 5, 0.22]
    long["members"]["purlin"] = bar("QR", "IPE 140", release_start=hinge)
    members = {
        "M": bar("APB", "IPE 300"),
        "purlin": bar("PR", "IPE 140", release_start=hinge, offset_start=[0, 0, 0.22]),
    }
    short = structure({**MID, "R": [3, 5, 0.22]}, members, {**FORKS, "R": PIN}, loads)
    for data in (short, long):
        data["members"]["purlin"]["bedding"] = {"y": True, "twist": True}
    assert Solved(short).alpha_cr[:2] == approx(Solved(long).alpha_cr[:2], rel=2e-3)
    assert Solved(short).peak("M", "My") == approx(Solved(long).peak("M", "My"), rel=1e-3)


def test_a_hinge_is_a_very_soft_spring_and_a_rigid_joint_a_very_stiff_one():
    data = space_frame(1)
    springs = space_frame(1)
    del springs["members"]["beam1"]["release_end"]
    springs["members"]["beam1"]["spring_end"] = {"ry": 1e-3, "rz": 1e-3}
    springs["members"]["beam0"]["spring_start"] = dict.fromkeys(("ux", "uy", "uz", "rx", "ry", "rz"), 1e11)
    assert Solved(springs).alpha_cr == approx(Solved(data).alpha_cr, rel=1e-4)


@pytest.mark.parametrize("section", ["IPE 300", "UPE 240"])
def test_a_bow_is_a_crooked_member(section):
    """The crooked beam has 24 straight pieces, whose kinks are slight enough to pass the warping on."""
    loads = [{"node": "A", "M": [0, 25, 0]}, {"node": "B", "M": [0, -25, 0], "F": [-30, 0, 0]}]
    bowed = Solved(beam(6, loads, section, analysis={"imperfections": [{"members": ["M"], "bow": [0, 0.012, 0]}]}))
    names = ["A", *(f"N{i}" for i in range(1, 24)), "B"]
    nodes = {name: [i / 4, 0.012 * math.sin(math.pi * i / 24), 0] for i, name in enumerate(names)}
    crooked = Solved(structure(nodes, {f"M{i}": bar(names[i : i + 2], section) for i in range(24)}, FORKS, loads))
    for force in ("Mz", "B"):
        assert bowed.peak("M", force) == approx(crooked.peak("M11", force), rel=0.01)
    assert bowed.moved("A")[5] == approx(crooked.moved("A")[5], rel=0.01)


def test_a_sway_is_a_leaning_frame():
    upright, leaning = space_frame(2), space_frame(2)
    for data in (upright, leaning):
        data["load_cases"]["L"]["loads"] = [{"node": f"T{i}", "F": [0, 0, -150]} for i in range(4)]
        for i in range(4):
            data["nodes"][f"T{i}"] = [*data["nodes"][f"F{i}"][:2], 4.0]
            data["members"][f"post{i}"]["roll"] = 0
    upright["analysis"]["imperfections"] = [{"members": [f"post{i}" for i in range(4)], "sway": [0, 0.0009, 0]}]
    for i in range(4):
        leaning["nodes"][f"T{i}"][1] += 0.0036
    first, second = Solved(upright), Solved(leaning)
    assert first.peak("post3", "Mz") == approx(second.peak("post3", "Mz"), rel=5e-3)
    assert first.moved("T2")[1] == approx(second.moved("T2")[1], rel=5e-3)


def braced_bay(rods, push, weight):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "C": [5, 0, 4], "D": [5, 0, 0]}
    members = {"left": bar("AB"), "right": bar("DC"), "beam": bar("BC", **HINGED)}
    members |= {name: bar(name, "RD 16", tension_only=True) for name in rods}
    loads = [{"node": "B", "F": [push, 0, -weight]}, {"node": "C", "F": [0, 0, -weight]}]
    return structure(nodes, members, {"A": PIN, "D": PIN}, loads, analysis={"plane": "XZ"})


@pytest.mark.parametrize(("push", "taut", "slack"), [(20, "AC", "DB"), (-20, "DB", "AC"), (0.01, "AC", "DB")])
def test_a_slack_rod_is_one_that_is_not_there(push, taut, slack):
    crossed, single = (Solved(braced_bay(rods, push, 600)) for rods in (["AC", "DB"], [taut]))
    assert not np.any([crossed.along(slack, force, order) for force in ("N", "Vz", "My") for order in (1, 2)])
    assert crossed.peak(taut, "N") == approx(single.peak(taut, "N"), rel=1e-4)
    assert crossed.moved("B") == approx(single.moved("B"), rel=1e-4, abs=1e-9)
    assert crossed.alpha_cr == approx(single.alpha_cr, rel=1e-4)
    assert crossed.peak(taut, "N") == approx(
        (abs(push) + 1200 * abs(crossed.moved("B")[0]) / 4) * math.hypot(4, 5) / 5, rel=0.01
    )


def test_a_taper_is_many_short_steps():
    sections = {f"S{i}": {"shape": "I", "h": 0.2 + 0.005 * i, "b": 0.15, "tw": 0.008, "tf": 0.012} for i in range(81)}
    loads, analysis = [{"node": "B", "F": [5, 0, -200]}], {"plane": "XZ"}
    names = ["A", *(f"N{i}" for i in range(1, 40)), "B"]
    nodes = {name: [0, 0, i / 5] for i, name in enumerate(names)}
    steps = {f"M{i}": bar(names[i : i + 2], f"S{79 - 2 * i}") for i in range(40)}
    stepped = Solved(structure(nodes, steps, {"A": FIXED}, loads, analysis=analysis, sections=sections))
    tapered = Solved(
        structure(
            nodes, {"M": bar("AB", "S80", section_end="S0")}, {"A": FIXED}, loads, analysis=analysis, sections=sections
        )
    )
    assert tapered.alpha_cr[0] == approx(stepped.alpha_cr[0], rel=2e-3)
    assert tapered.moved("B")[0] == approx(stepped.moved("B")[0], rel=2e-3)


@pytest.mark.parametrize(("rods", "acting"), [("W", ""), ("WE", "W")])
def test_a_rod_without_force_holds_only_with_one_that_opposes_it(rods, acting):
    def guyed(names, **joint):
        nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "W": [-4, 0, 4], "E": [4, 0, 4]}
        members = {"M": bar("AB"), **{name: bar([name, "B"], "RD 10", **joint) for name in names}}
        supports = {"A": FIXED, **dict.fromkeys(names, PIN)}
        return Solved(structure(nodes, members, supports, [{"node": "B", "F": [0, 0, -100]}], analysis={"plane": "XZ"}))

    assert guyed(rods, tension_only=True).alpha_cr[0] == approx(guyed(acting, **HINGED).alpha_cr[0], rel=1e-4)
