"""Expected values are worked here from the formulas of EN 1993-1-5, or come from the publications named."""

import math

import numpy as np
import pytest
from plate_theory import checks_of, euler, solved

from stability_wb.solver import build_model, codes, run
from stability_wb.solver.codes.en1993_1_1_2005.effective_section import effective_section
from stability_wb.solver.codes.en1993_1_1_2005.steel_section import steel_section
from stability_wb.solver.codes.en1993_1_5_2006.panel_parts import Critical, Strength
from stability_wb.solver.codes.en1993_1_5_2006.panel_reduced_stress import check_reduced_stress
from stability_wb.solver.codes.explanation import printed_formulas
from stability_wb.solver.model import find_grade
from stability_wb.solver.model.panels import Plate, Stresses
from stability_wb.solver.sections import make_section, make_shape

FY = 355e3
WIDTHS = {"method": "effective_width"}


def chi(slenderness, alpha):
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return 1 / (phi + math.sqrt(phi**2 - slenderness**2))


def evaluated(formula, values):
    python = formula.replace("√3", "√(3)").translate({ord("√"): "sqrt", ord("²"): "**2", ord("·"): "*", ord("−"): "-"})
    return eval(python.format(**{key: f"({value!r})" for key, value in values.items()}), {"sqrt": math.sqrt})


def winter(slenderness):
    return (slenderness - 0.22) / slenderness**2


@pytest.mark.parametrize(("grade", "area"), [("S275", 90.7), ("S355", 86.9)])
def test_effective_area_of_sci_p363(grade, area):
    """UB 610x178x82, page B-66. Its web as a panel loses what the section does."""
    section = make_section("UB", make_shape("I", h=0.5986, b=0.1779, tw=0.01, tf=0.0128, r=0.0127))
    assert pytest.approx(area, rel=6e-3) == 1e4 * effective_section(steel_section(section, find_grade(grade))).A
    web = checks_of(solved(a=5, b=0.5476, sigma_x=1e5, material=grade, **WIDTHS))["effective_width"]
    assert 104 - (54.76 - 1e4 * web["A_eff"]) == pytest.approx(area, rel=2e-3)


def test_subpanel_of_jrc_eur_22898():
    """Chapter 17, page 200."""
    values = checks_of(solved(a=3, b=0.492, t=0.008, sigma_x=[1e5, 40.6e3], material="S235", **WIDTHS))[
        "effective_width"
    ]
    assert [values[key] for key in ("k_sigma", "lambda_p", "rho_p")] == pytest.approx([5.632, 0.912, 0.871], abs=1e-3)


def test_shear_resistance_of_sci_ad_368():
    values = checks_of(solved(a=20, b=0.3808, t=0.0064, tau=1e5, **WIDTHS))["shear_buckling"]
    assert [values[key] for key in ("lambda_w", "chi_w", "resistance")] == pytest.approx([0.85, 0.976, 488], rel=6e-3)


def test_critical_shear_of_the_jrc_bridge():
    values = checks_of(solved(a=8, b=2.72, t=0.018, tau=5e4, **WIDTHS))["shear_buckling"]
    assert (values["k_tau"], values["tau_cr"]) == pytest.approx((5.802, 48.22e3), rel=5e-4)


def test_slenderness_of_the_reduced_stress_method():
    """The test values of the library eurocodedesign."""
    plate, stresses = Plate(3, 1, 0.01, 210e6), Stresses(245e3, 245e3, 0, 41e3)
    values = check_reduced_stress(plate, stresses, Strength(FY, 1, 1), 3.660, Critical())[0].values
    assert (values["alpha_ult_k"], values["lambda_p"]) == pytest.approx((1.392, 0.617), abs=1e-3)


def test_both_methods_give_winters_curve_in_uniform_compression():
    expected = 1e5 / (winter(math.sqrt(FY / (4 * euler(1, 0.01)))) * FY)
    assert list(solved(a=3, sigma_x=1e5).compared.values()) == pytest.approx([expected] * 2, rel=1e-3)


@pytest.mark.parametrize("edges", [["hinged", "free"], ["free", "hinged"]])
def test_outstand(edges):
    slenderness = 20 / (28.4 * math.sqrt(235 / 355) * math.sqrt(0.43))
    rho = (slenderness - 0.188) / slenderness**2
    values = checks_of(solved(a=4, b=0.2, sigma_x=1e5, edges=edges, **WIDTHS))["effective_width"]
    assert values["A_eff"] == pytest.approx(rho * 0.002, rel=2e-3)
    assert values["sigma_eff"] == pytest.approx(1e5 / rho, rel=2e-3)


def test_effective_modulus_in_bending():
    slenderness = 200 / (28.4 * math.sqrt(235 / 355) * math.sqrt(23.88))
    rho = (slenderness - 0.11) / slenderness**2
    y = (np.arange(20000) + 0.5) / 10000
    kept = y[(y < 0.4 * rho) | (y > 1 - 0.6 * rho)]
    modulus = ((kept - kept.mean()) ** 2).sum() * 0.01 / 10000 / kept.mean()
    for sigma_x in ([2e5, -2e5], [-2e5, 2e5]):
        found = solved(a=4, b=2, sigma_x=sigma_x, **WIDTHS).utilisation
        assert found == pytest.approx(2e5 * 0.01 * 4 / 6 / modulus / FY, rel=1e-3)


@pytest.mark.parametrize("psi", [-1.2, -1.5])
def test_a_larger_tension_does_not_lower_the_slenderness(psi):
    """Under sigma_x alone, section 10 has the slenderness and the rho of 4.4(2)."""
    slenderness = math.sqrt(FY / (5.98 * (1 - psi) ** 2 * euler(1, 0.003)))
    rho = (slenderness - 0.055 * (3 + psi)) / slenderness**2
    for sigma_x in ([1e5, psi * 1e5], [psi * 1e5, 1e5]):
        assert solved(a=6, t=0.003, sigma_x=sigma_x).utilisation == pytest.approx(1e5 / (rho * FY), rel=3e-3)


def test_a_rigid_lip_makes_an_internal_plate():
    found = solved(a=3, t=0.028, sigma_x=1e5, edges=["hinged", "free"], stiffeners=[{"y": 1, "A": 1e-3, "I": 0.1}])
    assert found.utilisation == pytest.approx(1e5 / (winter(math.sqrt(FY / (4 * euler(1, 0.028)))) * FY), rel=3e-3)


def test_a_short_panel_lies_between_plate_and_column():
    plate, column = (1 / 0.4 + 0.4) ** 2 * euler(1, 0.01), euler(0.4, 0.01)
    xi, slenderness = plate / column - 1, math.sqrt(FY / plate)
    low = chi(slenderness, 0.21)
    reduced = (winter(slenderness) - low) * xi * (2 - xi) + low
    low = chi(math.sqrt(FY / column), 0.21)
    widths = (winter(math.sqrt(FY / (4 * euler(1, 0.01)))) - low) * xi * (2 - xi) + low
    assert solved(a=0.4, sigma_x=1e5).compared == pytest.approx(
        {"reduced_stress": 1e5 / (reduced * FY), "effective_width": 1e5 / (widths * FY)}, rel=1e-3
    )


def test_transverse_stress_is_longitudinal_stress_turned():
    assert solved(a=2.5, b=1, sigma_z=3e4).utilisation == pytest.approx(
        solved(a=1, b=2.5, sigma_x=3e4).utilisation, 1e-3
    )


def test_the_german_annex_in_biaxial_compression():
    slenderness = math.sqrt(FY / (2 * euler(1, 0.01)))
    phi = 0.5 * (1 + 0.34 * (slenderness - 0.8) + slenderness)
    rho_x, rho_z = winter(slenderness), 1 / (phi + math.sqrt(phi**2 - slenderness))
    x, z = (5e4 * 1.1 / (rho * FY) for rho in (rho_x, rho_z))
    found = solved({"annex": "DE"}, a=1, sigma_x=5e4, sigma_z=5e4).utilisation
    assert found == pytest.approx(math.sqrt(x**2 + z**2 - rho_x * rho_z * x * z), rel=1e-3)


@pytest.mark.parametrize("post", ["rigid", "non_rigid"])
def test_end_posts(post):
    slenderness = 0.76 * math.sqrt(FY / (9.34 * euler(1, 0.005)))
    reduction = 1.37 / (0.7 + slenderness) if post == "rigid" else 0.83 / slenderness
    found = solved(a=1, t=0.005, tau=5e4, end_post=post).compared
    assert list(found.values()) == pytest.approx([5e4 * math.sqrt(3) / (reduction * FY)] * 2, rel=2e-3)


def test_shear_interacts_beyond_half_its_resistance():
    assert "shear_interaction" not in checks_of(solved(a=2, sigma_x=[2e5, -2e5], tau=3e4, **WIDTHS))
    found = checks_of(solved(a=2, sigma_x=[2e5, -2e5], tau=1e5, **WIDTHS))
    eta_1, eta_3 = (found[name]["utilisation"] for name in ("effective_width", "shear_buckling"))
    assert found["shear_interaction"]["utilisation"] == pytest.approx(eta_1 + (2 * eta_3 - 1) ** 2)


def test_a_stocky_panel_yields_before_the_shear_curve_ends():
    assert solved(a=1, t=0.04, tau=2e5).utilisation == pytest.approx(2e5 * math.sqrt(3) / FY)


def test_a_stiffened_panel_against_annex_a():
    a, b, t, A, I = 2.0, 1.2, 0.01, 1e-3, 3e-6
    result = solved(a=a, b=b, sigma_x=1e5, stiffeners=[{"y": 0.6, "A": A, "I": I, "e": 0.04}], **WIDTHS)
    values = checks_of(result)["effective_width"]
    area = A + 0.6 * t
    column = math.pi**2 * 210e6 * I / (area * a**2)
    plate = column + 210e6 * t**3 * b * a**2 / (4 * math.pi**2 * 0.91 * area * 0.6**4)  # (A.4)
    assert values["sigma_cr_sl"] == pytest.approx(column, rel=0.02)
    assert plate < values["sigma_cr_p_sl"] < 1.15 * plate  # (A.4) leaves out the plate's twisting stiffness
    local = winter(60 / (28.4 * math.sqrt(235 / 355) * 2))
    beta = (A + local * 0.6 * t) / area
    xi = values["sigma_cr_p_sl"] / column - 1
    low = chi(math.sqrt(beta * FY / column), 0.49 + 0.09 * 0.04 / math.sqrt(I / area))
    rho = (winter(math.sqrt(beta * FY / values["sigma_cr_p_sl"])) - low) * xi * (2 - xi) + low
    effective = rho * beta * area + local * 0.6 * t
    assert result.utilisation == pytest.approx(1e5 * (A + b * t) / (effective * FY), rel=0.01)


def test_a_wide_deck_is_a_row_of_columns():
    """4.5.3, with subpanels that lose nothing and edge strips that are not reduced."""
    a, t, A, I, spacing = 3.0, 0.014, 2.5e-3, 2.2e-5, 0.3
    bars = [{"y": spacing * number, "A": A, "I": I, "e": 0.06} for number in range(1, 20)]
    area, edges = A + spacing * t, spacing * t
    low = chi(math.sqrt(FY * area * a**2 / (math.pi**2 * 210e6 * I)), 0.49 + 0.09 * 0.06 / math.sqrt(I / area))
    found = solved(a=a, b=6, t=t, sigma_x=1e5, stiffeners=bars, **WIDTHS)
    assert found.utilisation == pytest.approx(1e5 * (19 * area + edges) / ((low * 19 * area + edges) * FY), rel=0.01)


def test_a_stiffer_stiffener_does_not_hurt_and_ends_at_the_subpanel():
    found = [solved(a=2, sigma_x=1e5, stiffeners=[{"y": 0.5, "A": 1e-3, "I": I}]).compared for I in (3e-6, 3e-5, 1e-2)]
    for method in found[0]:
        assert found[0][method] >= found[1][method] >= found[2][method] * 0.999
    assert found[2]["reduced_stress"] == pytest.approx(solved(a=2, b=0.5, sigma_x=1e5).utilisation, rel=2e-3)


def test_a_limp_stiffener_gains_nothing():
    limp = solved(a=3, sigma_x=1e5, stiffeners=[{"y": 0.5, "A": 0, "I": 1e-10}])
    assert limp.compared == pytest.approx(solved(a=3, sigma_x=1e5).compared, rel=2e-3)


def test_a_limp_neighbour_does_not_make_a_stiffener_count():
    bars = [{"y": 0.5, "A": 0, "I": 1.5e-6}, {"y": 0.55, "A": 0, "I": 1e-10}]
    found = solved(a=3, sigma_x=1e5, stiffeners=bars, **WIDTHS)
    assert found.utilisation == pytest.approx(1e5 / (winter(math.sqrt(FY / (4 * euler(1, 0.01)))) * FY), rel=1e-3)


def test_a_slender_flat_fails_by_twisting():
    stocky, slender = (solved(a=2, sigma_x=5e4, stiffeners=[{"y": 0.5, "h": h, "t": 0.01}]) for h in (0.1, 0.12))
    assert stocky.checks[0].name == "reduced_stress"
    assert slender.utilisation == pytest.approx(12 / math.sqrt(210e6 / (5.3 * FY)))


@pytest.mark.parametrize("seed", range(16))
def test_printed_formulas_give_the_printed_values(seed):
    random = np.random.default_rng(seed)
    bars = [{"y": y, "h": 0.06, "t": 0.008} for y in random.permutation([0.2, 0.45, 0.7])[: seed % 3]]
    result = solved(
        {"annex": random.choice(["EN", "DE"])},
        a=random.uniform(0.3, 2),
        t=random.uniform(0.004, 0.012),
        sigma_x=list(random.uniform(-1e5, 3e5, 2)),
        tau=random.uniform(0, 1.5e5),
        stiffeners=bars,
        end_post=random.choice(["rigid", "non_rigid"]),
        **(WIDTHS if seed % 2 else {"sigma_z": random.uniform(-2e4, 5e4)}),
    )
    for check in result.checks:
        assert codes.explain(check.rule, check.values)[-1].formula
        for key, formula in printed_formulas(codes.RULES[check.rule], check.values)[0].items():
            assert evaluated(formula, check.values) == pytest.approx(check.values[key], rel=1e-6, abs=1e-9), key


def test_other_materials_get_factors_but_no_check():
    panel = {"a": 3, "b": 1, "t": 0.01, "sigma_x": 1e4, "material": "alu"}
    results = run(build_model({"materials": {"alu": {"E": "70 GPa"}}, "plates": {"P": panel}}))
    assert results.plates["P"].alpha_cr[0] == pytest.approx(4 * euler(1, 0.01) / 3 / 1e4, rel=1e-3)
    assert (results.verdict, results.plates["P"].utilisation) == ("incomplete", None)
