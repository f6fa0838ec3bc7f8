"""Cutting haunches from a member must change nothing but its stiffness."""

import copy

import numpy as np
import pytest

from stability_wb.building.haunch import add_haunch, loads_by_member
from stability_wb.solver import ModelError, build_model, run
from stability_wb.solver.sections import find_section

SECTION = find_section("IPE 300")


def beam(random):
    start, end = sorted(random.uniform(0, 8, 2))
    loads = [
        {"q": random.normal(size=3).tolist(), "q_end": random.normal(size=3).tolist(), "from": start, "to": end},
        {"at": random.uniform(0, 8), "F": random.normal(size=3).tolist(), "height": 0.1},
        {"q": [0, 0, -1], "torque": 0.01},
        {"temperature": 5, "gradient_z": 3},
    ]
    member = {"nodes": ["A", "M", "B"], "section": "IPE 300", "material": "S235", "release_end": ["rz"]}
    member |= {"offset_start": [0, 0, 0.1], "offset_end": [0, 0, 0.1], "bedding": [{"twist": 2}]}
    member["restraints"] = [{"at": at, "y": True, "height": 0.1} for at in random.uniform(0.3, 7.7, 2).tolist()]
    held = dict.fromkeys(("ux", "uy", "uz", "rx", "ry", "rz"), True)
    return {
        "nodes": {"A": [0, 0, 0], "M": [1.55, 0, 0], "B": [8, 0, 0]},
        "members": {"beam": member},
        "supports": {"A": held, "B": held},
        "load_cases": {"G": {"loads": [load | {"member": "beam"} for load in loads]}},
        "combinations": {"C": {"G": 1}},
        "analysis": {"method": "first_order", "modes": 0},
    }


def reactions(document):
    found = run(build_model(document)).to_dict()["combinations"]["C"]["first_order"]["reactions"]
    return [value for node in "AB" for value in found[node].values()]


@pytest.mark.parametrize("seed", range(6))
def test_without_its_added_depth_the_beam_has_the_same_reactions(seed):
    whole = beam(np.random.default_rng(seed))
    cut = copy.deepcopy(whole)
    acting = loads_by_member(cut)
    names = [add_haunch(cut, acting, "beam", side, 1.5, SECTION, 0.3) for side in ("start", "end")]
    members = build_model(cut).members
    assert [members[name].length for name in names] == pytest.approx([1.55, 1.5])  # the first ends at the node
    assert (members[names[0]].section.shape.h, members[names[1]].section_end.shape.h) == pytest.approx((0.6, 0.6))
    for name in names:
        del cut["members"][name]["section_end"]
        cut["members"][name]["section"] = "IPE 300"
    assert reactions(cut) == pytest.approx(reactions(whole), rel=2e-3, abs=2e-3)


@pytest.mark.parametrize(
    ("length", "section", "words"), [(9, "IPE 300", "a length between"), (1, "SHS 100x5", "I section")]
)
def test_a_haunch_that_does_not_fit_is_refused(length, section, words):
    with pytest.raises(ModelError, match=words):
        add_haunch(beam(np.random.default_rng(0)), {}, "beam", "start", length, find_section(section), 0.3)
