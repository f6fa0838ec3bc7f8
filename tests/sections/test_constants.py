import json
import math
import re

import numpy as np
import pytest
from pytest import approx
from section_tables import TABLES, differences

from stability_wb.solver.errors import ModelError
from stability_wb.solver.model import build_model
from stability_wb.solver.sections import find_section, make_section, make_shape, outline, section_between, section_entry


def section(kind, **dimensions):
    return make_section(kind, make_shape(kind, **dimensions))


@pytest.mark.skipif(not TABLES.is_dir(), reason="../shared/reference/sections is absent")
def test_the_catalogue_agrees_with_published_tables():
    # docs/sections.md explains these.
    explained = {
        r"UB (610x229|686x254|762x267|533x165x85|406x178x85).*": 0.022,
        r"UPE \d+ Wpl_z_cm3": 0.16,
        r"W \S+ [IS]y_in\d": 0.014,
    }
    rows = list(differences())
    assert len(rows) > 7000
    for name, column, difference in rows:
        limits = [limit for pattern, limit in explained.items() if re.fullmatch(pattern, f"{name} {column}")]
        assert abs(difference) <= max(limits, default=0.01), (name, column)


@pytest.mark.parametrize(
    ("name", "It", "Iw"), [("IPE 300", 20.12, 125_900), ("HEB 200", 59.28, 171_100), ("HEA 260", 52.37, 516_400)]
)
def test_rolled_i_sections_have_the_torsion_constants_of_the_arcelormittal_catalogue(name, It, Iw):
    assert (find_section(name).It * 1e8, find_section(name).Iw * 1e12) == approx((It, Iw), rel=1e-3)


def test_welded_monosymmetric_i_has_the_thin_walled_constants():
    s = section("I", h=0.6, b=0.25, b_bottom=0.15, tw=0.008, tf=0.014)
    top, bottom, lever = 0.014 * 0.25**3 / 12, 0.014 * 0.15**3 / 12, 0.586
    assert s.shape.welded
    assert s.It == approx((0.4 * 0.014**3 + 0.572 * 0.008**3) / 3)
    assert s.Iw == approx(top * bottom / (top + bottom) * lever**2)
    assert s.top - 0.007 - s.zs == approx(lever * bottom / (top + bottom))
    # The approximation of Kitipornchai and Trahair (1980), negative here when the larger flange is on top.
    assert s.beta_y == approx(-0.9 * lever * (2 * top / (top + bottom) - 1) * (1 - (s.Iz / s.Iy) ** 2), rel=0.05)


def test_welded_channel_has_the_thin_walled_constants():
    # Timoshenko and Gere, Theory of Elastic Stability, table A-3.
    s, h, b, t = section("U", h=0.1, b=0.1, tw=0.003, tf=0.003), 0.097, 0.0985, 0.003
    assert outline(s)[0][:, 0].min() + t / 2 - s.ys == approx(3 * b**2 / (6 * b + h))
    assert s.Iw == approx(t * b**3 * h**2 / 12 * (3 * b + 2 * h) / (6 * b + h))


def test_solids_and_tubes_follow_the_closed_forms():
    # Timoshenko and Goodier, Theory of Elasticity: k1 = 0.1406 for the square and 0.229 for sides of 2 to 1.
    bar = section("rectangle", h=0.4, b=0.2)
    assert (bar.Iy, bar.Wel_z, bar.Wpl_y) == approx((0.2 * 0.4**3 / 12, 0.4 * 0.2**2 / 6, 0.2 * 0.4**2 / 4))
    assert (bar.It, section("rectangle", h=1, b=1).It) == approx((0.229 * 0.4 * 0.2**3, 0.1406), rel=2e-3)
    rod = find_section("RD 20")
    assert (rod.It, rod.Wpl_y) == approx((math.pi * 0.02**4 / 32, 0.02**3 / 6))
    # Cowper (1966), thin square tube with Poisson's ratio 0.
    box = section("box", h=1, b=1, tw=0.001, tf=0.001)
    assert (box.Az / box.A, box.It) == approx((20 / 48, 0.999**3 * 0.001), rel=1e-3)


def test_outlines_follow_the_closed_forms():
    # Timoshenko and Goodier: the equilateral triangle and the ellipse.
    triangle = section("outline", points=[(0, 0), (1, 0), (0.5, 3**0.5 / 2)])
    assert (triangle.It, triangle.Iw) == approx((3**0.5 / 80, 3**0.5 / 40320), rel=2e-3)
    turns = np.linspace(0, 2 * math.pi, 200, endpoint=False)
    ellipse = section("outline", points=np.column_stack([2 * np.cos(turns), np.sin(turns)]))
    assert (ellipse.It, ellipse.Iw) == approx((8 * math.pi / 5, (3 / 5) ** 2 * 8 * math.pi / 24), rel=2e-3)


def test_a_thin_slit_tube_follows_the_closed_forms():
    # Timoshenko and Gere, table A-3: the shear centre lies two radii from the middle, opposite the slit.
    turns, t = np.linspace(0.002, 2 * math.pi - 0.002, 120), 0.02
    ring = np.column_stack([np.cos(turns), np.sin(turns)])
    s = section("outline", points=np.concatenate([ring * (1 + t / 2), ring[::-1] * (1 - t / 2)]))
    assert (s.It, s.Iw, s.ys) == approx((2 * math.pi * t**3 / 3, 2 * math.pi * t * (math.pi**2 / 3 - 2), -2), rel=0.01)


def test_an_equal_angle_has_its_major_axis_through_the_heel():
    s = find_section("L 100x100x10")
    assert (s.angle, s.zs, s.beta_y) == (math.pi / 4, 0, 0)
    assert s.Iy > s.Iz and s.ys < 0


def test_an_override_replaces_only_its_constant():
    plain = find_section("UPE 200")
    changed = make_section(plain.name, plain.shape, It=1e-7)
    assert {key for key, value in vars(changed).items() if value != vars(plain)[key]} == {"It"}


def test_a_taper_has_the_shape_between_and_keeps_overrides():
    low, middle, high = (make_shape("I", h=h, b=0.2, tw=0.008, tf=0.012) for h in (0.2, 0.3, 0.6))
    a, b = (make_section("end", shape, It=2 * make_section("", shape).It) for shape in (low, high))
    assert (section_between(a, b, 0), section_between(a, b, 1)) == (a, b)
    assert section_between(a, b, 0.25).shape == middle
    assert section_between(a, b, 0.25).It == approx(2 * (0.4 * 0.012**3 + 0.276 * 0.008**3) / 3)
    with pytest.raises(ModelError, match="same standard kind"):
        section_between(a, find_section("UPE 200"), 0.5)


@pytest.mark.parametrize(
    ("kind", "dimensions", "message"),
    [
        ("Z", {}, "unknown"),
        ("I", {"h": 0.3, "b": 0.1, "tw": 0.01}, "needs the dimension 'tf'"),
        ("round", {"d": 0.1, "t": 0.01}, "no dimension 't'"),
        ("round", {"d": math.nan}, "'d' cannot be"),
        ("I", {"h": 0.3, "b": 0.1, "tw": 0.01, "tf": 0.15}, "flange thickness"),
        ("I", {"h": 0.3, "b": 0.1, "tw": 0.01, "tf": 0.01, "r": 0.05}, "root radius"),
        ("RHS", {"h": 0.1, "b": 0.05, "t": 0.005, "r": 0.03}, "corner radius"),
        ("outline", {"points": [(0, 0), (1, 1), (1, 0), (0, 2)]}, "crosses itself"),
        ("outline", {"points": [(0, 0), (1, 1), (2, 2)]}, "no area"),
        ("outline", {"points": [(0, 0), (1, 0), (0, 1)], "holes": [[(5, 5), (6, 5), (5, 6)]]}, "hole 1"),
    ],
)
def test_impossible_shapes_are_refused(kind, dimensions, message):
    with pytest.raises(ModelError, match=message):
        make_shape(kind, **dimensions)


def test_entries_read_back_as_the_same_section():
    sections = [
        *map(find_section, ["IPE 300", "W360x72", "HSS4X4X1/4", "1/2 IPE 300", "CFCHS 100x4"]),
        make_section("Rail", find_section("UPN 200").shape, It=1e-7),
        make_section("IPE 300", find_section("HEB 200").shape),
        make_section("Bare", None, A=1e-3, Iy=1e-6, Iz=2e-6, It=1e-8),
        section("I", h=0.6, b=0.25, b_bottom=0.15, tw=0.008, tf=0.014),
        section("RHS", h=0.2, b=0.1, t=0.005, r=0),
        section("outline", points=[(0, 0), (0.3, 0), (0, 0.2)], holes=[[(0.02, 0.02), (0.1, 0.02), (0.02, 0.1)]]),
    ]
    for original in sections:
        document = {
            "format": 1,
            "sections": {original.name: json.loads(json.dumps(section_entry(original)))},
            "nodes": {"A": [0, 0, 0], "B": [1, 0, 0]},
            "members": {"M": {"nodes": ["A", "B"], "section": original.name, "material": "S235"}},
            "supports": {"A": dict.fromkeys(["ux", "uy", "uz", "rx", "ry", "rz"], True)},
            "load_cases": {"LC": {"loads": [{"node": "B", "F": [0, 0, -1]}]}},
        }
        assert build_model(document).members["M"].section == original
