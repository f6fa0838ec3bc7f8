"""Each way of holding and loading a member against its closed form (Timoshenko and Gere, unless named)."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from structures import FIXED, FORKS, PIN, E, G, Solved, bar, beam, column, euler, fork_moment, portal, structure

from stability_wb.solver.sections import find_section

HEB, IPE = find_section("HEB 200"), find_section("IPE 300")
PUSH = [{"node": "B", "F": [0, 0, -100]}]
PINNED = {"A": PIN, "B": {"ux": True}}
UNIFORM_MOMENT = [{"node": "A", "M": [0, 10, 0]}, {"node": "B", "M": [0, -10, 0]}]


@pytest.mark.parametrize(
    ("supports", "beta"),
    [
        ({"A": FIXED}, 2),
        (PINNED, 1),
        ({"A": FIXED, "B": {"ux": True}}, 0.69916),
        ({"A": FIXED, "B": {"ux": True, "ry": True}}, 0.5),
    ],
)
def test_euler_columns(supports, beta):
    solved = Solved(column(5, PUSH, supports))
    assert solved.alpha_cr[0] == approx(euler("HEB 200", 5 * beta) / 100, rel=2e-4)
    assert solved.value("M", "L_cr_y") == approx(5 * beta, rel=2e-4)
    assert solved.value("M", "epsilon_y") == approx(5 * math.sqrt(100 / (E * HEB.Iy)))
    assert solved.combination.modes[0].kind == ("sway" if beta == 2 else "flexural_y")


@pytest.mark.parametrize(("section", "length"), [("UPN 200", 2), ("UPE 200", 1), ("L 150x100x10", 1)])
def test_a_pinned_strut_that_twists_as_it_bends_keeps_at_least_its_length(section, length):
    solved = Solved(beam(length, [{"node": "B", "F": [-50, 0, 0]}], section))
    assert min(solved.value("M", "L_cr_y"), solved.value("M", "L_cr_z")) > 0.999 * length


def test_many_modes_are_all_there_and_within_their_stated_error():
    solved = Solved(column(5, PUSH, PINNED, analysis={"modes": 20}))
    exact = euler("HEB 200", 5) / 100 * np.arange(1, 21) ** 2
    errors = np.array([mode.error for mode in solved.combination.modes])
    assert np.all(solved.alpha_cr / exact - 1 < 2 * errors + 1e-7)
    assert solved.alpha_cr == approx(exact, rel=3e-3)


def test_shear_deformation_gives_engessers_load():
    ideal = euler("HEB 200", 2)
    solved = Solved(column(2, PUSH, PINNED, analysis={"shear_deformation": True}))
    assert solved.alpha_cr[0] * 100 == approx(ideal / (1 + ideal / (G * HEB.Az)), rel=1e-3)


def test_semi_rigid_joints():
    """A pinned portal sways at x tan x = k h / EI, with the beam and its springs in series as k."""
    data = portal([{"node": n, "F": [0, 0, -100]} for n in "BC"], analysis={"axial_deformation": False})
    data["members"]["beam"] |= {"spring_start": {"ry": 3000}, "spring_end": {"ry": 3000}}
    k = 1 / (1 / 3000 + 8 / (6 * E * IPE.Iy))
    x = brentq(lambda x: x * math.tan(x) - k * 4 / (E * HEB.Iy), 0.01, 1.57)
    assert Solved(data).alpha_cr[0] * 100 == approx(x**2 * E * HEB.Iy / 16, rel=2e-4)


@pytest.mark.parametrize("spring", [1e3, 1e5, 1e7])
def test_elastic_bedding(spring):
    solved = Solved(column(10, PUSH, PINNED, member={"bedding": {"z": spring}}))
    waves = np.arange(1, 60)
    exact = np.sort(euler("HEB 200", 10) * waves**2 + spring * 100 / (math.pi * waves) ** 2)
    assert np.array(solved.alpha_cr) * 100 == approx(exact[:4], rel=2e-3)


def test_warping_springs_lie_between_free_and_held():
    """With warping and lateral rotation both held, the beam buckles as one of half the length."""

    def critical(spring):
        supports = {node: {**held, "rz": True} for node, held in FORKS.items()}
        member = {"spring_start": {"warping": spring}, "spring_end": {"warping": spring}}
        return 10 * Solved(beam(6, UNIFORM_MOMENT, supports=supports, member=member)).alpha_cr[0]

    free, plate, stiff, held = (critical(spring) for spring in (0, 10, 1e8, True))
    assert free < 0.99 * plate < 0.98 * held
    assert [stiff, held] == approx([fork_moment("IPE 300", 3)] * 2, rel=1e-3)


def test_warping_spring_under_an_end_torque():
    """The bimoment at a root with the spring c is T tanh(kL) / k / (1 + EIw k tanh(kL) / c)."""
    k = math.sqrt(G * IPE.It / (E * IPE.Iw))
    solved = Solved(
        beam(3, [{"node": "B", "M": [1, 0, 0]}], supports={"A": {**FIXED, "warping": 20}}, method="first_order")
    )
    assert solved.peak("M", "B") == approx(
        math.tanh(3 * k) / k / (1 + E * IPE.Iw * k * math.tanh(3 * k) / 20), rel=1e-3
    )
    assert solved.along("M", "Mx_primary") + solved.along("M", "Mx_secondary") == approx(1.0, rel=1e-5)


def test_rotational_bedding_adds_to_the_torsional_stiffness():
    solved = Solved(beam(6, UNIFORM_MOMENT, member={"bedding": {"twist": 5.0}}))
    torsion = G * IPE.It + math.pi**2 * E * IPE.Iw / 36 + 5.0 * 36 / math.pi**2
    assert 10 * solved.alpha_cr[0] == approx(math.sqrt(euler("IPE 300", 6, "Iz") * torsion), rel=5e-4)


def test_column_held_along_one_flange_twists_about_it():
    """Eq. (5-56)."""
    solved = Solved(beam(6, [{"node": "B", "F": [-100, 0, 0]}], member={"bedding": {"y": True, "height": 0.2}}))
    stiffness = (IPE.Iw + IPE.Iz * 0.04) * E * math.pi**2 / 36 + G * IPE.It
    assert 100 * solved.alpha_cr[0] == approx(stiffness / (0.04 + (IPE.Iy + IPE.Iz) / IPE.A), rel=1e-3)


def test_torque_buckles_a_clamped_shaft():
    """Greenhill's problem with both ends clamped: T = 2.861 pi EI / L."""
    supports = {"A": FIXED, "B": {"uy": True, "uz": True, "ry": True, "rz": True}}
    solved = Solved(beam(10, [{"node": "B", "M": [1, 0, 0]}], "CHS 60.3x4", supports))
    assert solved.alpha_cr[0] == approx(2.861 * math.pi * E * find_section("CHS 60.3x4").Iy / 10, rel=1e-3)


def test_moment_of_a_beam_column_along_its_length():
    force, k = 0.8 * euler("HEB 200", 6), math.sqrt(0.8) * math.pi / 6
    solved = Solved(column(6, [{"node": "B", "F": [0, 0, -force]}, {"member": "M", "q": [2, 0, 0]}], PINNED))
    x = solved.along("M", "x")
    assert solved.along("M", "My") == approx(2 / k**2 * (np.cos(k * (x - 3)) / math.cos(3 * k) - 1), abs=5e-3)
    assert solved.along("M", "Vz") == approx(-2 / k * np.sin(k * (x - 3)) / math.cos(3 * k), abs=5e-3)


def test_a_taut_tie_carries_its_load_like_a_cable():
    section = find_section("RD 30")
    k = math.sqrt(150 / (E * section.Iy))
    solved = Solved(beam(8, [{"node": "B", "F": [150, 0, 0]}, {"member": "M", "q": [0, 0, -0.1]}], "RD 30"))
    assert solved.peak("M", "My") == approx(0.1 / k**2 * (1 - 1 / math.cosh(4 * k)), rel=5e-3)


def test_the_peak_of_a_triangular_load_is_found_between_stations():
    solved = Solved(beam(6, [{"member": "M", "q": [0, 0, 0], "q_end": [0, 0, -9]}], method="first_order"))
    assert solved.peak("M", "My") == approx(9 * 36 / (9 * math.sqrt(3)), rel=1e-4)


def test_self_weight():
    solved = Solved(beam(6, [{"self_weight": True}], method="first_order"))
    assert solved.peak("M", "My") == approx(IPE.A * 7850 * 9.81e-3 * 36 / 8, rel=1e-5)


def test_temperature_buckles_a_held_bar_and_bends_a_clamped_one():
    heated = Solved(column(5, [{"member": "M", "temperature": 10}], {"A": PIN, "B": PIN}))
    assert heated.along("M", "N", 1) == approx(-E * HEB.A * 12e-5, rel=1e-5)
    assert heated.alpha_cr[0] == approx(euler("HEB 200", 5) / (E * HEB.A * 12e-5), rel=2e-4)
    bent = Solved(beam(5, [{"member": "M", "gradient_z": 50}], supports={"A": FIXED, "B": FIXED}, method="first_order"))
    assert bent.along("M", "My") == approx(-E * IPE.Iy * 12e-6 * 50, rel=1e-5)


def test_free_thermal_movement_causes_no_force_and_no_buckling():
    solved = Solved(beam(5, [{"member": "M", "temperature": 40, "gradient_z": 50}]))
    assert solved.alpha_cr == []
    assert solved.moved("B")[0] == approx(5 * 12e-6 * 40)
    assert np.abs(solved.state().forces).max() < 1e-6


def test_settlement():
    loads = [{"node": "B", "settlement": {"uz": -0.01}}]
    solved = Solved(beam(5, loads, supports={"A": FIXED, "B": FIXED}, method="first_order"))
    assert solved.peak("M", "My") == approx(6 * E * IPE.Iy * 0.01 / 25, rel=1e-5)
    assert solved.moved("B")[2] == approx(-0.01)
    assert solved.reaction("B")[2] == approx(-12 * E * IPE.Iy * 0.01 / 125)


def test_axial_forces_are_iterated_unless_first_order_ones_are_asked_for():
    """A leaning post on a narrow bracing: the overturning of the sway moves load onto one leg."""
    data = portal([{"node": "B", "F": [20, 0, -300]}, {"node": "C", "F": [0, 0, -300]}], span=2.0)
    iterated = Solved(data)
    data["analysis"]["axial_forces"] = "first_order"
    textbook = Solved(data)
    sway = iterated.moved("B")[0]
    assert iterated.reaction("D")[2] == approx(300 + (20 * 4 + 600 * sway) / 2, rel=1e-3)
    assert abs(iterated.peak("right", "My") / textbook.peak("right", "My") - 1) > 1e-4


@pytest.mark.parametrize("share", [0.9, 0.99, 0.999])
def test_a_cantilever_close_to_its_critical_load(share):
    force, x = share * euler("HEB 200", 8), math.sqrt(share) * math.pi / 2
    solved = Solved(column(4, [{"node": "B", "F": [0.01, 0, -force]}], {"A": FIXED}, analysis={"modes": 0}))
    assert solved.peak("M", "My") == approx(0.04 * math.tan(x) / x, rel=1e-3)


@pytest.mark.parametrize("modes", [0, 4])
@pytest.mark.parametrize("method", ["first_order", "second_order", "sway_imperfections"])
def test_beyond_the_critical_load_there_are_no_forces(modes, method):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "C": [3, 0, 0], "D": [3, 0, 4]}
    loads = [{"node": "B", "F": [0, 0, -1.001 * euler("HEB 200", 8)]}, {"node": "D", "F": [0, 0, -10]}]
    members, analysis = {"weak": bar("AB"), "fine": bar("CD")}, {"plane": "XZ", "modes": modes}
    solved = Solved(structure(nodes, members, {"A": FIXED, "C": FIXED}, loads, method, analysis))
    assert (solved.results.verdict, solved.combination.status) == ("unstable", "unstable")
    assert solved.combination.second_order is None and "utilisation" not in solved.combination.columns
    assert solved.alpha_cr[0] == approx(1 / 1.001, rel=1e-4)
    assert solved.combination.at_fault == ("weak",)
