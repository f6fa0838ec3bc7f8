"""Bad models each get their own message, and sound ones none."""

import pytest
from pytest import approx
from structures import FIXED, HINGED, PIN, STIFF, E, Solved, bar, beam, euler, portal, structure

from stability_wb.solver import ModelError

PUSH = [{"node": "B", "F": [1, 0, -10]}]


def refusal(data):
    with pytest.raises(ModelError) as caught:
        Solved(data)
    error = caught.value
    assert not (error.nodes or error.members) or any(
        f"'{name}'" in str(error) for name in (*error.nodes, *error.members)
    )
    return error


def test_a_mechanism_comes_with_its_motion():
    data = portal(PUSH)
    data["members"]["beam"] |= HINGED
    error = refusal(data)
    assert (error.kind, set(error.nodes)) == ("mechanism", {"B", "C"})
    assert error.motion["B"][0] == approx(error.motion["C"][0]) and abs(error.motion["B"][0]) == approx(1)
    assert "(ux)" in str(error)


def test_a_mechanism_that_the_loads_do_not_move():
    assert refusal(portal([{"node": "B", "F": [0, 0, -10]}], analysis={"plane": None})).kind == "mechanism"


def test_no_supports():
    assert refusal(portal(PUSH) | {"supports": {}}).kind == "no_supports"


def test_no_loads():
    assert "no loads" in str(refusal(portal([])))


def test_a_loose_part():
    data = portal(PUSH)
    data["nodes"] |= {"E": [20, 0, 0], "F": [25, 0, 0]}
    data["members"]["stray"] = bar("EF")
    error = refusal(data)
    assert (error.kind, error.members) == ("loose_part", ("stray",))


def test_torsion_released_at_both_ends():
    data = portal(PUSH, feet=FIXED, analysis={"plane": None})
    data["members"]["beam"] |= {"release_start": ["rx"], "release_end": ["rx"]}
    error = refusal(data)
    assert (error.kind, error.members) == ("torsion_released", ("beam",))


def test_nodes_that_almost_meet():
    data = portal(PUSH, feet=FIXED)
    data["nodes"]["B2"] = [0.001, 0, 4]
    data["members"]["beam"]["nodes"] = ["B2", "C"]
    error = refusal(data)
    assert (error.kind, set(error.nodes)) == ("near_nodes", {"B", "B2"})


def test_overlapping_members():
    data = portal(PUSH)
    data["nodes"]["P"] = [3, 0, 4]
    data["members"]["twin"] = bar("BP")
    error = refusal(data)
    assert (error.kind, set(error.members)) == ("overlap", {"beam", "twin"})


def test_zero_length():
    data = portal(PUSH)
    data["nodes"]["B"] = [0, 0, 0]
    assert refusal(data).members == ("left",)


def test_a_single_rod_that_goes_slack():
    data = portal([{"node": "B", "F": [-5, 0, 0]}])
    data["members"]["beam"] |= HINGED
    data["members"]["rod"] = bar("AC", "RD 16", tension_only=True)
    error = refusal(data)
    assert (error.kind, error.members) == ("mechanism", ("rod",)) and "'C'" in str(error)


def test_a_moment_on_a_node_of_hinges():
    data = beam(4, [{"node": "B", "M": [0, 1, 0]}], member=HINGED)
    assert refusal(data).nodes == ("B",)


def test_a_pin_jointed_space_truss_is_sound():
    nodes = {"A": [0, 0, 0], "C": [3, 0, 0], "D": [1, 3, 0], "B": [1, 1, 3]}
    members = {foot: bar([foot, "B"], "CHS 60.3x4", **HINGED) for foot in "ACD"}
    solved = Solved(structure(nodes, members, dict.fromkeys("ACD", PIN), PUSH))
    weakest = min(euler("CHS 60.3x4", solved.model.members[m].length) / solved.peak(m, "N", 1) for m in members)
    assert solved.alpha_cr[0] == approx(weakest, rel=1e-3)


@pytest.mark.parametrize("count", [200, 2000])
def test_a_finely_divided_column_is_sound(count):
    nodes = {f"N{i}": [0, 0, 5 * i / count] for i in range(count + 1)}
    members = {f"M{i}": bar([f"N{i}", f"N{i + 1}"]) for i in range(count)}
    solved = Solved(structure(nodes, members, {"N0": FIXED}, [{"node": f"N{count}", "F": [0, 0, -10]}]))
    assert solved.alpha_cr[0] == approx(euler("HEB 200", 10, "Iz") / 10, rel=1e-3)
    assert solved.value("M7", "L_cr_y") == approx(10, rel=1e-3)


@pytest.mark.parametrize("times", [1.0, 1e3, 1e6])
def test_an_unevenly_stiff_frame_is_sound(times):
    data = portal([{"node": n, "F": [0, 0, -10]} for n in "BC"], girder="stiff", analysis={"axial_deformation": False})
    data["sections"] = {"stiff": {key: value * times for key, value in STIFF.items()}}
    assert Solved(data).alpha_cr[0] == approx(euler("HEB 200", 8) / 10, rel=1e-3)


def test_a_very_soft_spring_is_no_mechanism():
    data = beam(
        4, [{"node": "B", "F": [-1e-5, 0, 0]}], supports={"A": {**PIN, "rx": True}, "B": {"uy": True, "uz": 1e-12 * E}}
    )
    assert Solved(data).alpha_cr[0] == approx(4e-12 * E / 1e-5, rel=1e-3)
