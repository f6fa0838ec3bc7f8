"""Area loads as line loads. Expected values are tributary widths, areas by geometry, and EN 1991-1-3, Table 5.2."""

import math

import numpy as np
import pytest
from shapely.geometry import Polygon

from stability_wb.building import actions
from stability_wb.building.cladding import UP, Carrier, Cladding
from stability_wb.solver import ModelError

INSIDE = np.array([5.0, 3.0, 0.0])


def carriers(*ends, z_axis=UP):
    return {f"m{n}": Carrier(*np.array(pair, float), np.array(z_axis)) for n, pair in enumerate(ends)}


def purlins(*places):
    return carriers(*(((x, 0, z), (x, 6, z)) for x, z in places))


def resultant(members, loads):
    """The force, and its moment about the origin."""
    force, moment = np.zeros(3), np.zeros(3)
    for load in loads:
        start, end, _ = members[load["member"]]
        length = math.dist(start, end)
        first, last = load.get("from", 0), load.get("to", length)
        for share in (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5):
            q = (1 - share) * np.array(load["q"]) + share * np.array(load.get("q_end", load["q"]))
            force += q * (last - first) / 2
            moment += (
                np.cross(start + (end - start) * (first + share * (last - first)) / length, q) * (last - first) / 2
            )
    return force, moment


def downwards(cladding, pressures):
    return [-load["q"][2] for load in cladding.line_loads(pressures)]


def test_each_purlin_takes_half_of_the_gaps_beside_it_on_its_top_face():
    cladding = Cladding(purlins((0, 5), (2, 5), (5, 5)), INSIDE, overhang=0.4)
    loads = cladding.line_loads(actions.weight(cladding.strips, 2.0))
    assert loads == [
        {"member": f"m{n}", "q": [0, 0, -2 * width], "height": "top"} for n, width in enumerate((1.4, 2.5, 1.9))
    ]


@pytest.mark.parametrize("seed", range(20))
def test_the_sum_is_kept_on_any_plan_however_members_are_cut_turned_and_reversed(seed):
    random = np.random.default_rng(seed)
    angle = random.uniform(0, math.pi)
    turn = np.array([[math.cos(angle), math.sin(angle), 0], [-math.sin(angle), math.cos(angle), 0], [0, 0, 1]])
    near = np.cumsum(random.uniform(1, 2, 5))
    far = near + random.uniform(-0.4, 0.4, 5) * (0, 0, 1, 1, 1)
    ends = []
    for start, end in zip(*(np.column_stack([x, np.full(5, y), np.full(5, 4)]) for x, y in ((near, 0), (far, 12)))):
        cut = start + random.uniform(0.2, 0.8) * (end - start)
        ends += [np.array(pair)[:: random.choice((1, -1))] @ turn for pair in ((start, cut), (cut, end))]
    members = carriers(*ends)
    cladding = Cladding(members, INSIDE)
    force, _ = resultant(members, cladding.line_loads(actions.weight(cladding.strips, 1.5)))
    plan = Polygon([(near[0], 0), (near[-1], 0), (far[-1], 12), (far[0], 12)])
    assert force == pytest.approx([0, 0, -1.5 * plan.area], rel=1e-6, abs=1e-6)


def test_a_skew_edge_is_closed_and_a_step_in_the_plan_is_not():
    for lengths, area in (((6, 7, 8, 9), 6 * 7.5), ((6, 6, 12, 12), 4 * 6 + 2 * 12)):
        members = carriers(*(((2 * n, 0, 5), (2 * n, length, 5)) for n, length in enumerate(lengths)))
        cladding = Cladding(members, INSIDE)
        assert resultant(members, cladding.line_loads(actions.weight(cladding.strips, 1)))[0][2] == pytest.approx(-area)


def test_a_gable_with_its_rafters_gets_the_triangle_and_the_wind_presses_inwards():
    ends = [((0, 0, 0), (0, 0, 5)), ((5, 0, 0), (5, 0, 7)), ((10, 0, 0), (10, 0, 5))]
    members = carriers(*ends, ((0, 0, 5), (5, 0, 7)), ((10, 0, 5), (5, 0, 7)), z_axis=(0, 1, 0))
    cladding = Cladding(members, INSIDE)
    loads = cladding.line_loads(actions.wind(cladding.strips, 0.5))
    force, moment = resultant(members, loads)
    assert force == pytest.approx([0, 0.5 * (50 + 10), 0])
    assert moment == pytest.approx([-0.5 * (50 * 2.5 + 10 * (5 + 2 / 3)), 0, 5 * 30])
    assert {load["height"] for load in loads} == {"bottom"}


@pytest.mark.parametrize(
    ("pitch", "guarded", "mu"), [(10, False, 0.8), (45, False, 0.4), (65, False, 0), (45, True, 0.8)]
)
def test_the_shape_coefficient_of_snow(pitch, guarded, mu):
    members = purlins((0, 5), (4, 5 + 4 * math.tan(math.radians(pitch))), (8, 5))
    cladding = Cladding(members, INSIDE)
    force, _ = resultant(members, cladding.line_loads(actions.snow(cladding.strips, 1.2, guarded=guarded)))
    assert force == pytest.approx([0, 0, -mu * 1.2 * 48])


def test_unbalanced_snow_halves_one_slope():
    cladding = Cladding(purlins((0, 5), (4, 6), (8, 5)), INSIDE)
    assert downwards(cladding, actions.snow(cladding.strips, 1, "half_first")) == pytest.approx([0.8, 2.4, 1.6])
    assert downwards(cladding, actions.snow(cladding.strips, 1, "half_second")) == pytest.approx([1.6, 2.4, 0.8])


def test_drifted_snow_rises_to_mu_2_in_the_valley():
    rise = 4 * math.tan(math.radians(15))
    members = purlins(*((x, 5 + rise * (1 - abs(x % 8 - 4) / 4)) for x in range(17)))
    cladding = Cladding(members, INSIDE)
    force, moment = resultant(members, cladding.line_loads(actions.snow(cladding.strips, 1, "drifted")))
    assert force[2] == pytest.approx(-6 * (8 * 0.8 + 8 * (0.8 + 1.2) / 2))
    assert moment[1] == pytest.approx(-8 * force[2])


def test_a_member_along_the_span_carries_nothing_and_is_named():
    members = purlins((0, 5), (2, 5)) | {"tie": Carrier(np.array([0.0, 3, 5]), np.array([2.0, 3, 5]), UP)}
    assert Cladding(members, INSIDE).idle == ["tie"]


@pytest.mark.parametrize(
    ("members", "words"),
    [
        (purlins((0, 5)), "at least two"),
        (carriers(((0, 0, 5), (0, 6, 5)), ((0, 6, 5), (0, 12, 5))), "side by side"),
        (purlins((0, 1), (0, 3), (0, 5), (5, 6), (10, 5)), "each wall its own load"),
    ],
)
def test_what_is_no_surface_is_refused(members, words):
    with pytest.raises(ModelError, match=words):
        Cladding(members, INSIDE)
