import math
import random

import numpy as np
import pytest
from pytest import approx

from stability_wb.solver.errors import ModelError
from stability_wb.solver.sections import catalogue, fibres, find_section, make_section, make_shape, stress_points
from stability_wb.solver.sections.polygon import cross
from stability_wb.solver.sections.walls import thin_walls


def sample():
    rng = random.Random(2)
    yield from (find_section(rng.choice(names)) for names in catalogue().values())
    yield from map(find_section, ["1/2 HEM 300", "WT4X12", "L 200x100x10", "L3X2X1/4"])
    for kind in ["I", "U", "T", "box"] * 3:
        sizes = {"h": (0.1, 1.5), "b": (0.1, 0.6), "tw": (0.004, 0.03), "tf": (0.004, 0.04)}
        sizes |= {"b_bottom": (0.1, 0.6), "tf_bottom": (0.004, 0.04)} if kind == "I" else {}
        yield make_section(kind, make_shape(kind, **{key: rng.uniform(*limits) for key, limits in sizes.items()}))


def plastic_modulus(level, area):
    return min(area @ np.abs(level - axis) for axis in level)


@pytest.mark.parametrize("s", list(sample()), ids=lambda s: s.name)
def test_fibres_and_stress_points_reproduce_the_constants(s):
    y, z, area, omega, _ = fibres(s)
    assert area.sum() == approx(s.A, rel=1e-12)
    assert (area @ z**2 / s.Iy, area @ y**2 / s.Iz) == approx((1, 1), rel=0.005)
    assert (plastic_modulus(z, area), plastic_modulus(y, area)) == approx((s.Wpl_y, s.Wpl_z), rel=0.005)
    assert (area @ y / s.Wpl_z, area @ z / s.Wpl_y) == approx((0, 0), abs=1e-9)
    assert area @ omega**2 == approx(s.Iw, rel=1e-9, abs=0)
    points = stress_points(s)
    assert (s.Iy / np.abs(points.z).max(), s.Iz / np.abs(points.y).max()) == approx((s.Wel_y, s.Wel_z), rel=0.003)


@pytest.mark.parametrize("name", ["IPE 300", "UPE 200", "L 200x100x10", "1/2 IPE 300", "CFRHS 200x100x5"])
def test_shear_flows_add_up_to_their_actions(name):
    s = find_section(name)
    walls = thin_walls(s.shape, s.angle)
    forces = walls.length[:, None] * ([1, 1 / 2, 1 / 3] @ walls.flow)
    assert walls.tangent.T @ forces == approx(np.eye(2, 3), abs=1e-9)
    assert cross(walls.start, walls.tangent) @ forces[:, 2] == approx(1 if s.shape.kind in ("I", "U") else 0)


def test_finer_fibres_converge():
    s = find_section("HEB 200")
    coarse, fine = (1 - each.area @ each.y**2 / s.Iz for each in (fibres(s), fibres(s, 2)))
    assert 0 < fine < coarse / 3


def test_fibres_know_their_plate():
    _, z, area, _, plate = fibres(make_section("", make_shape("I", h=0.4, b=0.2, b_bottom=0.1, tw=0.01, tf=0.02)))
    areas = {name: area[plate == name].sum() for name in set(plate)}
    assert areas == approx({"top flange": 0.004, "web": 0.0036, "bottom flange": 0.002})
    assert z[plate == "top flange"].min() > z[plate == "web"].max()


def test_stresses_in_a_thin_i_section_follow_the_textbook():
    h, b, t = 0.4, 0.2, 0.001
    s = make_section("", make_shape("I", h=h + t, b=b, tw=t, tf=t))
    p = stress_points(s)
    assert np.abs(p.tau_vz).max() == approx((b * t * h / 2 + t * h**2 / 8) / (s.Iy * t), rel=0.005)
    assert np.abs(p.tau_vy).max() == approx(1.5 / (2 * b * t))
    assert np.abs(p.tau_secondary).max() == approx(1.5 / (h * b * t))
    assert (p.tau_primary.min(), p.tau_primary.max()) == approx((-t / s.It, t / s.It))
    assert p.omega[np.argmax(p.y + p.z)] == approx(-b * h / 4)
    # A positive torque pushes the top flange towards -y, against a positive Vy, and the bottom flange with it.
    both = p.tau_vy * p.tau_secondary
    assert both[p.z > 0.499 * h].max() < 1e-6 and both[p.z > 0.499 * h].min() < -1
    assert both[p.z < -0.499 * h].min() > -1e-6


@pytest.mark.parametrize("name", ["RHS 200x100x5", "CHS 200x4", "RD 40", "FL 100x50"])
def test_a_positive_torque_adds_to_vz_on_the_plus_y_side_and_to_vy_at_the_bottom(name):
    p = stress_points(find_section(name))
    assert p.y[np.argmax(p.tau_vz * p.tau_primary)] > 0
    assert p.z[np.argmax(p.tau_vy * p.tau_primary)] < 0


def test_stresses_in_closed_and_solid_sections_follow_the_textbook():
    box = stress_points(make_section("", make_shape("box", h=0.401, b=0.201, tw=0.001, tf=0.001)))
    assert box.tau_primary.mean() == approx(1 / (2 * 0.4 * 0.2 * 0.001), rel=1e-3)
    assert np.abs(box.tau_vz).max() == approx(0.04 / (2 * 0.4**3 / 12 + 2 * 0.2 * 0.2**2) / 0.001)
    rod = stress_points(find_section("RD 20"))
    assert (rod.tau_vz.max(), rod.tau_primary.max()) == approx((4 / 3 / (math.pi * 1e-4), 16 / (math.pi * 0.02**3)))
    # Timoshenko and Goodier: k2 = 0.246 for sides of 2 to 1. The short side has 0.795 of that stress.
    bar = stress_points(find_section("FL 100x50"))
    assert bar.tau_primary.max() == approx(1 / (0.246 * 0.1 * 0.05**2), rel=2e-3)
    assert bar.tau_primary[bar.y == 0].max() == approx(0.795 * bar.tau_primary.max(), rel=2e-3)


@pytest.mark.parametrize("function", [fibres, stress_points])
def test_bare_constants_are_refused(function):
    with pytest.raises(ModelError, match="'Bare' has no"):
        function(make_section("Bare", None, A=1, Iy=1, Iz=1, It=1))
