"""One frame or member taken from a model."""

import numpy as np
import pytest
from structures import FIXED, HINGED, PIN, Solved, bar, portal, structure

from stability_wb.solver import ModelError
from stability_wb.solver.nonlinear import layout

METHOD = "plastic_zone"


def two_frames(part, braced=True, method=METHOD):
    """Two portals, 5 m apart, with an eaves strut on each side and a loaded purlin between them."""
    nodes, members, supports = {}, {}, {}
    for i in (0, 1):
        nodes |= {f"{name}{i}": [x, 5 * i, z] for name, x, z in zip("ABPCD", (0, 0, 4, 8, 8), (0, 4, 4, 4, 0))}
        members[f"left{i}"], members[f"right{i}"] = bar([f"A{i}", f"B{i}"]), bar([f"D{i}", f"C{i}"])
        members[f"beam{i}"] = bar([f"B{i}", f"P{i}", f"C{i}"], "IPE 300")
        supports |= {f"{name}{i}": PIN | {"rz": True, "rx": 300} for name in "AD"}
    members |= {f"strut{name}": bar([f"{name}0", f"{name}1"], "HEB 200", **HINGED) for name in "BPC"}
    supports |= {f"{name}1": {"uy": True} for name in "BPC" if braced}
    loads = [{"member": "strutP", "q": [0, 0, -20]}, {"node": "B0", "F": [4, 0, 0]}]
    return structure(nodes, members, supports, loads, method, {"part": part})


FRAME = ["left0", "beam0", "right0"]


def test_a_frame_fails_as_it_does_alone_with_its_share_of_the_load():
    loads = [{"node": "P", "F": [0, 0, -50]}, {"node": "B", "F": [4, 0, 0]}]
    alone = portal(loads, feet=PIN | {"rz": True, "rx": 300}, method=METHOD)
    del alone["analysis"]["plane"]
    alone["nodes"]["P"], alone["members"]["beam"]["nodes"] = [4, 0, 4], ["B", "P", "C"]
    alone["supports"] |= {name: {"uy": True} for name in "BPC"}
    taken = Solved(two_frames(FRAME))
    assert taken.combination.limit_factor == pytest.approx(Solved(alone).combination.limit_factor, rel=0.01)
    assert taken.results.verdict == "incomplete" and "outside the part" in taken.results.members["beam1"].not_checked
    assert taken.checks("beam0")["plastic_zone"].utilisation == pytest.approx(1 / taken.combination.limit_factor)
    assert np.array_equal(taken.along("beam1", "My", 2), taken.along("beam1", "My", 1))


@pytest.mark.parametrize("part", [FRAME, ["beam0"], ["strutP"], ["right0"]])
def test_under_a_small_load_a_part_has_the_forces_of_the_whole(part):
    data = two_frames(part, method="large_displacement")
    data["combinations"]["C"]["L"] = 1e-3
    solved = Solved(data)
    first, second = solved.state(1), solved.state(2)
    assert second.displacements == pytest.approx(first.displacements, abs=0.002 * np.abs(first.displacements).max())
    assert second.reactions == pytest.approx(first.reactions, abs=0.002 * np.abs(first.reactions).max())
    assert solved.peak(part[-1], "My", 2) == pytest.approx(solved.peak(part[-1], "My", 1), rel=0.002)


def heavy(part, **more):
    loads = [{"node": "B", "F": [1, 0, -300]}, {"node": "C", "F": [0, 0, -300]}]
    return portal(loads, analysis={"part": part}, method=METHOD, **more)


def test_a_column_that_sways_cannot_be_taken_alone():
    with pytest.raises(ModelError, match="'left' buckles at the factor .* within the model"):
        Solved(heavy(["left"]))


def test_struts_that_lead_to_no_bracing_hold_nothing():
    with pytest.raises(ModelError, match="Add the members that sway with it"):
        Solved(two_frames(FRAME, braced=False))


def test_a_part_that_is_a_mechanism_is_refused():
    data = heavy(["beam", "right"], feet=FIXED)
    data["members"]["right"] |= HINGED
    with pytest.raises(ModelError, match="cannot stand alone"):
        Solved(data)


def test_a_model_that_is_too_large_is_sent_to_its_parts(monkeypatch):
    monkeypatch.setattr(layout, "MOST_ELEMENTS", 100)
    with pytest.raises(ModelError, match="9 members need .* 'part'"):
        Solved(two_frames([]))
    assert Solved(two_frames(["strutP"])).combination.limit_factor > 0


def test_a_little_sway_is_made_up_for():
    def solved(part):
        loads = [{"node": "B", "F": [5, 0, -300]}, {"node": "C", "F": [0, 0, -300]}]
        return Solved(portal(loads, feet=FIXED, analysis={"part": part}, method=METHOD))

    whole, taken = solved([]), solved(["right"])
    assert taken.results.members["right"].check == "part"
    assert 1 < taken.value("right", "utilisation") / whole.value("right", "utilisation") < 1.3


@pytest.mark.parametrize("part", [["left"], ["left", "beam"]])
def test_a_part_takes_the_sway_imperfection_of_the_whole_once(part):
    """The pin-ended column on the right leans on the left one, whose end moments balance the storey's shear."""
    loads = [{"node": "B", "F": [0, 0, -1]}, {"node": "C", "F": [0, 0, -3]}]
    sway = [{"members": ["left", "right"], "sway": [0.005, 0, 0]}]
    data = portal(loads, feet=FIXED, method="large_displacement", analysis={"part": part, "imperfections": sway})
    data["members"]["right"] |= HINGED
    at_foot, *_, at_head = Solved(data).along("left", "My")
    assert abs(at_foot - at_head) == pytest.approx(0.005 * (1 + 3) * 4, rel=0.01)
