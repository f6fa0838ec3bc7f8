"""What is shown while no combination is chosen. Expected values are Euler's loads and the statics of a beam."""

import math

import pytest
from frames import PINNED, beam, column, member

from stability_wb.presentation import kinds, tables
from stability_wb.presentation.envelope import envelope_of
from stability_wb.presentation.picture import Choice, shown_combination
from stability_wb.report.result_tables import restraint_forces
from stability_wb.solver import build_model, load_results, run

EULER = math.pi**2 * 210e6 * 2000e-8 / 5**2


def test_each_member_has_the_buckling_values_of_its_own_least_stable_combination():
    model = column()
    model["nodes"] |= {"foot 2": [3, 0, 0], "head 2": [3, 0, 5]}
    model["members"]["other"] = member("foot head", "HEB 200") | {"nodes": ["foot 2", "head 2"]}
    model["supports"] |= {"foot 2": PINNED, "head 2": model["supports"]["head"]}
    model["load_cases"]["Q"] = {"loads": [{"node": "head 2", "F": [0, 0, -200]}]}
    model["combinations"] = {"First": {"G": 1, "Q": 0.1}, "Second": {"G": 0.1, "Q": 1}}
    results = run(build_model(model))
    table = tables.buckling_lengths(results, Choice())
    assert [row.cells[1] for row in table.rows] == pytest.approx([EULER / 300, EULER / 200], rel=1e-3)
    assert [row.cells[-1] for row in table.rows] == ["First", "Second"]
    assert table.caption.endswith("below 10: 2")
    assert tables.buckling_lengths(results, Choice(combination="First")).caption.endswith("below 10: 1")


def test_forces_and_reactions_start_at_the_combination_with_their_largest_value(tmp_path):
    model = beam()
    model["load_cases"]["Pull"] = {"loads": [{"node": "B", "F": [20, 0, 0]}]}
    model["combinations"] = {"Bending": {"G": 1}, "Tension": {"G": 0.1, "Pull": 1}}
    run(build_model(model)).save(tmp_path / "results.npz")
    results = load_results(tmp_path / "results.npz")
    choices = [Choice(kinds.FORCES, force=key) for key in ("My", "N")]
    choices += [Choice(kinds.REACTIONS, reaction=key) for key in ("Fz", "Fx")]
    assert [shown_combination(results, choice) for choice in choices] == ["Bending", "Tension"] * 2
    assert tables.forces(results, choices[1]).rows[0].cells[1] == pytest.approx(20, rel=1e-3)
    assert tables.reactions(results, choices[3]).rows[0].cells[1] == pytest.approx(-20)


def test_the_restraint_with_the_largest_torque_comes_first_where_none_holds_sideways():
    model = beam(method="first_order", modes=0)
    model["members"]["beam"]["restraints"] = [{"at": at, "twist": True} for at in (1, 2, 4)]
    model["load_cases"]["G"]["loads"] = [{"member": "beam", "at": 4, "M": [3, 0, 0]}]
    results = run(build_model(model))
    _, at, _, _, torque, _ = restraint_forces(results.model, envelope_of(results)).rows[0].cells
    assert (at, abs(torque)) == pytest.approx((4, 3))
