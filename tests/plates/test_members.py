import math

import numpy as np
import pytest
from plate_theory import checks_of, euler, girder, sine_series

from stability_wb.solver import build_model, load_results, run

IY = (0.4 * 1.25**3 - 0.392 * 1.2**3) / 12
WEB = {"member": "girder", "transverse_stiffeners": [1.2, 5.4, 6.6, 10.8]}
BOX = {"shape": "box", "h": 0.8, "b": 0.6, "tw": 0.008, "tf": 0.01}


@pytest.fixture(scope="module")
def results():
    return run(build_model(girder({"web": WEB})))


def test_stresses_are_those_of_the_beam(results):
    assert list(results.plates) == [f"web.{number}" for number in range(1, 6)]
    middle, end = results.plates["web.3"], results.plates["web.1"]
    sigma = 100 * 12**2 / 8 * 0.6 / IY
    assert middle.sigma_x == pytest.approx((sigma, -sigma), rel=1e-3)
    assert abs(end.tau) == pytest.approx(600 / (1.2 * 0.008), rel=1e-3)
    assert end.sigma_x[0] == pytest.approx(50 * 1.2 * 10.8 * 0.6 / IY, rel=3e-3)
    assert results.plates["web.5"].tau == pytest.approx(-end.tau)
    assert middle.combination == "full"
    assert end.alpha_cr[0] == pytest.approx(sine_series(1.2, 1.2, 0.008, end.sigma_x, tau=end.tau)[0], rel=1e-3)


def test_the_shape_lies_on_the_web(results):
    plate = results.plates["web.2"]
    assert plate.points[0, 0] == pytest.approx([1.2, 0, 0.6])
    assert plate.points[-1, -1] == pytest.approx([5.4, 0, -0.6])
    assert np.abs(plate.normal) == pytest.approx([0, 1, 0])
    peak = plate.points.reshape(-1, 3)[plate.shapes[0].argmax()]
    assert peak[2] > 0  # in the compressed half


def test_tension_fields_fall_towards_mid_span(results):
    shape = results.plates["web.1"].shapes[0]
    assert np.trace(shape) > np.trace(shape[::-1])


def test_stiffeners_replace_the_unstiffened_shear_check(results):
    bare = run(build_model(girder({}))).members["girder"]
    assert bare.check == "shear_buckling"
    slenderness = 0.76 * math.sqrt(355e3 / ((5.34 + 4 / 3.5**2) * euler(1.2, 0.008)))
    expected = 480 / (0.83 / slenderness * 355e3 * 1.2 * 0.008 / math.sqrt(3))
    envelope = results.members["girder"]
    assert (envelope.check, envelope.combination) == ("plate_buckling", "full")
    assert envelope.utilisation == pytest.approx(expected, rel=1e-3)
    assert envelope.utilisation < bare.utilisation
    assert results.overview["full"].utilisation == pytest.approx(envelope.utilisation)
    half = {check.name: check.utilisation for check in results.combinations["half"].checks_of(0)}
    assert "shear_buckling" not in half
    assert half["plate_buckling"] == pytest.approx(expected / 2, rel=1e-3)


def test_effective_widths_agree_with_the_section_of_class_4(results):
    section = next(check for check in results.combinations["full"].checks_of(0) if check.name == "section")
    assert checks_of(results.plates["web.3"])["effective_width"]["utilisation"] == pytest.approx(
        section.utilisation, 2e-3
    )


def test_a_panel_can_fail_its_member():
    loads = [{"member": "girder", "at": 6, "F": [0, 0, -1150]}]
    plate = {"member": "girder", "transverse_stiffeners": list(range(1, 12))}
    passing, failing = (
        run(build_model(girder({"web": {**plate, "method": method}}, loads=loads)))
        for method in ("effective_width", "reduced_stress")
    )
    assert (passing.verdict, failing.verdict) == ("passed", "failed")
    assert failing.members["girder"].utilisation == pytest.approx(failing.plates["web.6"].utilisation)
    assert failing.plates["web.6"].tau == pytest.approx(-failing.plates["web.7"].tau)


def test_both_ends_of_a_panel_count_where_the_moment_changes_sign():
    loads = [{"node": "A", "M": [0, 1000, 0]}, {"node": "B", "M": [0, 900, 0]}]
    plate = {"member": "girder", "method": "reduced_stress", "stiffeners": [{"y": 0.25, "h": 0.12, "t": 0.012}]}
    found = run(build_model(girder({"web": plate}, span=4.0, loads=loads))).plates["web"]
    assert found.sigma_x[1] == pytest.approx(900 * 0.6 / IY, rel=1e-3)  # the smaller moment, on the bare side


def test_walls_of_a_box():
    plates = {part: {"member": "girder", "part": part} for part in ("web", "top_flange", "bottom_flange")}
    results = run(build_model(girder(plates, BOX, span=6.0)))
    top, bottom = results.plates["top_flange"], results.plates["bottom_flange"]
    sigma = 100 * 6**2 / 8 * 0.395 / results.model.sections["G"].Iy
    assert top.sigma_x == pytest.approx((sigma, sigma), rel=1e-3)
    assert top.alpha_cr[0] == pytest.approx(4 * euler(0.584, 0.01) / sigma, rel=0.01)
    assert top.points[..., 2] == pytest.approx(0.395)
    assert bottom.sigma_x[0] < 0
    assert np.abs(results.plates["web"].points[..., 1]) == pytest.approx(0.296)


def test_a_flange_of_an_I_is_an_outstand():
    plate = run(build_model(girder({"flange": {"member": "girder", "part": "top_flange"}}))).plates["flange"]
    assert plate.b == pytest.approx(0.196)
    assert plate.alpha_cr[0] * plate.sigma_x[0] / euler(0.196, 0.025) == pytest.approx(0.4255, rel=2e-3)


def test_a_tapered_panel_takes_its_larger_depth():
    model = girder({"web": {"member": "girder", "transverse_stiffeners": [6]}})
    model["sections"]["low"] = {**model["sections"]["G"], "h": 0.65}
    model["members"]["girder"]["section_end"] = "low"
    plate = run(build_model(model)).plates["web.2"]
    assert plate.b == pytest.approx(0.9)
    assert plate.points[-1, 0, 2] - plate.points[-1, -1, 2] == pytest.approx(0.6)


def test_an_unstable_frame_leaves_its_panels_unchecked():
    results = run(build_model(girder({"web": {"member": "girder"}}, loads=[{"node": "B", "F": [-1e7, 0, 0]}])))
    assert results.verdict == "unstable"
    assert results.plates["web"].utilisation is None
    assert results.plates["web"].not_checked


def test_passing_panels_do_not_pass_a_frame_that_was_only_analysed():
    results = run(build_model(girder({"web": WEB}, analysis={"plane": "XZ", "method": "first_order"})))
    assert results.verdict == "analysed"
    assert 0 < results.plates["web.1"].utilisation < 1


def test_result_files_hold_the_panels(results, tmp_path):
    results.save(tmp_path / "girder.npz")
    loaded = load_results(tmp_path / "girder.npz")
    assert loaded.to_dict()["plates"] == results.to_dict()["plates"]
    assert loaded.plates["web.2"].shapes == pytest.approx(results.plates["web.2"].shapes)
    assert results.to_dict()["plates"]["web.1"]["alpha_cr"] == list(results.plates["web.1"].alpha_cr)
