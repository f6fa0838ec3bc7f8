"""Elastic paths against closed forms and publications."""

import math

import numpy as np
import pytest
from scipy import special
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation
from structures import (
    FIXED,
    HINGED,
    PIN,
    E,
    Solved,
    bar,
    beam,
    column,
    euler,
    fork_moment,
    portal,
    space_frame,
    structure,
)

from stability_wb import solver
from stability_wb.solver.nonlinear import newton

METHOD = "large_displacement"
WIRE = {"W": {"A": 0.1, "Iy": 1e-6, "Iz": 1e-6, "It": 2e-6}}
EI = E * 1e-6
HINGES = {"A": {"ux": True, "uz": True}, "B": {"ux": True}}


def cantilever(loads, **analysis):
    return beam(5, loads, "W", {"A": FIXED}, method=METHOD, sections=WIRE, analysis=analysis)


@pytest.mark.parametrize("analysis", [{}, {"plane": "XZ"}, {"plane": "XZ", "axial_deformation": False}])
@pytest.mark.parametrize("load", [1, 10])
def test_the_elastica(analysis, load):
    """Bisshopp and Drucker's solution by elliptic integrals; the load is P L^2 / EI."""

    def between(complete, incomplete, m):
        return complete(m) - incomplete(math.asin(1 / math.sqrt(2 * m)), m)

    m = brentq(lambda m: between(special.ellipk, special.ellipkinc, m) - math.sqrt(load), 0.501, 0.9999)
    down = 1 - 2 * between(special.ellipe, special.ellipeinc, m) / math.sqrt(load)
    back = 1 - math.sqrt(2 * (2 * m - 1) / load)
    solved = Solved(cantilever([{"node": "B", "F": [0, 0, -load * EI / 25]}], **analysis))
    assert solved.moved("B")[[0, 2]] == pytest.approx([-5 * back, -5 * down], rel=3e-4)
    assert solved.peak("M", "My") == pytest.approx(load * EI / 5 * (1 - back), rel=3e-4)
    turn = solved.moved("B")[4]
    at_tip = [solved.along("M", force)[-1] / (load * EI / 25) for force in ("N", "Vz")]
    assert at_tip == pytest.approx([math.sin(turn), -math.cos(turn)], abs=1e-4)
    assert solved.combination.limit_factor is None and solved.results.verdict == "analysed"


def test_an_end_moment_rolls_a_cantilever_into_a_circle():
    solved = Solved(cantilever([{"node": "B", "M": [0, 2 * math.pi * EI / 5, 0]}], plane="XZ"))
    assert solved.moved("B")[[0, 2, 4]] == pytest.approx([-5, 0, 2 * math.pi], abs=1e-4)
    points = solved.results.stations.points + solved.state().shape[:, :3]
    radius = 5 / (2 * math.pi)
    assert np.linalg.norm(points - [0, 0, -radius], axis=1) == pytest.approx(radius, rel=2e-3)


def test_a_bend_of_45_degrees_is_loaded_out_of_its_plane():
    """Bathe and Bolourchi (1979), with eight straight pieces; the tip's position of Crisfield (1990), from memory."""
    turns = np.linspace(0, math.pi / 4, 9)
    nodes = {f"N{i}": [100 * math.sin(t), 100 * (1 - math.cos(t)), 0] for i, t in enumerate(turns)}
    members = {f"M{i}": bar([f"N{i}", f"N{i + 1}"], "S", "X") for i in range(8)}
    library = {
        "sections": {"S": {"A": 1, "Iy": 1 / 12, "Iz": 1 / 12, "It": 1 / 6}},
        "materials": {"X": {"E": 1e7, "G": 5e6}},
    }
    solved = Solved(structure(nodes, members, {"N0": FIXED}, [{"node": "N8", "F": [0, 0, 600]}], METHOD, **library))
    assert nodes["N8"] + solved.moved("N8")[:3] == pytest.approx([47.13, 15.61, 53.43], abs=0.15)


def test_the_lee_frame_snaps_through_and_back():
    """Galvão (2000): 1.86 kN at a deflection of 48.79 cm."""
    library = {"sections": {"S": {"A": 6e-4, "Iy": 2e-8, "Iz": 2e-8, "It": 4e-8}}, "materials": {"X": {"E": 7.2e6}}}
    nodes = {"A": [0, 0, 0], "B": [0, 0, 1.2], "P": [0.24, 0, 1.2], "C": [1.2, 0, 1.2]}
    members = {"post": bar("AB", "S", "X"), "beam": bar("BPC", "S", "X")}
    loads = [{"node": "P", "F": [0, 0, -2]}]
    solved = Solved(structure(nodes, members, {"A": PIN, "C": PIN}, loads, METHOD, {"plane": "XZ"}, **library))
    result, path = solved.combination, solved.combination.path
    assert (result.status, path.cause, result.second_order) == ("unstable", "peak", None)
    assert 2 * result.limit_factor == pytest.approx(1.86, rel=0.003)
    under_load = -path.shapes[:, np.linalg.norm(solved.results.stations.points - nodes["P"], axis=1).argmin(), 2]
    assert under_load[path.limit_step] == pytest.approx(0.4879, rel=0.02)
    assert path.factors.min() < 0 and (np.diff(under_load) < 0).any()


@pytest.mark.parametrize("overload", [1.05, 50, 1e6])
def test_a_shallow_truss_is_not_stepped_through(overload):
    """Von Mises' truss: P = 2 EA (sin a - cos a0 tan a), largest where cos^3 a = cos a0."""
    slope = math.atan(0.05)
    peak = math.acos(math.cos(slope) ** (1 / 3))
    limit = 2 * E * 1e-3 * (math.sin(peak) - math.cos(slope) * math.tan(peak))
    nodes = {"A": [0, 0, 0], "B": [2, 0, 0.1], "C": [4, 0, 0]}
    members = {name: bar(name, "S", **HINGED) for name in ("AB", "BC")}
    sections = {"S": {"A": 1e-3, "Iy": 1e-5, "Iz": 1e-5, "It": 1e-5}}
    loads = [{"node": "B", "F": [0, 0, -overload * limit]}]
    result = Solved(structure(nodes, members, {"A": PIN, "C": PIN}, loads, METHOD, {"plane": "XZ"}, sections=sections))
    assert result.combination.limit_factor == pytest.approx(1 / overload, rel=1e-4)


def test_a_straight_column_branches_at_the_euler_load():
    result = Solved(
        column(12, [{"node": "B", "F": [0, 0, -2 * euler("HEB 200", 12)]}], HINGES, method=METHOD)
    ).combination
    assert (result.status, result.path.cause, result.at_fault) == ("unstable", "bifurcation", ("M",))
    assert result.limit_factor == pytest.approx(0.5, rel=2e-3)


@pytest.mark.parametrize("bow", [1e-3, 1e-5])
def test_a_bowed_column_is_followed_far_beyond_the_euler_load(bow):
    """Euler's elastica: P / P_E = (2 K(p) / pi)^2, with the end slope 2 asin p."""
    loads = [{"node": "B", "F": [0, 0, -1.5 * math.pi**2 * EI / 25]}]
    analysis = {"imperfections": [{"members": ["M"], "bow": [bow, 0, 0]}]}
    solved = Solved(column(5, loads, HINGES, "W", analysis=analysis, method=METHOD, sections=WIRE))
    p = brentq(lambda p: (2 * special.ellipk(p**2) / math.pi) ** 2 - 1.5, 0, 0.99)
    assert solved.moved("A")[4] == pytest.approx(2 * math.asin(p), rel=2e-3)


def test_a_beam_tips_at_the_critical_moment_with_its_deflection():
    """The deflection before buckling (Trahair and Woolcock) raises M_cr by 1 / sqrt((1 - Iz/Iy)(1 - T/2EIy))."""
    moment = 2 * fork_moment("HEA 200", 8)
    loads = [{"node": "A", "M": [0, moment, 0]}, {"node": "B", "M": [0, -moment, 0]}]
    solved = Solved(beam(8, loads, "HEA 200", method=METHOD))
    assert solved.combination.path.cause == "bifurcation" and "twisting" in solved.combination.path.description
    s = solved.model.members["M"].section
    torsion = (81e6 * s.It + math.pi**2 * E * s.Iw / 64) / (2 * E * s.Iy)
    assert solved.combination.limit_factor == pytest.approx(
        0.5 / math.sqrt((1 - s.Iz / s.Iy) * (1 - torsion)), rel=0.005
    )


@pytest.mark.parametrize(("sign", "published"), [(1, 1.088), (-1, 0.680)])
def test_the_right_angle_frame_of_argyris(sign, published):
    """code_aster SSLL105, in N."""
    sections = {"S": {"A": "18 mm2", "Iy": "0.54 mm4", "Iz": "1350 mm4", "It": "2.16 mm4"}}
    nodes = {"A": [0, 0, 0], "B": [0.24, 0, 0], "C": [0.24, -0.24, 0]}
    members = {name: bar(name, "S", "X") for name in ("AB", "BC")}
    library = {"sections": sections, "materials": {"X": {"E": "71240 MPa", "G": "27400 MPa"}}}
    solved = Solved(
        structure(nodes, members, {"A": FIXED}, [{"node": "C", "F": [sign * 2e-3, 0, 0]}], METHOD, **library)
    )
    assert 2 * solved.combination.limit_factor == pytest.approx(published, rel=0.005)


def test_the_roorda_frame_is_sensitive_to_imperfection_on_one_side_only():
    """13.886 EI / L^2 when perfect. Koiter's loss of 1.15 sqrt(e / L) with the load on one side is from memory."""
    critical, limits = 13.886 * EI, []
    for eccentricity in (1e-3, -1e-3):
        nodes = {"A": [0, 0, 0], "B": [0, 0, 1], "C": [1, 0, 1]}
        loads = [{"node": "B", "F": [0, 0, -1.02 * critical], "M": [0, 1.02 * critical * eccentricity, 0]}]
        members = {name: bar(name, "W") for name in ("AB", "BC")}
        analysis = {"plane": "XZ", "axial_deformation": False}
        data = structure(nodes, members, {"A": PIN, "C": PIN}, loads, METHOD, analysis, sections=WIRE)
        limits.append(Solved(data).combination.limit_factor)
    assert limits.count(None) == 1
    assert 1 - 1.02 * max(filter(None, limits)) == pytest.approx(1.15 * math.sqrt(1e-3), rel=0.05)


def test_moderate_loads_agree_with_second_order_theory():
    bows = [
        {"members": ["post0", "post1", "post2", "post3"], "sway": [0.005, 0.002, 0]},
        {"members": ["beam0"], "bow": [0, 0.02, 0]},
    ]
    large, second = (Solved(space_frame(2, method, imperfections=bows)) for method in (METHOD, "second_order"))
    for node in ("T0", "T2"):
        assert large.moved(node) == pytest.approx(second.moved(node), abs=0.05 * np.abs(second.moved(node)).max())
    for force in ("N", "My", "Mz", "B"):
        assert large.peak("beam0", force) == pytest.approx(second.peak("beam0", force), rel=0.04), force


def test_turning_a_model_turns_its_displacements():
    turn = Rotation.from_rotvec([0, 0, 1.1])

    def tip(rotation):
        nodes = {name: rotation.apply(point).tolist() for name, point in zip("ABC", ([0, 0, 0], [3, 0, 1], [4, 2, 1]))}
        members = {"AB": bar("AB", "UPE 100", roll=20), "BC": bar("BC", "IPE 100", spring_start={"ry": 30, "rz": 20})}
        loads = [
            {"node": "C", "F": rotation.apply([0.2, 0.3, -0.3]).tolist()},
            {"member": "AB", "q": [0, 0, -0.3], "height": "top"},
        ]
        return Solved(structure(nodes, members, {"A": FIXED}, loads, METHOD)).moved("C").reshape(2, 3)

    plain = tip(Rotation.identity())
    assert np.abs(plain[1]).max() > 0.4
    assert tip(turn) == pytest.approx(turn.apply(plain), abs=1e-5)


@pytest.mark.parametrize("push", [0.0, 0.01, 20.0])
@pytest.mark.parametrize("lean", [0.0, 0.005])
def test_a_frame_between_two_slack_rods_stands(push, lean):
    loads = [{"node": "B", "F": [push, 0, -600]}, {"node": "C", "F": [0, 0, -600]}]
    sway = [{"members": ["left", "right"], "sway": [lean, 0, 0]}]
    data = portal(
        loads, method=METHOD, analysis={"imperfections": sway}, sections={"rod": {"shape": "round", "d": 0.02}}
    )
    data["members"]["beam"] |= HINGED
    data["members"] |= {name: bar(name, "rod", tension_only=True) for name in ("AC", "DB")}
    solved = Solved(data)
    assert solved.combination.status == "ok"
    drift = lean + (solved.moved("B")[0] + solved.moved("C")[0]) / 8
    assert solved.peak("AC", "N") * 8 / math.hypot(8, 4) == pytest.approx(push + 1200 * drift, rel=0.01, abs=1e-3)
    assert solved.peak("DB", "N") < 1e-3


def test_no_convergence_is_never_a_limit_load(monkeypatch):
    monkeypatch.setattr(newton, "MOST_ITERATIONS", 0)
    for method in (METHOD, "plastic_zone"):
        solved = Solved(beam(5, [{"member": "M", "q": [0, 0, -5]}], method=method))
        result = solved.combination
        assert (result.status, result.path.cause, solved.results.verdict) == ("unsolved", "unsolved", "incomplete")
        assert result.limit_factor is None and result.second_order is None and "utilisation" not in result.columns


def test_progress_rises_and_can_cancel():
    model, seen = solver.build_model(cantilever([{"node": "B", "F": [0, 0, -50]}])), []
    solver.run(model, lambda fraction, stage: seen.append((fraction, stage)))
    own = [fraction for fraction, stage in seen if stage == "Large displacements"]
    assert len(own) > 3 and own == sorted(own)

    def cancel(fraction, stage):
        if stage == "Large displacements":
            raise InterruptedError

    with pytest.raises(InterruptedError):
        solver.run(model, cancel)


def test_a_full_turn_in_space_is_unsolved_and_no_limit():
    torque = 2.2 * math.pi * 81e6 * 2e-6 / 5
    stiff = {"W": WIRE["W"] | {"Iy": 1.0, "Iz": 1.0}}
    result = Solved(cantilever([{"node": "B", "M": [torque, 0, 0]}]) | {"sections": stiff}).combination
    assert (result.status, result.limit_factor) == ("unsolved", None)
    assert result.path.displacements[-1] == pytest.approx(2.2 * math.pi * result.path.factors[-1], rel=1e-6)


@pytest.mark.parametrize("method", [METHOD, "plastic_zone"])
@pytest.mark.parametrize(
    "load",
    [{"node": "A", "F": [0, 0, -5]}, {"member": "M", "temperature": 30}, {"node": "B", "settlement": {"uz": -0.01}}],
)
def test_loads_that_stress_nothing_are_carried(method, load):
    solved = Solved(beam(5, [load], method=method))
    assert (solved.combination.status, solved.combination.path.cause) == ("ok", "none")
    assert solved.moved("B", 2) == pytest.approx(solved.moved("B", 1), abs=2e-5)
    assert solved.reaction("A", 2) == pytest.approx(solved.reaction("A", 1), abs=1e-4)
