"""Published examples, clause by clause. The numbers in the names are those of docs/clauses.md.

Books round chi to two digits before they go on, so 1.5 % is allowed.
"""

import math

import numpy as np
import pytest
from clause_inputs import C24, PARABOLA, S235, S275, S355, actions, governing, linear, shaped, steel

from stability_wb.solver.codes import SectionForces, check_member, check_section
from stability_wb.solver.codes.en1993_1_1_2005.curves import ALPHA, modified_reduction, reduction
from stability_wb.solver.codes.en1993_1_5_2006 import effective_width, shear
from stability_wb.solver.model.settings import Code
from stability_wb.solver.sections import find_section


def close(published):
    return pytest.approx(published, rel=0.015, abs=0.006)


def euler(section, length_y, length_z, E=210e6):
    return {
        "N_cr_y": math.pi**2 * E * section.Iy / length_y**2,
        "N_cr_z": math.pi**2 * E * section.Iz / length_z**2,
    }


def picked(values, keys):
    return [values[key] for key in keys.split()]


@pytest.mark.parametrize(
    ("curve", "published"),
    [
        ("a", [0.9775, 0.9243, 0.7957, 0.6656, 0.3724, 0.2229, 0.1036]),
        ("b", [0.9641, 0.8842, 0.7245, 0.5970, 0.3422, 0.2095, 0.0994]),
        ("c", [0.9491, 0.8430, 0.6622, 0.5399, 0.3145, 0.1962, 0.0951]),
        ("d", [0.9235, 0.7793, 0.5797, 0.4671, 0.2766, 0.1766, 0.0882]),
    ],
)
def test_13_buckling_curves_of_esdep(curve, published):
    assert reduction([0.3, 0.5, 0.8, 1, 1.5, 2, 3], ALPHA[curve])[1] == pytest.approx(published, abs=6e-5)


def test_14_column_of_the_jrc_workshop():
    section = find_section("HEB 340")
    checks = check_member(section, S355, Code(), actions(3326, **euler(section, 4.335, 4.335)))
    about_z = governing(checks, "buckling_z")
    assert picked(about_z, "class c_t lambda alpha chi resistance") == close([1, 20.25, 0.75, 0.49, 0.69, 4186.2])
    assert governing(checks, "buckling_y")["lambda"] == close(0.39)
    stub = governing(check_section(section, S355, Code(), SectionForces.of(N=-3326)), "section")
    assert stub["resistance"] == pytest.approx(6067, rel=1e-3)


def test_17_bending_with_compression_of_the_designers_guide():
    checks = check_section(find_section("UB 457x191x98"), steel(265), Code(), SectionForces.of(N=-1400, My=400))
    assert picked(governing(checks, "section"), "class N_Rd M_y_Rd M_N_y_Rd") == close([2, 3312.5, 590.95, 425.3])


def test_18_general_case_of_the_designers_guide():
    checks = check_member(find_section("UB 762x267x173"), S275, Code(ltb="general"), actions(My=1362, M_cr=4311))
    assert picked(governing(checks, "ltb"), "alpha_LT chi") == close([0.34, 0.82])


def test_19_rolled_beam_of_sci_p364():
    checks = check_member(find_section("UB 457x191x67"), S275, Code(), actions(My=260, M_cr=355.7))
    found = governing(checks, "ltb")
    assert picked(found, "alpha_LT lambda_LT chi_LT") == close([0.49, 1.07, 0.60])
    f, chi = modified_reduction(found["chi_LT"], found["lambda_LT"], 2.65**-0.5)
    assert [f, chi, chi * found["W"] * 275e3] == close([0.83, 0.72, 291])


def test_20_beam_column_of_eccs_119():
    section, diagram = find_section("IPE 500"), 299 * PARABOLA - 100
    given = actions(
        500, 199, 25, **euler(section, 3.75, 3.75), M_cr=1.194 * 895, diagram_y=diagram, diagram_z=linear(0)
    )
    checks = check_member(section, S235, Code(ltb="general"), given)
    assert picked(governing(checks, "buckling_z"), "N_cr lambda chi") == close([3157, 0.927, 0.644])
    assert picked(governing(checks, "ltb"), "lambda_LT chi") == close([0.695, 0.787])
    factors = picked(governing(checks, "interaction_y"), "C_my C_mz k_yy k_yz")
    assert factors == pytest.approx([0.925, 0.6, 0.924, 0.489], abs=1e-3)


def test_21_german_annex_of_schneider():
    section = find_section("HEA 200")
    half_span = 1 - np.linspace(1, 0, 9) ** 2
    given = actions(300, 32, **euler(section, 8, 4), M_cr=220.9, diagram_y=PARABOLA, diagram_lt=half_span)
    checks = check_member(section, S235, Code(annex="DE"), given)
    assert picked(governing(checks, "ltb"), "lambda_LT chi_LT") == close([0.676, 0.88])
    found = governing(checks, "interaction_z")
    keys = "lambda_y chi_y lambda_z chi_z C_my C_mLT k_yy k_zy"
    assert picked(found, keys) == close([1.029, 0.58, 0.855, 0.63, 0.95, 0.80, 1.292, 0.936])
    m_y = found["m_y"] * found["chi_LT_y"] / 0.88  # the book does without f
    assert [found["n_y"] + found["k_yy"] * m_y, found["n_z"] + found["k_zy"] * m_y] == close([0.96, 0.79])


def critical_moment_for(section, material, chi_LT, diagram):
    """The books give the reduction and not M_cr."""
    M_cr = np.geomspace(10, 1e5, 4000)
    (check,) = check_member(section, material, Code(), actions(My=1, M_cr=M_cr, diagram_lt=diagram))
    return np.interp(chi_LT - 1e-9, check.values["chi"], M_cr)


@pytest.mark.parametrize(
    ("name", "fy", "lengths", "forces", "psi", "chi_LT", "factors", "ratios"),
    [
        ("UC 203x203x46", 275, (5, 5), (590, 30, 1), (0, 0), 0.94, (0.73, 0.75, 0.78, 1.25), (0.64, 0.98)),
        ("UB 457x152x82", 345, (4, 4), (800, 60, 15), (0, 0), 0.829, (0.61, 0.70, 0.81, 1.16), (0.42, 0.97)),
        ("UC 305x305x240", 275, (2.94, 4.2), (3440, 420, 110), (-1, 0), 1, (None, None, 0.79, 0.78), (0.66, 0.97)),
        ("SHS 150x6.3", 355, (3.5, 3.5), (600, 20, 5), (0, 0), None, (0.81, 0.49, 0.49, 0.81), (0.86, 0.79)),
        ("SHS 150x5", 355, (3.6, 1.8), (525, 10.1, 0), (0.5, 0.5), None, (1.11, None, 0.67, None), (0.85, 0.67)),
    ],
    ids=["22 SCI P364", "23 NSC", "24 Designers' Guide", "25 SCI P374", "26 SCI P374"],
)
def test_annex_b(name, fy, lengths, forces, psi, chi_LT, factors, ratios):
    section, (about_y, about_z) = find_section(name), map(linear, psi)
    M_cr = critical_moment_for(section, steel(fy), chi_LT, about_y) if chi_LT else 1e4
    diagrams = {"diagram_y": about_y, "diagram_z": about_z, "diagram_lt": about_y}
    checks = check_member(
        section, steel(fy), Code(), actions(*forces, **euler(section, *lengths), M_cr=M_cr, **diagrams)
    )
    y, z = governing(checks, "interaction_y"), governing(checks, "interaction_z")
    assert [y["utilisation"], z["utilisation"]] == close(list(ratios))
    for found, published in zip(picked(y | z, "k_yy k_yz k_zy k_zz"), factors):
        assert published is None or found == close(published)


@pytest.mark.parametrize(
    ("name", "fy", "forces", "published"),
    [
        ("UC 203x203x46", 275, (590, 30, 1), {"M_N_y_Rd": 97.9, "M_N_z_Rd": 61.6, "6.41": 0.09}),
        ("UC 305x305x240", 275, (3440, 420, 110), {"6.41": 0.33}),
        ("SHS 150x6.3", 355, (600, 20, 5), {"M_N_y_Rd": 47, "alpha": 2.21, "6.41": 0.16}),
        ("SHS 150x5", 355, (525, 10.1, 0), {"M_N_y_Rd": 35}),
    ],
)
def test_sections_of_22_to_26(name, fy, forces, published):
    N, My, Mz = forces
    checks = check_section(find_section(name), steel(fy), Code(), SectionForces.of(N=-N, My=My, Mz=Mz))
    v = {key: value[0] for check in checks if "plastic" in check.rule for key, value in check.values.items()}
    v["6.41"] = v["m_y"] ** v["alpha"] + v["m_z"] ** v["beta"]
    assert {key: v[key] for key in published} == pytest.approx(published, rel=0.03, abs=0.01)


@pytest.mark.parametrize(("material", "area"), [(S275, 90.7e-4), (S355, 86.9e-4)])
def test_27_effective_area_of_sci_p363(material, area):
    section = shaped("I", h=598.6, b=177.9, tw=10, tf=12.8, r=12.7)
    found = governing(check_section(section, material, Code(), SectionForces.of(N=-2000)), "section")
    assert (found["class"], found["A"]) == (4, pytest.approx(area, rel=0.005))


def test_28_panel_of_jrc_22898():
    k_sigma = effective_width.internal_buckling_factor(0.406)
    slenderness = effective_width.plate_slenderness(492 / 8, 1, k_sigma)
    rho = effective_width.internal_reduction(slenderness, 0.406)
    assert [k_sigma, slenderness, rho] == pytest.approx([5.632, 0.912, 0.871], abs=1e-3)


def test_29_shear_buckling_of_sci_ad_368_and_the_jrc_bridge():
    checks = check_section(find_section("UB 406x140x39"), S355, Code(), SectionForces.of(Vz=100))
    assert picked(governing(checks, "shear_buckling"), "lambda_w chi resistance") == close([0.85, 0.976, 488])
    assert shear.shear_buckling_factor(2.72, 8) == pytest.approx(5.802, abs=1e-3)


def test_30_timber_column_of_buildsoft():
    section = shaped("rectangle", h=221, b=70)
    checks = check_member(section, C24, Code(), actions(10, **euler(section, 3, 3, C24.E)), k_mod=0.8)
    assert picked(governing(checks, "buckling_y"), "lambda_rel chi") == close([0.80, 0.826])
    assert picked(governing(checks, "buckling_z"), "lambda_rel chi") == pytest.approx([2.52, 0.145], rel=0.01)


def test_30_timber_beam_of_benoit():
    section = shaped("rectangle", h=200, b=50)
    # The book's (6.32) takes It = b³ h / 3.
    M_cr = math.pi / (0.9 * 5 + 0.4) * math.sqrt(C24.E * section.Iz * C24.G * 0.05**3 * 0.2 / 3)
    checks = check_member(section, C24, Code(), actions(My=1, M_cr=M_cr), k_mod=0.8)
    assert picked(governing(checks, "ltb"), "lambda_rel_m chi") == close([1.277, 0.602])
