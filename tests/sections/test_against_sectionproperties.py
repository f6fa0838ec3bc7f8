import math

import numpy as np
import pytest
from pytest import approx

from stability_wb.solver.sections import fibres, find_section, make_section, make_shape, outline, stress_points
from stability_wb.solver.sections.contour import contour
from stability_wb.solver.sections.polygon import in_turned_axes

pytest.importorskip("sectionproperties")
from section_oracle import analysed  # noqa: E402

HOOK = (
    np.array([(0, 0), (90, 0), (90, 30), (84, 30), (84, 6), (6, 6), (6, 200), (-50, 200), (-50, 190), (0, 190)]) / 1e3
)
SECTIONS = {name: find_section(name) for name in ("HEA 200", "IPN 200", "UPN 200", "RHS 200x100x8", "1/2 IPE 400")}
SECTIONS |= {
    "angle": find_section("L 200x100x10"),
    "mono": make_section("", make_shape("I", h=0.5, b=0.25, b_bottom=0.15, tw=0.008, tf=0.014, tf_bottom=0.01)),
    "large fillets": make_section("", make_shape("I", h=0.2, b=0.15, tw=0.005, tf=0.005, r=0.03)),
    "box": make_section("", make_shape("box", h=0.4, b=0.2, tw=0.008, tf=0.016)),
    "hook": make_section("", make_shape("outline", points=HOOK)),
}


def in_principal_axes(section):
    rings = [in_turned_axes(ring, section.angle) for ring in contour(section.shape, 4).rings]
    return analysed(rings, section.A * 1e6 / 80)


@pytest.mark.parametrize("name", SECTIONS)
def test_constants_and_their_signs(name):
    s = SECTIONS[name]
    exact = in_principal_axes(s)
    exact.calculate_plastic_properties()
    Iy, Iz, product = exact.get_ic()
    assert abs(product) < 1e-4 * Iy
    assert (s.A * 1e6, s.Iy * 1e12, s.Iz * 1e12) == approx((exact.get_area(), Iy, Iz), rel=2e-3)
    assert (s.Wpl_y * 1e9, s.Wpl_z * 1e9) == approx(exact.get_s(), rel=1e-3)
    assert (s.Wel_y * 1e9, s.Wel_z * 1e9) == approx((min(exact.get_z()[:2]), min(exact.get_z()[2:])), rel=2e-3)
    assert s.It * 1e12 == approx(exact.get_j(), rel=0.05)
    if s.shape.kind in ("I", "U", "outline"):
        assert s.Iw * 1e18 == approx(exact.get_gamma(), rel=0.05)
    # Tees and angles have their shear centre where the mid-lines meet, which ignores the fillet.
    reach = (0.05 if s.shape.kind in ("T", "L") else 0.01) * math.sqrt((Iy + Iz) / exact.get_area())
    assert (s.ys * 1e3, s.zs * 1e3) == approx(exact.get_sc_t(), abs=reach)
    # Its first value of each pair is 2 zs - integral / I: the negative of ours.
    beta_y, _, beta_z, _ = exact.get_beta()
    assert (s.beta_y * 1e3, s.beta_z * 1e3) == approx((-beta_y, -beta_z), abs=2 * reach)


def test_the_turn_to_the_principal_axes():
    s = SECTIONS["angle"]
    assert math.degrees(s.angle) == approx(analysed(outline(s)).get_phi() % 180, abs=0.01)


def test_beta_w_and_its_sign():
    s = SECTIONS["hook"]
    exact = in_principal_axes(s)
    y, z = exact.mesh["vertices"].T
    ys, zs = exact.get_sc_t()
    # Its warping function is the displacement for a unit rate of twist about the centroid: the negative of omega.
    omega = -exact.section_props.omega + zs * y - ys * z
    middles = exact.mesh["triangles"][:, 3:]
    a, b, c = exact.mesh["vertices"][exact.mesh["triangles"][:, :3]].transpose(1, 2, 0)
    weights = np.abs((b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0])[:, None] / 6 * np.ones(3)
    omega -= np.average(omega[middles], weights=weights)
    expected = (weights * (omega * (y**2 + z**2))[middles]).sum() / exact.get_gamma()
    assert abs(expected) > 0.1
    assert s.beta_w == approx(expected, rel=0.02)


@pytest.mark.parametrize("name", ["HEA 200", "UPN 200", "mono", "angle", "1/2 IPE 400"])
def test_omega_has_the_sign_and_size_of_the_warping_function(name):
    s = SECTIONS[name]
    exact = in_principal_axes(s)
    y, z = exact.mesh["vertices"].T
    omega = -exact.section_props.omega / 1e6 + (s.zs * y - s.ys * z) / 1e3
    for ours in (fibres(s), stress_points(s)):
        theirs = omega[np.hypot(y - ours.y[:, None] * 1e3, z - ours.z[:, None] * 1e3).argmin(axis=1)]
        assert np.corrcoef(ours.omega, theirs)[0, 1] > 0.85
        assert np.polyfit(ours.omega, theirs, 1)[0] == approx(1, abs=0.2)
