"""What must hold for any model: equilibrium, and that turning it, its units or its division change nothing."""

import copy

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation
from structures import Solved, space_frame

from stability_wb.solver.model import member_axes

SEEDS = range(3)
METHODS = ("second_order", "sway_imperfections", "full_imperfections", "equivalent_member", "general_method")


def only_node_loads(data):
    loads = data["load_cases"]["L"]["loads"]
    loads[:] = [load for load in loads if "node" in load and "F" in load]
    return data


def assert_same(first, second, rel, members=None):
    assert second.alpha_cr == approx(first.alpha_cr, rel=rel)
    for name in members or first.model.members:
        for force in ("N", "My", "Mz"):
            assert second.peak(name, force) == approx(first.peak(name, force), rel=rel, abs=10 * rel)
        for key in {"L_cr_y", "L_cr_z", "utilisation"} & first.combination.columns.keys():
            assert second.value(name, key) == approx(first.value(name, key), rel=rel, nan_ok=True)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("order", [1, 2])
def test_reactions_balance_the_loads(seed, order):
    data = only_node_loads(space_frame(seed))
    solved, total = Solved(data), np.zeros(6)
    acting = [(load["node"], np.array([*load["F"], 0, 0, 0])) for load in data["load_cases"]["L"]["loads"]]
    for node, force in acting + [(node, solved.reaction(node, order)) for node in data["supports"]]:
        point = data["nodes"][node] + solved.moved(node, order)[:3] * (order - 1)
        total += [*force[:3], *(force[3:] + np.cross(point, force[:3]))]
    assert total[:3] == approx(0, abs=1e-6)
    assert total[3:] == approx(0, abs=1e-6 if order == 1 else 0.1)  # the loads' own second-order moment is about 5


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_member_loads(seed):
    solved = Solved(space_frame(seed, "first_order"))
    nodal = sum(np.array(load.F) for load in solved.model.load_cases["L"].loads if hasattr(load, "F"))
    spread = np.array([0, 0, -9]) * solved.model.members["beam0"].length + 3 * np.array([1, 0.5, -5])
    assert solved.state().reactions[:, :3].sum(axis=0) == approx(-nodal - spread)


def turned(data, rotation):
    data = copy.deepcopy(data)
    before = {name: np.array(point) for name, point in data["nodes"].items()}
    data["nodes"] = {name: (rotation.apply(point) + [1e3, -2e3, 0]).tolist() for name, point in before.items()}
    for member in data["members"].values():
        direction = before[member["nodes"][-1]] - before[member["nodes"][0]]
        y = rotation.apply(member_axes(direction, np.radians(member.get("roll", 0.0)))[1])
        _, plain_y, plain_z = member_axes(rotation.apply(direction), 0.0)
        member["roll"] = float(np.degrees(np.arctan2(y @ plain_z, y @ plain_y)))
    for load in data["load_cases"]["L"]["loads"]:
        load |= {key: rotation.apply(load[key]).tolist() for key in ("F", "M", "q", "q_end") if key in load}
    return data


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_in_space(seed):
    data = space_frame(seed)
    assert_same(Solved(data), Solved(turned(data, Rotation.random(random_state=seed))), 1e-4)


@pytest.mark.parametrize("method", METHODS[1:])
def test_turning_in_plan_keeps_the_utilisation(method):
    data = space_frame(4, method)
    assert_same(Solved(data), Solved(turned(data, Rotation.from_euler("z", 0.7))), 2e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_units(seed):
    data, other = space_frame(seed, "sway_imperfections"), space_frame(seed, "sway_imperfections")
    other["nodes"] = {name: [f"{1e3 * x!r} mm" for x in point] for name, point in data["nodes"].items()}
    for load in other["load_cases"]["L"]["loads"]:
        for key, factor, unit in (("F", 1e3, "N"), ("M", 100, "kNcm"), ("q", 1, "N/mm")):
            load |= {key: [f"{float(factor * x)!r} {unit}" for x in load[key]]} if key in load else {}
    assert_same(Solved(data), Solved(other), 1e-5)


def test_scaling_the_loads_scales_the_factors():
    data = space_frame(0, "first_order")
    data["combinations"] |= {"tiny": {"L": 1e-6}, "huge": {"L": 1e6}}
    found = Solved(data).results.combinations
    assert np.array(found["tiny"].alpha_cr) * 1e-6 == approx(found["C"].alpha_cr, rel=1e-5)
    assert np.array(found["huge"].alpha_cr) * 1e6 == approx(found["C"].alpha_cr, rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("backwards", [False, True])
def test_cutting_a_member_in_two(method, backwards):
    whole, cut = space_frame(5, method), space_frame(5, method)
    cut["nodes"]["X"] = (0.63 * np.array(cut["nodes"]["F2"]) + 0.37 * np.array(cut["nodes"]["T2"])).tolist()
    post = cut["members"]["post2"]
    cut["members"]["upper"] = (
        {**post, "nodes": ["T2", "X"], "roll": -post["roll"]} if backwards else {**post, "nodes": ["X", "T2"]}
    )
    post["nodes"] = ["F2", "X"]
    first, second = Solved(whole), Solved(cut)
    assert_same(first, second, 5e-3, [name for name in whole["members"] if name != "post2"])
    for key in {"L_cr_y", "L_cr_z", "utilisation"} & first.combination.columns.keys():
        assert max(second.value(name, key) for name in ("post2", "upper")) == approx(
            first.value("post2", key), rel=5e-3
        )
