"""Buckling curves, moment diagrams and the rules for members, against the code's tables and closed forms."""

import math

import numpy as np
import pytest
from clause_inputs import C24, GL24H, PARABOLA, S235, S355, TRIANGLE, X, actions, governing, linear, shaped, worst

from stability_wb.solver.codes import check_general, check_member, reason_no_general_method
from stability_wb.solver.codes.en1993_1_1_2005.curves import buckling_curve
from stability_wb.solver.codes.en1993_1_1_2005.moment_diagrams import correction_factor, equivalent_moment_factor
from stability_wb.solver.model.materials import find_grade
from stability_wb.solver.model.settings import Code
from stability_wb.solver.sections import find_section

IPE = find_section("IPE 300")


@pytest.mark.parametrize(
    ("section", "usual", "in_S460"),
    [
        (IPE, "a b", "a0 a0"),
        (find_section("HEB 360"), "b c", "a a"),
        (find_section("HEM 340"), "a b", "a0 a0"),
        (shaped("I", h=600, b=300, tw=25, tf=45, r=27), "b c", "a a"),
        (find_section("HD 400x900"), "d d", "c c"),
        (shaped("I", h=400, b=200, tw=10, tf=40), "b c", "b c"),
        (shaped("I", h=400, b=200, tw=10, tf=41), "c d", "c d"),
        (find_section("SHS 100x5"), "a a", "a0 a0"),
        (find_section("CFCHS 139.7x5"), "c c", "c c"),
        (shaped("box", h=600, b=600, tw=15, tf=15), "b b", "b b"),
        *((find_section(name), "c c", "c c") for name in ("UPE 200", "1/2 IPE 300", "RD 20", "FL 100x10")),
        (find_section("L 100x10"), "b b", "b b"),
    ],
)
def test_table_6_2(section, usual, in_S460):
    for material, curves in ((S355, usual), (find_grade("S460"), in_S460)):
        assert [buckling_curve(section, material, axis) for axis in "yz"] == curves.split()


@pytest.mark.parametrize(
    ("diagram", "C_m"),
    [
        *((linear(psi), max(0.6 + 0.4 * psi, 0.4)) for psi in (1, 0.3, 0, -0.4, -1)),
        (PARABOLA, 0.95),
        (TRIANGLE, 0.90),
        (0.5 + 0.5 * TRIANGLE, 0.95),
        (1 - 0.4 * PARABOLA, 0.2 + 0.8 * 0.6),
        (1 - 1.5 * PARABOLA, 0.1 + 0.8 * 0.5),
        (1 - 1.9 * TRIANGLE, 0.8 * 0.9),
        (linear(-0.2) - PARABOLA, 0.1 * 1.2 + 0.8 * 0.6),
        (linear(-0.5) - TRIANGLE, 0.2 * 0.5 + 0.8 * 0.75),
        (linear(-0.25) - 2.375 * TRIANGLE, 0.9 + 0.1 * -0.5 * (1 - 0.5)),
        (np.zeros(9), 1),
    ],
)
def test_table_b_3(diagram, C_m):
    assert equivalent_moment_factor(np.array([diagram, -7 * diagram[::-1]])) == pytest.approx([C_m, C_m])


@pytest.mark.parametrize(
    ("diagram", "k_c"),
    [
        *((linear(psi), 1 / (1.33 - 0.33 * psi)) for psi in (1, 0, -1)),
        (PARABOLA, 0.94),
        (1 - 1.5 * PARABOLA, 0.90),
        (X - PARABOLA, 0.91),
        (TRIANGLE, 0.86),
        (1 - 2 * TRIANGLE, 0.77),
        (X - 4 / 3 * TRIANGLE, 0.82),
    ],
)
def test_table_6_6(diagram, k_c):
    assert correction_factor(np.array([diagram, -7 * diagram[::-1]])) == pytest.approx([k_c, k_c], abs=1e-6)


def test_k_c_off_the_table_is_safe():
    """k_c stands for 1/sqrt(C1). Here C1 is that of a narrow beam between forks, by Rayleigh-Ritz."""
    x = (np.arange(400) + 0.5) / 400
    moments = np.random.default_rng(1).normal(size=(300, 4)) @ [x, 1 - x, 4 * x * (1 - x), 1 - np.abs(2 * x - 1)]
    nine = np.array([np.interp(X, x, moment) for moment in moments])
    waves = np.arange(1, 9)[:, None]
    twists = np.sin(waves * math.pi * x) / waves
    work = np.einsum("ix,rx,jx->rij", twists, (moments / np.abs(moments).max(axis=1)[:, None]) ** 2, twists) / 200
    assert (correction_factor(nine) >= 0.97 * np.linalg.eigvalsh(work)[:, -1] ** 0.25).all()


def test_a_slender_member_approaches_its_critical_load_from_below():
    for ltb in ("rolled", "general", "flange"):
        checks = check_member(IPE, S355, Code(ltb=ltb), actions(My=1, M_cr=1))
        assert 1 <= worst(checks)[0] < 1.03
    assert 1 < worst(check_member(IPE, S355, Code(), actions(1, N_cr_z=1)))[0] < 1.01


def test_torsional_buckling_takes_the_place_of_buckling_about_z():
    flexural, torsional = (
        check_member(IPE, S235, Code(), actions(200, 40, 3, M_cr=300, **critical))
        for critical in ({"N_cr_z": 800, "N_cr_T": 1e5}, {"N_cr_z": 1e5, "N_cr_T": 800})
    )
    assert worst(torsional, "buckling_torsional") == pytest.approx(worst(flexural, "buckling_z"))
    assert worst(torsional, "interaction_z") == pytest.approx(worst(flexural, "interaction_z"))


def test_ends_that_sway_or_give_way_get_no_relief_from_the_diagram():
    given = {"N_cr_y": 2000, "M_cr": 150, "diagram_y": linear(0), "diagram_lt": linear(0)}

    def factors(**ends):
        checks = check_member(IPE, S235, Code(), actions(100, 50, **given, **ends))
        found = governing(checks, "interaction_z")
        return [found["C_my"], found["C_mLT"], governing(checks, "ltb")["k_c"]]

    assert factors() == pytest.approx([0.6, 0.6, 1 / 1.33])
    assert factors(sway_y=True) == pytest.approx([0.9, 0.6, 1 / 1.33])
    assert factors(loose_y=True, loose_z=True) == pytest.approx([1, 1, 1])


def test_annex_b_in_class_3():
    section = find_section("HEA 300")
    N_Rk = section.A * 355e3
    checks = check_member(section, S355, Code(), actions(800, 100, 20, N_cr_y=4 * N_Rk, N_cr_z=N_Rk, M_cr=1e9))
    n_y, n_z = 800 / (0.8842 * N_Rk), 800 / (0.5399 * N_Rk)
    m_y, m_z = 100 / (section.Wel_y * 355e3), 20 / (section.Wel_z * 355e3)
    k_yy, k_zz, k_zy = 1 + 0.6 * 0.5 * n_y, 1 + 0.6 * n_z, 1 - 0.05 * n_z / 0.75
    assert worst(checks, "interaction_y") == pytest.approx(n_y + k_yy * m_y + k_zz * m_z, rel=1e-4)
    assert worst(checks, "interaction_z") == pytest.approx(n_z + k_zy * m_y + k_zz * m_z, rel=1e-4)


def test_closed_sections_twist_only_if_they_are_narrow_and_slender():
    def found(name, slenderness):
        section = find_section(name)
        given = actions(100, 10, N_cr_z=500, M_cr=section.Wpl_y * 235e3 / slenderness**2)
        values = governing(check_member(section, S235, Code(), given), "interaction_z")
        return values["chi_LT_y"], "twisting" in values["rule"]

    assert found("SHS 100x5", 0.5) == found("CHS 139.7x5", 0.5) == found("RHS 200x100x8", 0.39) == (1, False)
    assert found("RHS 200x100x8", 0.5) == (pytest.approx(0.7793, abs=1e-4), True)


@pytest.mark.parametrize(("slenderness", "chi"), [(0.45, 1), (1.0, 1.1 * 0.5399)])
def test_the_compression_flange_as_a_strut(slenderness, chi):
    section = shaped("I", h=600, b=200, tw=10, tf=12)
    radius = math.sqrt((12 * 200**3 + 96 * 10**3) / 12 / (2400 + 960)) / 1e3
    given = actions(My=100, M_cr=1e4, length_lt=slenderness * radius * 93.9)
    assert governing(check_member(section, S235, Code(ltb="flange"), given), "ltb")["chi"] == pytest.approx(chi, 2e-3)


@pytest.mark.parametrize("name", ["UPE 200", "1/2 HEB 200", "L 100x12"])
def test_a_section_outside_annex_b_is_on_the_safe_side_of_second_order_theory(name):
    """A pinned strut with the bow that gives its buckling curve, under a uniform moment and with linear interaction."""
    section, rng = find_section(name), np.random.default_rng(2)
    slenderness, n, m = rng.uniform(0.2, 2.5, 3000), rng.uniform(0, 1, 3000), rng.uniform(0, 1, 3000)
    N_Rk = section.A * 235e3
    given = actions(n * N_Rk, 0, m * section.Wel_z * 235e3, N_cr_z=N_Rk / slenderness**2)
    checks = check_member(section, S235, Code(), given)
    passes = worst(checks) <= 1
    v = {key: value[passes] for key, value in checks[-1].values.items()}
    n, nearness = n[passes], (n * slenderness**2)[passes]
    bow = checks[0].values["alpha"][0] * (slenderness[passes] - 0.2) * n
    assert passes.sum() > 300
    assert (n + bow / (1 - nearness) + v["m_z"] / np.cos(math.pi / 2 * np.sqrt(nearness))).max() < 1.04


def test_the_general_method_is_a_column_or_a_beam_at_its_extremes():
    def general(code, compression, bending):
        return check_general(IPE, S235, code, 2.0, 2.0, compression, bending).utilisation[0]

    assert general(Code(), True, False) == pytest.approx(0.5 / 0.5970, rel=1e-4)
    assert general(Code(ltb="general"), False, True) == pytest.approx(0.5 / 0.6656, rel=1e-4)
    assert general(Code(), True, True) == general(Code(), True, False)
    assert general(Code(annex="DE"), False, True) == pytest.approx(0.55 / 0.6656, rel=1e-4)
    assert check_general(IPE, S235, Code(), np.inf, np.inf, False, False).utilisation == [0]


def test_the_general_method_has_limits():
    assert reason_no_general_method(IPE, S235, Code(annex="DE")) is None
    assert "I-sections only" in reason_no_general_method(find_section("SHS 100x5"), S235, Code(annex="DE"))
    assert "symmetric" in reason_no_general_method(find_section("L 100x10"), S235, Code())
    assert "steel only" in reason_no_general_method(find_section("FL 100x10"), C24, Code())


def test_a_glulam_beam_column():
    """(6.23) and (6.35) at slendernesses of 1. The design stiffness behind the critical forces cancels out."""
    section, f_d = shaped("rectangle", h=400, b=120), 24e3 * 0.9 / 1.25
    N_cr = section.A * 24e3 * 11500 / 9600 / 1.25
    M_cr = section.Wel_y * 24e3 * math.sqrt(11500 * 650 / (9600 * 540)) / 1.25
    given = actions(0.3 * section.A * f_d, 0.6 * section.Wel_y * f_d, N_cr_y=N_cr, N_cr_z=N_cr, M_cr=M_cr)
    checks = check_member(section, GL24H, Code(), given, k_mod=0.9, stiffness=0.8)
    k_c = 1 / (1.035 + math.sqrt(1.035**2 - 1))
    assert worst(checks, "buckling_y") == pytest.approx(0.3 / k_c + 0.6)
    assert worst(checks, "ltb") == pytest.approx(0.3 / k_c + (0.6 / 0.81) ** 2)


def glulam(n, m_y, m_z, lambda_y, lambda_z, lambda_m):
    """The checks of a GL24h member with these stress ratios and slendernesses."""
    section, f_d = shaped("rectangle", h=400, b=120), 24e3 * 0.9 / 1.25
    squash = section.A * 24e3 * 11500 / 9600
    M_cr = section.Wel_y * 24e3 * math.sqrt(11500 * 650 / (9600 * 540)) / lambda_m**2
    forces = n * section.A * f_d, m_y * section.Wel_y * f_d, m_z * section.Wel_z * f_d
    given = actions(*forces, N_cr_y=squash / lambda_y**2, N_cr_z=squash / lambda_z**2, M_cr=M_cr)
    return check_member(section, GL24H, Code(), given, k_mod=0.9)


def test_timber_that_is_slender_about_one_axis_needs_both_equations():
    """EN 1995-1-1, 6.3.2(2) and (3)."""
    assert worst(glulam(0.4, 0.7, 0, 0.25, 0.7, 0.3), "buckling_y") == pytest.approx(0.4 + 0.7)
    assert [check.name for check in glulam(0.4, 0.7, 0, 0.25, 0.29, 0.3)] == ["ltb"]


def test_timber_that_tips_under_both_moments_needs_both_equations():
    """DIN EN 1995-1-1/NA, (NA.60) and (NA.61)."""
    k_c = 1 / (1.035 + math.sqrt(1.035**2 - 1))
    assert worst(glulam(0.3, 0.5, 0.1, 1, 0.3, 1), "ltb") == pytest.approx(0.3 / k_c + 0.5 / 0.81 + 0.1**2)
    assert worst(glulam(0.3, 0.2, 0.5, 0.3, 1, 1), "ltb") == pytest.approx(0.3 / k_c + (0.2 / 0.81) ** 2 + 0.5)
