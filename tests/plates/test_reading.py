import json
import re
from pathlib import Path

import pytest
from plate_theory import girder

from stability_wb.solver import ModelError, build_model, run

PANEL = {"a": 3, "b": 1, "t": "10 mm", "material": "S355", "sigma_x": ["50 MPa", 0]}
BAR = {"y": 0.5, "A": "10 cm2", "I": "100 cm4"}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"t": None}, "'t' is missing"),
        ({"t": 10}, "does not suit"),
        ({"a": -1}, "must be positive"),
        ({"a": 3000}, "over 500 times"),
        ({"sigma": 1}, "unknown key 'sigma'"),
        ({"sigma_x": [1, 2, 3]}, "two long edges"),
        ({"tau": "5 kN"}, "not a unit of force per area"),
        ({"edges": ["hinged", "loose"]}, "'loose'"),
        ({"material": "S356"}, "S356"),
        ({"stiffeners": [{**BAR, "y": 1.1}]}, "inside the panel"),
        ({"stiffeners": [BAR, BAR]}, "coincide"),
        ({"stiffeners": [{**BAR, "h": 0.1}]}, "either"),
        ({"transverse_stiffeners": [1.5]}, "expected an object"),
        ({"method": "effective_width", "sigma_z": 1e3}, "transverse stress"),
        ({"method": "effective_width", "edges": "free"}, "one free edge"),
    ],
)
def test_bad_panels_are_refused_by_name(change, cause):
    with pytest.raises(ModelError, match=f"Plate 'P'.*{re.escape(cause)}"):
        build_model({"plates": {"P": PANEL | change}})


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (girder({"P": {"member": "girdr"}}), "Did you mean 'girder'"),
        (girder({"P": {"member": "girder"}}, {"profile": "IPE 600"}), "not a welded I or box"),
        (girder({"P": {"member": "girder", "transverse_stiffeners": [13]}}), "runs from 0 to 12"),
        (girder({"P": {"member": "girder", "tau": 1}}), "unknown key 'tau'"),
        (girder({"P.1": PANEL, "P": {"member": "girder", "transverse_stiffeners": [6]}}), "named 'P.1' too"),
    ],
)
def test_bad_panels_of_members_are_refused_by_name(model, cause):
    with pytest.raises(ModelError, match=f"Plate 'P'.*{re.escape(cause)}"):
        build_model(model)


def test_close_flats_share_the_plate_between_them():
    """A T of a 150 x 15 web and a 315 x 20 flange, without the flange's own bending, where 15 eps t is 244 mm."""
    flats = [{"y": y, "h": 0.15, "t": 0.015} for y in (0.9, 0.3, 0.6)]
    model = build_model({"plates": {"P": PANEL | {"b": 1.2, "t": 0.02, "stiffeners": flats}}})
    expected = 15 * 150**3 / 12 + 2250 * 6300 / 8550 * 85**2
    assert [flat.I * 1e12 for flat in model.panels["P"].plate.stiffeners] == pytest.approx([expected] * 3)


def test_stresses_without_their_unit_draw_a_warning():
    assert "below 1 N/mm²" in build_model({"plates": {"P": PANEL | {"sigma_x": 180}}}).notes[0]


def test_the_examples_of_the_manual_pass():
    examples = re.findall(r"```json\n(.*?)```", (Path(__file__).parents[2] / "docs/plates.md").read_text(), re.DOTALL)
    assert [run(build_model(json.loads(text))).verdict for text in examples] == ["passed", "passed"]
