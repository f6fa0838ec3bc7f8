"""5.3, BB.2 and the web panel, against the code's tables and closed forms."""

import math

import numpy as np
import pytest
from clause_inputs import C24, PARABOLA, S235, S355, TRIANGLE, actions, governing, linear, shaped

from stability_wb.solver import codes
from stability_wb.solver.model.settings import Code
from stability_wb.solver.sections import find_section

IPE, HEB = find_section("IPE 400"), find_section("HEB 300")


@pytest.mark.parametrize(
    ("height", "columns", "inverse"), [(3, 1, 200), (4, 2, 230.94), (6.25, 1, 250), (9, 1, 300), (30, 10**9, 424.26)]
)
def test_sway(height, columns, inverse):
    assert 1 / codes.sway_angle(height, columns) == pytest.approx(inverse, rel=1e-4)


def test_timber_imperfections_and_k_mod():
    assert [codes.timber_sway_angle(height) for height in (3, 20)] == pytest.approx([0.005, 0.0025])
    assert codes.bow_ratio(shaped("rectangle", h=200, b=100), C24, Code(), "y", True) == 1 / 400
    assert [codes.k_mod("permanent", 1), codes.k_mod("short", 2), codes.k_mod("medium", 3)] == [0.6, 0.9, 0.65]


def test_bows_of_table_5_1():
    cases = [(IPE, "y"), (IPE, "z"), (HEB, "z")]
    found = [1 / codes.bow_ratio(s, S235, Code(), axis, plastic) for plastic in (False, True) for s, axis in cases]
    assert found == pytest.approx([300, 250, 200, 250, 200, 150])


def test_a_section_that_is_only_checked_elastically_keeps_the_elastic_bow():
    assert 1 / codes.bow_ratio(find_section("L 100x10"), S235, Code(), "z", True) == pytest.approx(250)
    assert 1 / codes.ltb_bow_ratio(find_section("HEA 300"), S355, Code(), True) == pytest.approx(400)


def test_the_smaller_german_bows_need_linear_interaction():
    def bow(plastic, **code):
        rule = codes.RULES[codes.bow_rule(S235, Code(**code), reduced=True)]
        return 1 / codes.bow_ratio(IPE, S235, Code(**code), "y", plastic, reduced=True), rule.confirmed

    assert bow(False, annex="DE", section_check="elastic") == (pytest.approx(550), False)
    assert bow(True, annex="DE", section_check="linear") == (pytest.approx(550 * IPE.Wel_y / IPE.Wpl_y), False)
    assert bow(True, annex="DE") == bow(True, section_check="linear") == (pytest.approx(250), True)


def test_bows_for_lateral_torsional_buckling():
    assert 1 / codes.ltb_bow_ratio(IPE, S235, Code(), True) == pytest.approx(400)
    german = 1 / codes.ltb_bow_ratio(IPE, S235, Code(annex="DE"), True, [0.6, 0.7, 1.3, 1.4, np.nan])
    assert german == pytest.approx([300, 150, 150, 300, 150])
    assert 1 / codes.ltb_bow_ratio(HEB, S235, Code(annex="DE"), False) == pytest.approx(250)


@pytest.mark.parametrize("annex", ["EN", "DE"])
@pytest.mark.parametrize("slenderness", [0.1, 0.4, 1.0, 2.0])
def test_the_eigenmode_imperfection_gives_the_buckling_curve(annex, slenderness):
    code, N_Rk, M_Rk = Code(annex=annex), HEB.A * 235e3, HEB.Wpl_z * 235e3
    N_cr = N_Rk / slenderness**2
    N = governing(codes.check_member(HEB, S235, code, actions(1, N_cr_z=N_cr)), "buckling_z")["resistance"]
    e0 = codes.eigenmode_amplitude(HEB, S235, code, "z", slenderness, N_Rk, M_Rk)
    assert (N / N_Rk + N * e0 / (1 - N / N_cr) / M_Rk) * codes.partial_factors(code)[1] == pytest.approx(1)


def test_the_bow_of_five_braced_members():
    assert codes.bracing_bow_ratio(5) == pytest.approx(math.sqrt(0.5 * (1 + 1 / 5)) / 500)


def test_the_shear_panel_of_a_beam():
    """By hand with the catalogue's Iz = 1318 cm4, It = 51.08 cm4 and Iw = 490 000 cm6."""
    required = codes.shear_panel_values(IPE, S235, 8.0)["S_req"]
    assert required == pytest.approx((15.87 + 41.37 + 17.07) * 70 / 0.16, rel=1e-3)


def test_table_bb_1():
    diagrams = np.array([-PARABOLA, 1 - 1.5 * PARABOLA, -TRIANGLE, linear(0), linear(-0.5), PARABOLA])
    basic = (IPE.Wpl_y * 235e3) ** 2 / (210e6 * IPE.Iz)
    free, held = (
        codes.rotational_bedding_values(IPE, S235, diagrams, top, top)["C_theta_req"] / basic for top in (False, True)
    )
    assert free / 0.35 == pytest.approx([4, 3.5, 2.8, 1.6, 1, 4])
    assert held == pytest.approx([0, 0.23, 0, 1, 0.7, 4])  # uplift compresses the flange that is free


def panel_resistance(column, **given):
    return codes.check_web_panel(column, IPE, S235, Code(), 100.0, **given).values["resistance"][0]


def test_a_web_panel_with_doubler_and_diagonal():
    f_v = 0.9 * 235e3 / math.sqrt(3)
    plain = 47.43e-4 * f_v  # the catalogue's shear area
    assert panel_resistance(HEB) == pytest.approx(plain, rel=1e-3)
    assert panel_resistance(HEB, doubler=0.008) == pytest.approx(plain + 0.208 * 0.008 * f_v, rel=1e-3)
    assert panel_resistance(HEB, doubler=0.03) == panel_resistance(HEB, doubler=0.011)
    strut = 0.002 * 235e3 * 281 / math.hypot(281, 386.5)
    assert panel_resistance(HEB, diagonal_area=0.002) == pytest.approx(plain + strut, rel=1e-3)


def test_a_slender_web_panel_buckles():
    k_tau = 4 + 5.34 * (960 / 386.5) ** 2
    chi = 0.83 / (0.76 * math.sqrt(235 / (k_tau * 190000 * (3.5 / 960) ** 2)))
    column = shaped("I", h=1000, b=300, tw=3.5, tf=20)
    assert panel_resistance(column) == pytest.approx(chi * 0.96 * 0.0035 * 235e3 / math.sqrt(3), rel=3e-3)


def test_a_tube_has_no_web_panel():
    assert not codes.has_web_panel(find_section("CHS 139.7x5"), IPE, S235)
    with pytest.raises(ValueError, match="no steel web panel"):
        panel_resistance(find_section("CHS 139.7x5"))
