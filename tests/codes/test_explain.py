"""Each printed formula, worked out with its printed numbers, must give its printed result."""

import re
from pathlib import Path

import numpy as np
import pytest
from clause_inputs import C24, GL24H, PARABOLA, S235, S355, every_kind_of_section, random_actions, random_forces, shaped
from printed_arithmetic import value_of

from stability_wb.solver import codes
from stability_wb.solver.codes.en1993_1_1_2005 import eigenmode_values, plastic_zone
from stability_wb.solver.codes.en1993_1_5_2006 import panel_rules
from stability_wb.solver.model.settings import Code
from stability_wb.solver.sections import find_section

IPE = find_section("IPE 400")
# Plate buckling and plastic zones have tests of their own.
OWN = set(codes.RULES) - {rule.id for rule in (*plastic_zone.RULES, *panel_rules.RULES)}


def checks():
    for section in every_kind_of_section().values():
        for kind, ltb in (("plastic", "rolled"), ("linear", "general"), ("fibres", "flange")):
            code = Code(section_check=kind, ltb=ltb, annex="DE")
            yield from codes.check_section(section, S355, code, random_forces(section, 400, 0.4, zeros=0.6))
            yield from codes.check_member(section, S235, code, random_actions(section, 400, 0.1))
    timber = shaped("rectangle", h=400, b=100)
    for material in (C24, GL24H):
        yield from codes.check_section(timber, material, Code(), random_forces(timber, 40, 0.005), k_mod=0.8)
        given = random_actions(timber, 400, 0.005)
        given = type(given)(**{key: value / 15 if "_cr" in key else value for key, value in vars(given).items()})
        yield from codes.check_member(timber, material, Code(), given, k_mod=0.8)
    yield codes.check_general(IPE, S235, Code(), [3, 3, 3], 2, [True, False, True], [True, True, False])
    for column in (IPE, shaped("I", h=1000, b=300, tw=4, tf=20)):
        yield codes.check_web_panel(column, IPE, S235, Code(), -200, 0.003, 0.001)
        yield codes.check_web_panel(column, IPE, S235, Code(), 100)


def samples():
    for check in checks():
        for row in np.flatnonzero(check.utilisation < 0.98)[:3]:
            yield check.rule, {key: float(value[row]) for key, value in check.values.items()}
    yield "ec3-2005.sway", codes.sway_values(7, 3)
    yield "ec5-2004.imperfections", {"height": 8, "phi": codes.timber_sway_angle(8), "L": 4, "e_0": 0.01}
    for annex, lateral in np.ndindex(2, 2):
        code = Code(annex=("EN", "DE")[annex], section_check="linear")
        yield codes.bow_rule(S235, code, lateral, reduced=True), {"L": 6, "n_bow": 300, "e_0": 0.02}
    yield "ec3-2005.eigenmode", eigenmode_values(IPE, S235, Code(annex="DE"), "y", 0.8, 2000, 300)
    yield "ec3-2005.bracing", {"columns": 1, "alpha_m": 1, "L": 20, "e_0": 20 * codes.bracing_bow_ratio(1)}
    yield "ec3-2005.shear_panel", codes.shear_panel_values(IPE, S235, 8.0)
    bedding = codes.rotational_bedding_values(IPE, S235, PARABOLA, False, True)
    yield "ec3-2005.rotational_bedding", {key: np.asarray(value).item() for key, value in bedding.items()}


@pytest.fixture(scope="module")
def by_rule():
    found = {}
    for rule, values in samples():
        found.setdefault(rule, []).append(values)
    return found


@pytest.mark.parametrize("rule", sorted(OWN))
def test_the_printed_numbers_give_the_printed_result(by_rule, rule):
    for values in by_rule[rule][:: max(len(by_rule[rule]) // 40, 1)]:
        lines = [line for line in codes.explain(rule, values) if line.formula]
        assert lines[-1].symbol == "Utilisation" or "utilisation" not in values
        for line in lines:
            # A stress that is the small sum of large ones has their rounding.
            slack = 100 if line.symbol == "σ_x" else 2e-3 if " " not in line.value else 0
            assert value_of(line.numbers) == pytest.approx(value_of(line.value), rel=5e-3, abs=slack), line


@pytest.mark.parametrize("rule", sorted(OWN))
def test_every_symbol_is_given_before_it_is_used(by_rule, rule):
    known = {"min", "max", "π"}
    for line in codes.explain(rule, by_rule[rule][0]):
        assert set(re.findall(r"[^\W\d²][^\W²]*(?:,[^\W²]+)*", line.formula)) <= known, line
        known.add(line.symbol)


def test_german_has_decimal_commas_and_titles():
    line = codes.explain("ec3-2005.sway", codes.sway_values(7, 3), "de")[2]
    assert line == ("α_h", "min(max(2 / √(h); 2 / 3); 1)", "min(max(2 / √(7 m); 2 / 3); 1)", "0,7559")
    assert all(rule.title("de") != rule.title() for rule in codes.RULES.values())


def test_idle_terms_are_left_out_and_missing_values_do_no_harm():
    *_, check = codes.check_section(IPE, S235, Code(), codes.SectionForces.of(My=200, Vz=30))
    values = {key: float(value[0]) for key, value in check.values.items()}
    formulas = [line.formula for line in codes.explain(check.rule, values) if line.formula]
    assert formulas == ["f_y / γ_M", "W_y · f_y,d", "|M_y,Ed| / M_y,Rd"]
    assert codes.explain(check.rule, {"utilisation": np.inf, "W_y": None}) == [("Utilisation", "", "", "∞")]


def test_the_manual_lists_every_rule_with_its_standing():
    text = (Path(__file__).parents[2] / "docs" / "clauses.md").read_text(encoding="utf-8")
    confirmed, from_memory = text.split("## Rules that are not confirmed")
    for rule in OWN:
        stem = rule.split(".")[0] + "." + rule.split(".")[1]
        assert f"`{stem}`" in (confirmed if codes.RULES[rule].confirmed else from_memory), rule
