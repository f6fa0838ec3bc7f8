"""The corotational element and its tangent."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Reference
from structures import FIXED, PIN, E, Solved, bar, beam, portal, space_frame, structure

from stability_wb.solver import build_model
from stability_wb.solver.fem.mesh import initial_mesh
from stability_wb.solver.fem.structure import Structure
from stability_wb.solver.model.geometry import Geometry
from stability_wb.solver.nonlinear import tangent
from stability_wb.solver.nonlinear.linearised import Linearised
from stability_wb.solver.nonlinear.loading import Loading
from stability_wb.solver.nonlinear.part import Part
from stability_wb.solver.nonlinear.rotations import Rotation
from stability_wb.solver.nonlinear.sections import Sections
from stability_wb.solver.nonlinear.system import System

MONO = {"shape": "I", "h": 0.4, "b": 0.2, "b_bottom": 0.12, "tw": 0.008, "tf": 0.014}


def system_of(data, plastic=False):
    layout = Part(Structure(initial_mesh(Geometry(build_model(data))))).layout
    return System(layout, Sections(layout, plastic), Loading(layout, {"L": 1.0}))


def crowded_space_frame(**analysis):
    data = space_frame(1, **analysis)
    data["sections"] = {"low": MONO, "high": MONO | {"h": 0.6}}
    members = data["members"]
    members["beam0"] |= {"section": "low", "section_end": "high", "offset_start": [0, 0.1, 0.2]}
    members["beam0"]["bedding"] = {"y": 50, "twist": 4, "height": "top"}
    members["beam3"]["bedding"] = {"shear_panel": 800, "z": 200, "height": "top"}
    members["beam1"] |= {"offset_end": [0.1, 0, -0.1], "spring_start": {"ux": 1e4, "uz": 3e3, "rx": 50, "warping": 2}}
    members["beam3"]["restraints"] = [{"at": 2, "y": 900, "z": 100, "twist": 30, "height": "bottom"}]
    members["rod"] = bar(["F3", "T2"], "L 100x100x10", tension_only=True)
    data["load_cases"]["L"]["loads"] += [
        {"self_weight": True},
        {"member": "beam1", "temperature": 20, "gradient_y": 30, "gradient_z": -40},
        {"member": "beam0", "q": [0, 0, 0], "torque": 0.2},
    ]
    return data


def crowded_portal(**analysis):
    loads = [
        {"member": "beam", "q": [1, 0, -10], "height": "top"},
        {"member": "left", "at": 1.0, "F": [5, 0, -50], "M": [0, 3, 0], "height": 0.3},
        {"member": "right", "temperature": 20, "gradient_y": 50},
        {"node": "D", "settlement": {"uz": -0.01}},
    ]
    data = portal(loads, feet=PIN | {"ry": 3000}, analysis=analysis)
    data["members"]["beam"] |= {"offset_start": [0.1, 0, 0.2], "spring_end": {"ry": 5000, "uz": 1e4, "ux": 1e5}}
    data["members"]["right"] |= {"roll": 90, "bedding": {"y": 100, "height": "top"}}
    return data


@pytest.mark.parametrize("size", [1e-9, 0.1, 0.28, 0.3, 1.5])
def test_rotations_agree_with_scipy(size):
    vectors = size * np.random.default_rng(0).standard_normal((20, 3))
    assert Rotation(vectors).matrix == pytest.approx(Reference.from_rotvec(vectors).as_matrix(), abs=1e-13)


@pytest.mark.parametrize("make", [crowded_space_frame, crowded_portal])
@pytest.mark.parametrize(("plastic", "shear"), [(False, False), (False, True), (True, False)])
def test_the_tangent_is_the_derivative_of_the_residual(make, plastic, shear):
    system = system_of(make(shear_deformation=shear, hardening=0.02, hardening_strain=2), plastic)
    random, order = np.random.default_rng(2), system.assembly.order
    system = system.with_shape(1e-3 * random.standard_normal(system.shape.shape) * [1, 0, 1, 0, 1, 0, 0])
    unknowns, change = np.zeros((2, system.layout.size))
    unknowns[order] = (2e-3 if plastic else 0.01) * random.standard_normal(len(order))
    change[order] = random.standard_normal(len(order))
    history = system.sections.virgin()
    balance = system.at(unknowns, 700.0 if not plastic else 1.0, history)
    assert any(own.any() for own in balance.response.history) == plastic

    def slope(motion, rise, step=1e-7 if not plastic else 1e-10):
        ahead, behind = (system.at(unknowns + s * motion, balance.factor + s * rise, history) for s in (step, -step))
        return (ahead.residual - behind.residual)[order] / (2 * step)

    matrix = system.assembly.matrix(balance.blocks())
    scale = np.sqrt(np.abs(matrix.diagonal()))
    exact = matrix @ change[order] / scale
    assert slope(change, 0.0) / scale == pytest.approx(exact, abs=1e-7 * np.abs(exact).max() * (6 if plastic else 1))
    assert abs(matrix - matrix.T).max() < 1e-12 * abs(matrix).max()
    load = balance.load[order] / scale
    assert -slope(0.0, 1.0, 1e-5) / scale == pytest.approx(load, abs=1e-4 * np.abs(load).max())


@pytest.mark.parametrize("seed", range(3))
def test_a_rigid_turn_causes_no_force(seed):
    data = crowded_space_frame()
    data["members"]["beam0"].pop("bedding")
    data["members"]["beam3"].pop("bedding")
    data["members"]["beam3"].pop("restraints")
    system, random = system_of(data), np.random.default_rng(seed)
    layout, mesh = system.layout, system.layout.mesh
    turn = Reference.random(random_state=seed)
    points = np.zeros((mesh.node_count, 3))
    points[mesh.node] = layout.geometry.point_at(mesh.member[:, None], mesh.x) - mesh.arms
    unknowns = np.zeros(layout.size)
    unknowns[layout.of_nodes[:, :3]] = turn.apply(points) - points + random.standard_normal(3)
    unknowns[layout.of_nodes[:, 3:]] = turn.as_rotvec()
    assert np.abs(system.at(unknowns, 0.0, ()).resisting).max() < 1e-5  # kN, beside EA = 1e6 kN


@pytest.mark.parametrize("method", ["large_displacement", "plastic_zone"])
def test_an_unloaded_skew_member_stays_where_it_is(method):
    nodes = {"A": [0, 0, 0], "B": [3, 0, 0], "C": [1, 2, 3], "D": [3.3, -1.7, 5.1]}
    members = {"loaded": bar("AB", "HEB 200"), "skew": bar("CD", "UPE 200", roll=37)}
    data = structure(nodes, members, {"A": FIXED, "C": FIXED}, [{"node": "B", "F": [0, 0, -10]}], method)
    solved = Solved(data)
    assert np.abs(solved.moved("D")).max() < 1e-10
    assert max(solved.peak("skew", force) for force in ("N", "My", "Mz", "Mx", "B")) < 1e-7


CHANNEL = beam(5, [{"member": "M", "q": [0, 0, -5], "height": "top"}, {"node": "B", "F": [-30, 0, 0]}], "UPE 200")


@pytest.mark.parametrize(
    "data",
    [crowded_space_frame(), crowded_space_frame(shear_deformation=True), space_frame(3), crowded_portal(), CHANNEL],
)
def test_critical_factors_agree_with_the_linear_element(data):
    system = system_of(data)
    found = Linearised(system).modes(np.ones(len(system.chords), bool), 2, 1e4)
    assert [alpha for alpha, _ in found] == pytest.approx(Solved(data).alpha_cr[:2], rel=0.007)


@pytest.mark.parametrize(("section", "roll"), [("IPE 200", 30), ("L 100x100x10", 0)])
def test_a_skew_section_has_the_moments_that_hold_it_in_the_plane(section, roll):
    loads = [{"member": "M", "q": [0, 0, -0.1]}]
    solved = Solved(
        beam(4, loads, section, member={"roll": roll}, method="large_displacement", analysis={"plane": "XZ"})
    )
    s = solved.model.members["M"].section
    direction = np.array([np.cos(np.radians(roll) + s.angle), np.sin(np.radians(roll) + s.angle)])
    inertia = direction**2 @ (s.Iy, s.Iz)
    assert solved.moved("A")[4] == pytest.approx(0.1 * 4**3 / (24 * E * inertia), rel=0.002)
    moment = np.hypot(solved.peak("M", "My"), solved.peak("M", "Mz"))
    assert moment == pytest.approx(0.2 * np.linalg.norm(direction * (s.Iy, s.Iz)) / inertia, rel=0.01)


def test_a_gradient_across_the_plane_is_restrained():
    data = beam(4, [{"member": "M", "gradient_y": 50}], method="large_displacement", analysis={"plane": "XZ"})
    solved = Solved(data)
    assert solved.peak("M", "Mz") == pytest.approx(E * solved.model.members["M"].section.Iz * 12e-6 * 50, rel=1e-4)


def test_both_solvers_find_the_same_stability(monkeypatch):
    system = system_of(CHANNEL)
    linear = Linearised(system)
    alpha = linear.modes(np.ones(len(system.chords), bool), 1, 1e4)[0][0]
    elastic, geometric = system.unloaded.blocks()[0], system.unloaded.geometric_blocks(linear.forces)[0]
    solutions = []
    for band in (0, 10_000):
        monkeypatch.setattr(tangent, "WIDEST_BAND", band)
        below, above = (system.assembly.factorise([elastic + share * alpha * geometric]) for share in (0.999, 1.001))
        assert below.stable and not above.stable
        solutions.append(above.solve(system.unloaded.load[:, None]))
    assert solutions[0] == pytest.approx(solutions[1], abs=1e-6 * np.abs(solutions[0]).max())


@pytest.mark.parametrize("make", [crowded_space_frame, crowded_portal])
@pytest.mark.parametrize("shear", [False, True])
def test_small_loads_give_the_first_order_state(make, shear):
    data = make(method="large_displacement", shear_deformation=shear)
    data["combinations"]["C"]["L"] = 1e-3
    solved = Solved(data)
    first, second = solved.state(1), solved.state(2)
    for key in ("displacements", "reactions", "shape", "restraints"):
        expected = getattr(first, key).astype(float)
        assert getattr(second, key) == pytest.approx(expected, abs=0.01 * np.abs(expected).max(initial=0.0)), key
    same = np.abs(first.x - second.x) < 1e-5
    for column in (0, 1, 2, 4, 5) if solved.model.analysis.plane else range(9):
        expected = first.forces[same, column].astype(float)
        assert second.forces[same, column] == pytest.approx(
            expected, abs=(0.08 if column == 8 else 0.05) * np.abs(expected).max()
        ), column
