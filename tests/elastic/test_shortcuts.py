"""Each way of saving time against the plain direct solution, and the element's rate of convergence."""

import math
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest
from pytest import approx
from scipy import linalg
from structures import HINGED, PIN, Solved, bar, beam, column, euler, fork_moment, space_frame, structure

from stability_wb.solver import build_model
from stability_wb.solver.analysis.buckling import pencil_of
from stability_wb.solver.analysis.first_order import first_order
from stability_wb.solver.analysis.stability import MARGIN, clearly_stable
from stability_wb.solver.fem import eigen
from stability_wb.solver.fem.basis import basis_of
from stability_wb.solver.fem.factor import Factor, definite_factor
from stability_wb.solver.fem.geometric import Geometric
from stability_wb.solver.fem.matrix import BlockMatrix
from stability_wb.solver.fem.mesh import Mesh, initial_mesh
from stability_wb.solver.fem.structure import Structure
from stability_wb.solver.model.geometry import Geometry


def shed(frames=3, rods=False, method="second_order", **analysis):
    """Portal frames with purlins, braced in the first bay."""
    line = {"A": (0, 0), "B": (0, 5), "P": (5, 5.5), "C": (10, 6), "D": (10, 0)}
    nodes = {f"{name}{i}": [x, 5 * i, z] for i in range(frames) for name, (x, z) in line.items()}
    members = {}
    for i in range(frames):
        members |= {f"{path}{i}": bar([f"{name}{i}" for name in path], "IPE 330") for path in ("AB", "BPC", "DC")}
        members |= {f"{name}-{i}": bar([f"{name}{i - 1}", f"{name}{i}"], "HEA 120", **HINGED) for name in "BPC" if i}
    for pair in ("AB", "BP", "PC", "DC"):
        for a, b in (pair, pair[::-1])[: 1 + rods]:
            ends = [f"{a}0", f"{b}1"]
            members[f"{a}/{b}"] = bar(ends, "RD 20", tension_only=True) if rods else bar(ends, "CHS 88.9x4", **HINGED)
    supports = {f"{name}{i}": {**PIN, "rz": True} for name in "AD" for i in range(frames)}
    data = structure(
        nodes, members, supports, [{"member": f"BPC{i}", "q": [0, 0, -8]} for i in range(frames)], method, analysis
    )
    data["load_cases"]["X"] = {"loads": [{"member": f"AB{i}", "q": [2, 0, 0]} for i in range(frames)]}
    data["load_cases"]["Y"] = {"loads": [{"node": f"{name}0", "F": [0, 8, 0]} for name in "BPC"]}
    data["combinations"]["C"] |= {"X": 1.0, "Y": 0.7}
    return data


def structure_of(data):
    return Structure(initial_mesh(Geometry(build_model(data))))


@pytest.mark.parametrize("rods", [False, True])
def test_lanczos_and_bounds_against_all_modes(rods, monkeypatch):
    data = shed(3, rods, "sway_imperfections")
    monkeypatch.setattr(eigen, "DENSE_SIZE", 0)
    quick = Solved(data).combination
    monkeypatch.setattr(eigen, "DENSE_SIZE", 10**4)
    exact = Solved(data).combination
    assert quick.alpha_cr == approx(exact.alpha_cr, rel=1e-6)
    for key in ("N_cr_y", "N_cr_z"):
        assert not (quick.columns[key] > 1.002 * exact.columns[key]).any()
    assert quick.columns["utilisation"] == approx(exact.columns["utilisation"], abs=0.01)


@pytest.mark.parametrize("passed", [0, 1, 12, 150])
def test_the_frontal_factor_against_dense_matrices(passed):
    meshed = structure_of(shed(4))
    used, elastic = meshed.unknowns.in_use, meshed.stiffness.matrices
    geometric = Geometric(meshed, first_order(meshed, np.ones((3, 1)), ["C"]).stress).blocks()
    K, G = BlockMatrix(meshed.pattern, elastic, True).dense(), BlockMatrix(meshed.pattern, geometric, False).dense()
    alphas = [0, *1 / linalg.eigvalsh(-G, K)[::-1]]
    alpha = (alphas[passed] + alphas[passed + 1]) / 2
    factor, loads = Factor(meshed.pattern, elastic + alpha * geometric), meshed.random_forces(2)
    direct = np.linalg.solve(K + alpha * G, loads[used])
    assert factor.negative == passed
    assert factor.solve(loads)[used] == approx(direct, abs=1e-6 * np.abs(direct).max())
    assert (definite_factor(meshed.pattern, elastic + alpha * geometric) is None) == (passed > 0)


def test_none_of_many_equal_beams_is_missed():
    nodes = {f"{end}{i}": [x, i, 0] for i in range(400) for end, x in (("A", 0), ("B", 6 + 2 * (i == 7)))}
    members = {f"M{i}": bar([f"A{i}", f"B{i}"], "IPE 300") for i in range(400)}
    supports = {name: {**PIN, "rx": True, "ux": name[0] == "A"} for name in nodes}
    loads = [{"node": name, "M": [0, 30 if name[0] == "A" else -30, 0]} for name in nodes]
    found = Solved(structure(nodes, members, supports, loads, "equivalent_member")).combination
    assert np.delete(found.columns["M_cr"], 7) == approx(fork_moment("IPE 300", 6), rel=2e-3)
    assert np.array(found.alpha_cr) * 30 == approx(
        [fork_moment("IPE 300", 8)] + [fork_moment("IPE 300", 6)] * 3, rel=2e-3
    )


@pytest.mark.parametrize("share", [0.3, 0.79, 0.95, 0.999])
def test_the_shared_factorisation_against_a_direct_solution(share):
    data = space_frame(3, axial_forces="first_order", modes=0)
    factor = share * Solved(space_frame(3)).alpha_cr[0]
    data["combinations"]["C"]["L"] = factor
    meshed = structure_of(data)
    stress = first_order(meshed, np.array([[factor]]), ["C"]).stress
    matrix = BlockMatrix(meshed.pattern, meshed.stiffness.matrices + Geometric(meshed, stress).blocks(), True).dense()
    used, direct = meshed.unknowns.in_use, np.zeros((meshed.unknowns.size, 1))
    direct[used] = np.linalg.solve(matrix, factor * meshed.loads.vectors[used])
    expected = meshed.unknowns.at_nodes(direct)[..., 0]
    assert Solved(data).state().displacements == approx(expected, abs=1e-3 * np.abs(expected).max())


@pytest.mark.parametrize("rods", [False, True])
def test_the_proof_of_stability_against_each_critical_factor(rods):
    meshed = structure_of(shed(2, rods))
    factors = np.random.default_rng(0).uniform([0.2, -3, 0.5], [4, 3, 3], (30, 3)).T
    first, alphas = first_order(meshed, factors, range(30)), []
    for state in range(30):
        elastic = meshed.elastic_blocks(first.dropped_rods(state))
        alphas.append(pencil_of(meshed, first.stress.take([state]), elastic).lowest(1).alphas[0])
    proven = clearly_stable(meshed, factors)
    assert 3 < proven.sum() < 27
    assert proven.tolist() == [alpha > MARGIN for alpha in alphas]


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, lambda count: ProcessPoolExecutor(count, get_context("spawn"))])
def test_a_combination_among_many_and_on_any_executor(pool):
    data = shed(2, True, "sway_imperfections")
    alone = Solved(data).combination
    data["combinations"] |= {f"C{i}": {"L": 1 - i / 20, "X": (-1) ** i, "Y": 1 - i / 4} for i in range(9)}
    with pool(2) as executor:
        among = Solved(data, executor=executor).combination
    assert among.alpha_cr == approx(alone.alpha_cr, rel=1e-3)
    assert among.columns["utilisation"] == approx(alone.columns["utilisation"], abs=2e-3)


COLUMN = column(5, [{"node": "B", "F": [0, 0, -1]}], {"A": PIN, "B": {"ux": True}}), euler("HEB 200", 5)
BEAM = beam(5, [{"node": "A", "M": [0, 1, 0]}, {"node": "B", "M": [0, -1, 0]}]), fork_moment("IPE 300", 5)


@pytest.mark.parametrize(("data", "exact"), [COLUMN, BEAM])
@pytest.mark.parametrize("bubbles", [0, 1, 2])
def test_rate_of_convergence(data, exact, bubbles):
    """The error of a Ritz eigenvalue falls as h ** (2 p - 2), with the degree p = 3 + bubbles."""
    one = Mesh(Geometry(build_model(data)), None, np.zeros(1, int), np.array([[0, 5.0]]), np.array([[0, 1]]))
    errors = []
    for pieces in (2, 4):
        meshed = Structure(replace(one, basis=basis_of(bubbles, False, 5)).refined(np.array([pieces])))
        stress = first_order(meshed, np.ones((1, 1)), ["C"]).stress
        errors.append(pencil_of(meshed, stress, meshed.elastic_blocks()).lowest(1).alphas[0] / exact - 1)
    assert math.log2(errors[0] / errors[1]) == approx(4 + 2 * bubbles, abs=0.25)
