"""Expected values follow from the bars' own dimensions."""

import math
import random

import numpy as np
import pytest
from steelwork import alpha_cr, bar, first_order, hall, layout, motion, moved, portal

from stability_wb.idealise import add_defaults, idealise, node_at
from stability_wb.idealise.defaults import connected_parts
from stability_wb.solver import ModelError


def points(result, member):
    return np.array([result.document["nodes"][node] for node in result.document["members"][member]["nodes"]])


def joined(result, a, b):
    members = result.document["members"]
    return not set(members[a]["nodes"]).isdisjoint(members[b]["nodes"])


def complete(bars, **options):
    document = idealise(bars, **options).document
    add_defaults(document)
    return document


def test_cut_back_ends_reach_the_column_axes():
    result = idealise(portal())
    assert points(result, "beam") == pytest.approx(np.array([(0, 0, 4), (6, 0, 4)]))
    assert points(result, "left") == pytest.approx(np.array([(0, 0, 0), (0, 0, 4)]))
    moves = sorted((c.kind, round(math.dist(c.from_point, c.to_point), 6)) for c in result.changes)
    assert moves == [("extended", 0.11)] * 2 + [("trimmed", 0.15)] * 2
    assert [(end.member, end.point[2]) for end in result.loose_ends] == [("left", 0), ("right", 0)]


def test_the_steel_above_a_joint_keeps_its_weight():
    document = complete(portal()) | {"combinations": {"C": {"Self weight": 1}}}
    carried = sum(reaction["Fz"] for reaction in first_order(document)["first_order"]["reactions"].values())
    assert document["members"]["left"]["overhang_end"] == 0.15
    assert carried == pytest.approx(9.81e-3 * (2 * 4.15 * 61.3 + 6 * 42.2), rel=1e-3)  # kg/m of EN 10365


def test_top_of_steel_becomes_an_eccentricity():
    joist = bar("joist", (3, 0, 4.07), (3, 4, 4.07), "IPE 160", cut=(0.02, 0.02))
    result = idealise([*portal(), *portal(y=4, tag="2"), joist])
    assert points(result, "joist") == pytest.approx(np.array([(3, 0, 4), (3, 4, 4)]))
    assert result.document["members"]["joist"]["offset_start"] == pytest.approx([0, 0, 0.07])
    assert len(result.document["members"]["beam"]["nodes"]) == 3


def test_an_eccentric_column_load_keeps_its_moment():
    lower, upper = bar("lower", (0, 0, 0), (0, 0, 3), "HEB 300"), bar("upper", (0.05, 0, 3), (0.05, 0, 6), "HEB 200")
    document = complete([lower, upper])
    document["load_cases"] = {"P": {"loads": [{"node": "upper.end", "F": [0, 0, -100]}]}}
    document["combinations"] = {"C": {"P": 1}}
    assert first_order(document)["first_order"]["reactions"]["lower.start"]["My"] == pytest.approx(-5)


@pytest.mark.parametrize(("tolerance", "expected"), [(0.02, False), (0.04, True)])
def test_the_tolerance_decides_on_a_gap(tolerance, expected):
    upper = bar("upper", (3, -2, 0.33), (3, 2, 0.33))
    result = idealise([bar("lower", (0, 0, 0), (6, 0, 0)), upper], tolerance)
    assert joined(result, "lower", "upper") is expected


@pytest.mark.parametrize(("short", "expected"), [(0.3, True), (0.5, False)])
def test_an_end_is_extended_only_within_its_reach(short, expected):
    result = idealise([portal()[0], bar("beam", (short, 0, 4), (6, 0, 4))])
    assert joined(result, "left", "beam") is expected
    assert sum(end.member == "beam" for end in result.loose_ends) == (1 if expected else 2)


def test_drawn_lines_are_not_extended():
    lines = [bar("post", (0, 0, 0), (0, 0, 4), drawn=True), bar("beam", (0.3, 0, 4), (6, 0, 4), drawn=True)]
    assert not joined(idealise(lines), "post", "beam")


def test_a_hall_is_joined_as_an_engineer_would():
    result = idealise(hall())
    members = result.document["members"]
    assert len(connected_parts(result.document)) == 1
    assert all(end.member.startswith("column") and end.point[2] == 0 for end in result.loose_ends)
    assert not joined(result, "wall W0", "wall W1") and not joined(result, "roof W0", "roof W1")
    assert joined(result, "wall W0", "column W0") and joined(result, "wall W0", "column W1")
    assert points(result, "rafter W1")[[0, -1]] == pytest.approx(np.array([(0, 5, 6), (7.5, 5, 7)]), abs=1e-6)
    for name, member in members.items():
        assert member.get("tension_only", False) == name.startswith(("wall", "roof"))
        assert member.get("release_end") == (["ry"] if name.startswith("purlin") else None)
    # Half of the IPE 400, the cleat, and half of the IPE 140.
    assert np.linalg.norm(members["purlin W1.1"]["offset_start"]) == pytest.approx(0.278, abs=1e-3)


def test_hinges_are_only_proposed():
    members = idealise(hall(), propose_hinges=False).document["members"].values()
    assert not any("release_start" in member or "tension_only" in member for member in members)


def test_purlins_on_tall_cleats_are_seated_and_listed():
    result = idealise(hall(cleat=0.12))
    assert joined(result, "purlin W1.1", "rafter W1") and joined(result, "purlin W1.1", "rafter W2")
    assert any("cleats" in note for note in result.document["notes"])
    assert not joined(idealise(hall(cleat=0.12), reach=0.1), "purlin W1.1", "rafter W1")


def test_hinges_that_would_make_a_mechanism_are_withdrawn():
    shed = [*portal(y=40, tag="A"), *portal(y=45, tag="B")]
    shed += [bar(f"tie {x}", (x, 40, 4.22), (x, 45, 4.22), "IPE 140", role="purlin") for x in (1, 5)]
    document = complete(hall() + shed)
    assert "release_start" not in document["members"]["tie 1"]
    assert document["members"]["purlin W1.1"]["release_start"] == ["ry"]
    assert any("'tie 1'" in note and "mechanism" in note for note in document["notes"])
    assert alpha_cr(document) > 1


@pytest.mark.parametrize(("section", "slack"), [("L 50x50x5", True), ("CHS 114.3x5", False)])
def test_a_slender_cross_carries_tension_only(section, slack):
    member = idealise(hall(brace=section)).document["members"]["wall W0"]
    assert member.get("tension_only", False) is slack
    assert member.get("release_start") == (None if slack else ["ry", "rz"])


@pytest.mark.parametrize("cut", [0.15, 0.5, 1.0])
def test_a_nameless_diagonal_on_gussets_finds_its_corners_and_is_hinged(cut):
    result = idealise([*portal(), bar("diagonal", (0, 0, 0), (6, 0, 4), "CHS 114.3x5", cut=(cut, cut))])
    assert points(result, "diagonal") == pytest.approx(np.array([(0, 0, 0), (6, 0, 4)]), abs=1e-6)
    assert result.document["members"]["diagonal"]["release_start"] == ["ry", "rz"]


def test_a_rod_that_sticks_out_through_the_webs_ends_there():
    rod = bar("rod", (1, 0, 4), (5, 5, 4), "RD 16", cut=(-0.25, -0.25))
    result = idealise([*portal(), *portal(y=5, tag="2"), bar("tie", (0, 0, 4), (0, 5, 4), "IPE 200"), rod])
    assert points(result, "rod") == pytest.approx(np.array([(1, 0, 4), (5, 5, 4)]))
    assert result.document["members"]["rod"]["tension_only"]


def test_two_storeys_as_a_detailer_draws_them():
    bars = [bar(f"lower {x}", (x, 0, 0.03), (x, 0, 3.78), "HEB 240") for x in (0, 6)]
    bars += [bar(f"upper {x}", (x, 0, 4.22), (x, 0, 7.15), "HEA 200") for x in (0, 6)]
    bars += [bar("girder", (-1, 0, 4), (7, 0, 4), "IPE 400"), bar("roof", (0, 0, 7), (6, 0, 7), cut=(0.11, 0.11))]
    bars += [bar("rail", (-0.2, -0.28, 2), (6.2, -0.28, 2), "UPE 140", (0, -1, 0))]
    bars += [bar(f"chevron {x}", (x, 0, 0.03), (3, 0, 4), "SHS 80x80x4", cut=(0.45, 0.5)) for x in (0, 6)]
    result = idealise(bars)
    assert points(result, "girder")[:, 0] == pytest.approx([-1, 0, 3, 6, 7])
    assert points(result, "lower 0")[:, 2] == pytest.approx([0.03, 2, 4])
    assert points(result, "upper 6")[:, 2] == pytest.approx([4, 7])
    assert joined(result, "chevron 0", "lower 0") and joined(result, "rail", "lower 6")


def test_a_strip_along_a_beam_is_no_rod():
    strip = bar("strip", (1, 0, 3.845), (5, 0, 3.845), "FL 80x8", up=(0, 1, 0))
    assert "tension_only" not in idealise([*portal(), strip]).document["members"]["strip"]


def test_duplicates_are_left_out_and_the_heavier_stays():
    twin = bar("twin", (6, 0, 4), (0, 0, 4), "IPE 330", cut=(0.11, 0.11))
    result = idealise([*portal(), twin, bar("piece", (0, 0, 1), (0, 0, 2), "HEB 200")])
    assert {item.name: item.reason for item in result.left_out} == {
        "beam": "it duplicates 'twin'",
        "piece": "it duplicates 'left'",
    }


def test_lapped_members_meet_in_the_middle_of_the_lap():
    result = idealise([bar("a", (0, 0, 0), (5.4, 0, 0)), bar("b", (10, 0, 0), (4.6, 0, 0))])
    assert joined(result, "a", "b")
    assert points(result, "a")[-1] == pytest.approx([5, 0, 0])


def test_a_sleeve_between_two_tubes_is_left_out():
    tubes = [bar("a", (0, 0, 0), (0, 0, 3), "SHS 80x80x4"), bar("b", (0, 0, 3), (0, 0, 6), "SHS 80x80x4")]
    result = idealise([*tubes, bar("sleeve", (0, 0, 2.8), (0, 0, 3.2), "SHS 70x70x4")])
    assert [item.name for item in result.left_out] == ["sleeve"] and joined(result, "a", "b")


def test_a_truss_has_one_node_at_each_panel_point():
    chords = [bar(name, (0, 0, z), (8, 0, z), "SHS 120x120x6") for name, z in (("bottom", 0), ("top", 1))]
    web = [bar(f"d{n}", (n, 0, n % 2), (n + 1, 0, 1 - n % 2), "SHS 60x60x4", cut=(0.1, 0.1)) for n in range(8)]
    result = idealise(chords + web)
    assert points(result, "bottom")[:, 0] == pytest.approx([0, 2, 4, 6, 8], abs=1e-6)
    assert points(result, "top")[:, 0] == pytest.approx([0, 1, 3, 5, 7, 8], abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_turning_shifting_and_shuffling_change_nothing(seed):
    chance = random.Random(seed)
    bars = hall(bays=2)
    other = moved(bars, motion(chance.uniform(0, 360), (chance.uniform(0, 7e5), chance.uniform(0, 6e6), 300)))
    chance.shuffle(other)
    here, there = complete(bars), complete(other)
    assert layout(there) == layout(here)
    assert alpha_cr(there) == pytest.approx(alpha_cr(here), rel=2e-3)


@pytest.mark.parametrize("seed", range(12))
def test_any_heap_of_bars_becomes_a_model_that_carries_its_weight(seed):
    chance, sections = random.Random(seed), ("IPE 300", "HEB 200", "L 60x60x6", "RD 16", "SHS 80x80x4", "UPE 160")
    grid = [np.array([3 * x, 4 * y, 3 * z], float) for x in range(3) for y in range(2) for z in range(3)]
    bars = []
    for number in range(25):
        ends = [
            point + chance.choice([0, 0, 0.03, 0.15]) * np.eye(3)[chance.randrange(3)]
            for point in chance.sample(grid, 2)
        ]
        bars.append(bar(f"b{number}", *ends, chance.choice(sections), cut=(chance.choice([0, 0.1]),) * 2))
    document = complete(bars)
    document["combinations"] = {"C": {"Self weight": 1}}
    carried = sum(reaction["Fz"] for reaction in first_order(document, modes=0)["first_order"]["reactions"].values())
    used = [one for one in bars if one.name in document["members"]]
    weight = sum(7850 * 9.81e-3 * one.section.A * math.dist(one.start, one.end) for one in used)
    assert 0.8 < carried / weight < 1.15


def test_feet_are_pinned_and_self_weight_is_taken_and_both_are_said():
    ground_beam = bar("ground", (-1, 0, 0), (7, 0, 0), "IPE 200")
    document = complete([*portal(), *portal(y=5, tag="2"), ground_beam, bar("tie", (0, 0, 4), (0, 5, 4), "IPE 200")])
    feet = sorted(tuple(document["nodes"][node]) for node in document["supports"])
    assert feet == [(0, 0, 0), (0, 5, 0), (6, 0, 0), (6, 5, 0)]
    assert not any("rx" in support or "ry" in support for support in document["supports"].values())
    assert sum("No supports were given" in note or "self weight" in note for note in document["notes"]) == 2


def test_given_supports_and_loads_stay():
    given = {"supports": {"left.start": {"uz": True}}, "load_cases": {"P": {"loads": [{"self_weight": True}]}}}
    document = idealise(portal()).document | given
    add_defaults(document)
    assert {key: document[key] for key in given} == given and list(document["supports"]) == ["left.start"]


def test_node_at_finds_or_makes_a_node():
    document = idealise(portal()).document
    assert node_at(document, (0, 0, 4.01), 0.05) == document["members"]["beam"]["nodes"][0]
    assert document["nodes"][node_at(document, (2, 0, 4.01), 0.05)] == [2, 0, 4]
    assert node_at(document, (2, 0, 5), 0.05) is None


@pytest.mark.parametrize(
    ("bars", "options", "words"),
    [
        (portal(), {"tolerance": -1}, "tolerance is -1"),
        (portal(), {"reach": math.nan}, "reach is nan"),
        ([bar("far", (0, 0, 0), (6e4, 0, 0))], {}, "'far' is over 10 km"),
    ],
)
def test_bad_input_is_refused(bars, options, words):
    with pytest.raises(ModelError, match=words):
        idealise(bars, **options)


@pytest.mark.parametrize("out_of_plumb", [0.001, 0.004, 0.01])
def test_hinges_that_only_inaccuracy_would_steady_are_withdrawn_too(out_of_plumb):
    posts = [bar(f"post {y}", (out_of_plumb * (y - 40), y, 0), (0, y, 5), "SHS 80x80x4") for y in (40, 41.2)]
    rail = bar("rail", (0.075, 39.96, 3), (0.072, 41.24, 3.005), "L 100x100x10")
    document = complete([*hall(bays=1), *posts, rail])
    assert "release_start" not in document["members"]["rail"]
    assert document["members"]["purlin W0.1"]["release_start"] == ["ry"]
    assert alpha_cr(document) > 1
