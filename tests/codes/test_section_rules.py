"""Classes and resistances of sections, against Table 5.2 and hand calculations."""

import math

import numpy as np
import pytest
from clause_inputs import C24, GL24H, S235, S355, governing, shaped, steel, worst

from stability_wb.solver.codes import SectionForces, characteristic_resistances, check_section, reason_not_checked
from stability_wb.solver.model.materials import Material
from stability_wb.solver.model.settings import Code
from stability_wb.solver.sections import find_section, make_section, make_shape

FY, FV = 235e3, 235e3 / math.sqrt(3)
WELDED = shaped("I", h=400, b=200, tw=10, tf=20)
A, WPL_Y, WPL_Z = 0.0116, 0.2 * 0.02 * 0.38 + 0.01 * 0.36**2 / 4, 0.02 * 0.2**2 / 2 + 0.36 * 0.01**2 / 4


def class_of(section, **forces):
    return characteristic_resistances(section, S235, SectionForces.of(**forces))[3][0]


def used(section, kind="plastic", name="section", material=S235, **forces):
    return worst(check_section(section, material, Code(section_check=kind), SectionForces.of(**forces)), name)[0]


def with_web(c_t):
    return shaped("I", h=10 * c_t + 80, b=300, tw=10, tf=40)


@pytest.mark.parametrize(
    ("build", "forces", "limits"),
    [
        (with_web, {"N": -1}, (33, 38, 42)),
        (with_web, {"My": 1}, (72, 83, 124)),
        (lambda c_t: shaped("I", h=200, b=20 * c_t + 10, tw=10, tf=10), {"My": -1}, (9, 10, 14)),
        (lambda c_t: shaped("U", h=200, b=10 * c_t + 10, tw=10, tf=10), {"N": -1}, (9, 10, 14)),
        (lambda c_t: shaped("RHS", h=100, b=5 * c_t + 15, t=5), {"N": -1}, (33, 38, 42)),
        (lambda c_t: shaped("RHS", h=100, b=5 * c_t + 15, t=5), {"My": 1}, (33, 38, 42)),
        (lambda c_t: shaped("RHS", h=100, b=5 * c_t + 15, t=5), {"Mz": 1}, (72, 83, 124)),
        (lambda c_t: shaped("CHS", d=5 * c_t, t=5), {"My": 1}, (50, 70, 90)),
    ],
)
def test_each_class_ends_at_its_limit(build, forces, limits):
    for number, limit in enumerate(limits, 1):
        assert [class_of(build(c_t), **forces) for c_t in (limit - 0.01, limit + 0.01)] == [number, number + 1]


def test_a_web_in_bending_and_compression():
    section = with_web(60)
    for limit, number in ((396, 1), (456, 2)):
        N = (2 * (limit / 60 + 1) / 13 - 1) * 0.6 * 0.01 * FY
        assert [class_of(section, N=-N * share, My=1000) for share in (0.99, 1.01)] == [number, number + 1]
    psi = (42 / 60 - 0.67) / 0.33
    My = 2000 / section.A * (1 - psi) / (1 + psi) * section.Iy / 0.3
    assert [class_of(section, N=-2000, My=My * share) for share in (1.01, 0.99)] == [3, 4]


def test_angles_tees_and_tension():
    assert [class_of(shaped("L", h=size, b=size, t=10), N=-1) for size in (114, 116)] == [3, 4]
    assert [class_of(shaped("L", h=size, b=60, t=10), N=-1) for size in (149, 151)] == [3, 4]
    tee = shaped("T", h=260, b=200, tw=10, tf=20)
    assert (class_of(tee, My=-10), class_of(tee, My=10)) == (1, 4)  # sagging leaves the stem in tension
    assert class_of(with_web(200), N=100) == 1


def test_a_point_of_zero_moment_is_checked_with_the_effective_area_alone():
    section = find_section("IPE 600")
    checks = check_section(section, S355, Code(), SectionForces.of(N=-300, My=[0, 600]))
    assert worst(checks, "section")[1] == pytest.approx(600 / (section.Wpl_y * 355e3))
    assert worst(checks, "section")[0] == pytest.approx(300 / (governing(checks, "section")["A"] * 355e3))


@pytest.mark.parametrize("kind", ["plastic", "linear", "fibres"])
def test_single_forces_reach_their_plastic_resistance(kind):
    limits = {"N": A * FY, "My": WPL_Y * FY, "Vz": 0.0036 * FV, "Vy": 0.008 * FV, "B": 0.02 * 0.01 * 0.38 * FY}
    limits |= {"Mx_secondary": 0.004 * 0.38 * FV, "Mz": WPL_Z * FY}
    for force, limit in limits.items():
        assert used(WELDED, kind, **{force: -0.4 * limit}) == pytest.approx(0.4, rel=0.025 if force == "Mz" else 1e-3)


def test_bending_with_high_shear_follows_equation_6_30():
    resistance = (WPL_Y - 0.36 * 0.0036**2 / (4 * 0.01)) * FY
    assert used(WELDED, My=resistance, Vz=0.8 * 0.0036 * FV) == pytest.approx(1)
    assert used(WELDED, My=WPL_Y * FY, Vz=0.5 * 0.0036 * FV) == pytest.approx(1)


def test_torsion_lowers_the_shear_resistance_by_equations_6_26_and_6_28():
    torque = 0.5 * FV * WELDED.It / 0.02
    assert used(WELDED, Vz=0.0036 * FV * math.sqrt(1 - 0.5 / 1.25), Mx_primary=torque) == pytest.approx(1)
    box = shaped("box", h=210, b=110, tw=10, tf=10)
    assert used(box, Vz=0.7 * 0.0038 * FV, Mx_primary=0.3 * 2 * 0.2 * 0.1 * 0.01 * FV) == pytest.approx(1)


def test_warping_shear_lowers_the_shear_resistance_of_a_channel_by_equation_6_27():
    channel = shaped("U", h=200, b=80, tw=8, tf=10)
    tau_w = used(channel, "elastic", Mx_secondary=5.0)
    assert used(channel, Vz=(1 - tau_w) * 0.18 * 0.008 * FV, Mx_secondary=5.0) == pytest.approx(1, rel=1e-6)


def test_equation_6_41_for_an_i_section():
    a, n = 0.0036 / A, 0.5
    My = 0.6 * WPL_Y * FY * (1 - n) / (1 - a / 2)
    Mz = 0.64 ** (1 / 2.5) * WPL_Z * FY * (1 - ((n - a) / (1 - a)) ** 2)
    assert used(WELDED, N=n * A * FY, My=My, Mz=Mz) == pytest.approx(1)
    assert used(WELDED, "linear", N=0.2 * A * FY, My=0.3 * WPL_Y * FY, Mz=0.4 * WPL_Z * FY) == pytest.approx(0.9)


def test_solid_and_round_sections():
    flat, tube = shaped("rectangle", h=100, b=20), find_section("CHS 139.7x5")
    assert used(flat, N=0.5 * 0.002 * FY, My=0.75 * 0.02 * 0.1**2 / 4 * FY) == pytest.approx(1)
    M = (1 - 0.4**1.7) * tube.Wpl_y * FY
    assert used(tube, N=-0.4 * tube.A * FY, My=0.6 * M, Mz=0.8 * M) == pytest.approx(1)
    assert used(find_section("RD 20"), N=50) == pytest.approx(50 / (math.pi * 1e-4 * FY))


def test_von_mises_from_all_forces():
    sigma = 100 / A + 50 * 0.2 / WELDED.Iy + 5 * 0.1 / WELDED.Iz + 2 * 0.1 * 0.19 / WELDED.Iw
    tau = 1.5 * 0.02 / WELDED.It
    found = used(WELDED, "elastic", N=-100, My=50, Mz=5, B=-2, Mx_primary=1.5)
    assert found == pytest.approx(math.sqrt(sigma**2 + 3 * tau**2) / FY, rel=1e-6)
    assert used(WELDED, "elastic", Vz=300) == pytest.approx(300 * WPL_Y / 2 / (WELDED.Iy * 0.01) / FV, rel=0.02)


def test_a_general_outline_is_checked_elastically_and_on_the_safe_side():
    outline = make_section("outline", make_shape("outline", points=[(0, 0), (0.03, 0), (0.03, 0.1), (0, 0.1)]))
    flat, forces = shaped("rectangle", h=100, b=30), {"N": -50, "My": 3, "Mz": 1}
    assert used(outline, **forces) == pytest.approx(used(flat, "elastic", **forces))
    assert used(outline, Vz=100) == pytest.approx(1.5 * 100 / 0.003 / FV, rel=1e-3)
    assert used(outline, Mx_primary=1) >= 0.99 * used(flat, "elastic", Mx_primary=1)


def test_a_girder_of_class_4_in_bending():
    """Table 4.1 of EN 1993-1-5 for psi = -1, worked by hand."""
    section = shaped("I", h=1540, b=300, tw=8, tf=20)
    slenderness = 1500 / 8 / (28.4 * math.sqrt(23.9))
    effective = (slenderness - 0.11) / slenderness**2 * 0.75
    gap = 0.75 - effective
    lost, at = gap * 0.008, 0.6 * effective + gap / 2
    shift = lost * at / (section.A - lost)
    inertia = section.Iy - lost * (at**2 + gap**2 / 12) - (section.A - lost) * shift**2
    assert used(section, My=1000) == pytest.approx(1000 * (0.77 + shift) / inertia / FY, rel=1e-3)


def test_the_shift_of_the_centroid_bends_a_slender_channel():
    section = shaped("U", h=420, b=80, tw=6, tf=10)
    slenderness = 400 / 6 / (28.4 * 2)
    lost = (1 - (slenderness - 0.22) / slenderness**2) * 0.4 * 0.006
    from_web = 2 * 0.074 * 0.01 * 0.04 / section.A
    found = governing(check_section(section, S235, Code(), SectionForces.of(N=-100)), "section")
    assert [found["A"], found["e_Nz"]] == pytest.approx([section.A - lost, lost * from_web / (section.A - lost)])
    assert found["utilisation"] > 1.2 * 100 / (found["A"] * FY)


def test_shear_buckling_with_bending_follows_equation_7_1():
    section = shaped("I", h=1040, b=300, tw=10, tf=20)
    V_bw, M_f = 0.83 / (100 / 86.4) * 0.01 * FV, 0.006 * 1.02 * FY
    M_pl = M_f + 0.0025 * FY
    expected = 0.9 + (1 - M_f / M_pl) * 0.6**2
    assert used(section, name="shear_buckling", Vz=0.8 * V_bw, My=0.9 * M_pl) == pytest.approx(expected)
    assert used(section, name="shear_buckling", Vz=0.8 * V_bw, My=0.99 * M_f) == pytest.approx(0.8)


def test_a_stability_proof_takes_gamma_m1():
    forces = SectionForces.of(N=-A * FY)
    found = [check_section(WELDED, S235, Code(annex="DE"), forces, stability_proof=proof) for proof in (False, True)]
    assert [worst(checks)[0] for checks in found] == pytest.approx([1, 1.1])


def test_thick_plates_are_weaker():
    assert used(shaped("rectangle", h=100, b=50), N=0.005 * 215e3) == pytest.approx(1)


@pytest.mark.parametrize("kind", ["plastic", "elastic"])
def test_a_given_stiffness_adds_no_strength(kind):
    stiff = make_section("stiff", WELDED.shape, A=1.0, Iy=1.0)
    assert used(stiff, kind, N=500, My=200) == pytest.approx(used(WELDED, kind, N=500, My=200))


@pytest.mark.parametrize("kind", ["plastic", "linear", "elastic", "fibres"])
@pytest.mark.parametrize("force", ["N", "Vz", "Mx_primary", "My", "B"])
def test_a_force_that_is_no_number_fails(kind, force):
    assert used(WELDED, kind, **{force: np.nan}) == np.inf


def test_timber_sections():
    section, W_y, W_z = shaped("rectangle", h=200, b=100), 0.1 * 0.2**2 / 6, 0.2 * 0.1**2 / 6

    def timber(material=C24, annex="EN", **forces):
        return worst(check_section(section, material, Code(annex=annex), SectionForces.of(**forces), k_mod=0.8))[0]

    design = 0.8 / 1.3 * 1e3
    bending = (5 / W_y + 0.7 / W_z) / (24 * design)
    assert timber(N=40, My=5, Mz=1) == pytest.approx(40 / 0.02 / (14.5 * design) + bending)
    assert timber(N=-100, My=5, Mz=1) == pytest.approx((100 / 0.02 / (21 * design)) ** 2 + bending)
    assert timber(Vz=10) == pytest.approx(1.5 * 10 / (0.67 * 0.02) / (4 * design))
    assert timber(annex="DE", Vz=10) == pytest.approx(1.5 * 10 / 0.02 / (2 * design))
    assert timber(GL24H, My=5) == pytest.approx(5 / W_y / (24e3 * 0.8 / 1.25))
    # Saint-Venant: W_t = 0.246 h b² for sides of 2 to 1.
    assert timber(Mx_primary=1) == pytest.approx(1 / (0.246 * 0.002) / (1.1 * 4 * design), rel=2e-3)


Z_PURLIN = [(-60, 0), (2, 0), (2, 198), (62, 198), (62, 200), (0, 200), (0, 2), (-60, 2)]


@pytest.mark.parametrize(
    ("section", "material", "reason"),
    [
        (WELDED, Material("concrete", "other"), "neither steel nor timber"),
        (WELDED, Material("steel"), "no yield strength"),
        (WELDED, C24, "solid rectangles"),
        (shaped("rectangle", h=200, b=100), Material("oak", "timber"), "no grade"),
        (make_section("bare", None, A=1, Iy=1, Iz=1, It=1), S235, "no shape"),
        (shaped("CHS", d=500, t=5), S235, "EN 1993-1-6"),
        (shaped("round", d=200), S235, "150 mm"),
        (shaped("round", d=20), steel(1570), "S700"),
        (shaped("U", h=150, b=50, tw=2, tf=2), S235, "EN 1993-1-3"),
        (shaped("T", h=400, b=100, tw=5, tf=10), S235, "buckle in shear"),
        (shaped("I", h=2000, b=600, tw=5, tf=50), S355, "flange may buckle"),
        (make_section("Z", make_shape("outline", points=np.array(Z_PURLIN) / 1e3)), S235, "slender walls"),
    ],
)
def test_what_no_rule_covers_is_not_checked(section, material, reason):
    assert reason in reason_not_checked(section, material)
    with pytest.raises(ValueError, match=reason):
        check_section(section, material, Code(), SectionForces.of(N=1), k_mod=0.8)
