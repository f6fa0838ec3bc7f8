import math
import random

import numpy as np
import pytest
from pytest import approx

from stability_wb.solver.errors import ModelError
from stability_wb.solver.sections import catalogue, find_section, make_section, make_shape, outline, recognise
from stability_wb.solver.sections.polygon import gaps_to_boundary, in_turned_axes


def drawn(kind, coarse=False, **millimetres):
    shape = make_shape(kind, **{key: value / 1e3 for key, value in millimetres.items()})
    return outline(make_section("", shape), coarse)


def recognised(rings):
    return recognise(rings[0], rings[1:])


def as_exported(rings, rng):
    """Turned, moved, perhaps mirrored, with points along the edges, and with the noise of a mesh."""
    angle, shift, flip = rng.uniform(-4, 4), [rng.uniform(-50, 50), rng.uniform(-50, 50)], [1, rng.choice([1, -1])]
    divided = [np.stack([ring, (ring + np.roll(ring, -1, axis=0)) / 2], axis=1).reshape(-1, 2) for ring in rings]
    return [
        (in_turned_axes(np.roll(ring, rng.randrange(9), axis=0) * flip, angle) + shift).round(6) for ring in divided
    ]


def circle(diameter, sides):
    turns = np.arange(sides) * 2 * math.pi / sides
    return diameter / 2e3 * np.column_stack([np.cos(turns), np.sin(turns)])


@pytest.mark.parametrize("family", catalogue())
@pytest.mark.parametrize("coarse", [False, True])
def test_listed_sections_are_found_in_any_position(family, coarse):
    rng = random.Random(family)
    for name in rng.sample(catalogue()[family], 4):
        original = find_section(name)
        rings = as_exported(outline(original, coarse), rng)
        found = recognised(rings)
        # Some sections are listed in two families, and without its radii a cold-formed tube looks hot-finished.
        assert found.in_catalogue, name
        assert abs(found.section.A / original.A - 1) < (0.08 if coarse and "CF" in family else 0.02), name
        assert not found.mirrored or original.shape.kind == "L"
        placed = in_turned_axes(outline(found.section, True)[0] * [1, -1 if found.mirrored else 1], -found.angle)
        gap = np.hypot(*gaps_to_boundary(rings[:1], placed + found.centroid).T).max()
        assert gap < 0.002 + 0.5 * max(original.shape.r, original.shape.r_toe, 0.02 * original.shape.d), name


@pytest.mark.parametrize(
    ("rings", "name", "listed"),
    [
        (drawn("I", h=300, b=150, tw=7.1, tf=10.7), "IPE 300", True),
        (drawn("I", h=250, b=260, tw=7.5, tf=12.5), "HEA 260", True),
        (drawn("I", h=200, b=90, tw=7.5, tf=11.3), "IPN 200", True),
        (drawn("U", h=200, b=75, tw=8.5, tf=11.5), "UPN 200", True),
        (drawn("I", h=254, b=255, tw=8.6, tf=14.2), "UC 254x254x73", True),
        (drawn("box", h=100, b=200, tw=8, tf=8), "RHS 200x100x8", True),
        (drawn("RHS", h=200, b=100, t=8, r=20), "CFRHS 200x100x8", True),
        ([circle(139.7, 12), circle(129.7, 12)], "CHS 139.7x5", True),
        ([circle(33.7, 24), circle(27.9, 24)], "CHS 33.7x2.9", False),
        ([circle(20, 8)], "RD 20", True),
        ([circle(419, 24), circle(404.8, 24)], "CHS 419x7.1", False),
        (drawn("I", h=300, b=150, tw=8, tf=10), "I 300x150x8x10", False),
        (drawn("I", h=600, b=150, b_bottom=250, tw=8, tf=14, r=12), "I 600x150/250x8x14 r12", False),
        (drawn("T", h=150, b=150, tw=7, tf=11), "T 150x150x7x11", False),
        (drawn("L", h=123, b=77, t=9, r=10, r_toe=5), "L 123x77x9 r10 toe 5", False),
        (drawn("box", h=400, b=300, tw=10, tf=20), "Box 400x300x10x20", False),
        (drawn("rectangle", h=200, b=400), "Rectangle 400x200", False),
    ],
)
def test_outlines_as_programs_draw_them(rings, name, listed):
    found = recognised(rings)
    assert (found.section.name, found.in_catalogue) == (name, listed)


def test_the_least_turn_is_taken():
    assert recognised(outline(find_section("IPE 300"))).angle == 0
    assert recognised([in_turned_axes(outline(find_section("IPE 300"))[0], -0.3)]).angle == approx(0.3)
    assert abs(recognised([-outline(find_section("UPE 200"))[0]]).angle) == approx(math.pi)


LIPPED = [
    (0, 0),
    (70, 0),
    (70, 20),
    (68, 20),
    (68, 2),
    (2, 2),
    (2, 198),
    (68, 198),
    (68, 180),
    (70, 180),
    (70, 200),
    (0, 200),
]
ZED = [(0, 0), (60, 0), (60, 5), (5, 5), (5, 150), (-55, 150), (-55, 145), (0, 145)]


@pytest.mark.parametrize(
    "rings",
    [
        [np.array(LIPPED) / 1e3],
        [np.array(ZED) / 1e3],
        [circle(333, 8)],
        [circle(200, 24), circle(150, 24) + [0.01, 0]],
        [*drawn("rectangle", h=200, b=100), circle(60, 16)],
        [*drawn("rectangle", h=200, b=100), drawn("rectangle", h=184, b=84)[0] + [0.003, 0]],
    ],
    ids=["lipped channel", "zed", "octagon", "eccentric bore", "bored bar", "uneven box"],
)
def test_other_outlines_are_not_forced_into_a_standard_shape(rings):
    upright, turned = recognised(rings).section, recognised(as_exported(rings, random.Random(3))).section
    assert upright.shape.kind == turned.shape.kind == "outline"
    assert (turned.A / upright.A, turned.It / upright.It) == approx((1, 1), rel=0.005)


def test_any_polygon_gives_a_section_or_a_model_error():
    rng = np.random.default_rng(4)
    found = 0
    for _ in range(150):
        points = rng.integers(0, 5, (rng.integers(1, 8), 2)) / 10
        try:
            section = recognise(points).section
        except ModelError:
            continue
        found += 1
        # No section is stiffer in torsion than its polar moment.
        assert 0 < section.It <= section.Iy + section.Iz
    assert found > 20
