"""What the 3D view shows. Expected values are the closed forms of a simple beam and of Euler's column."""

import math

import numpy as np
import pytest
from frames import beam, column, member, portal

from stability_wb.document.results import role_of
from stability_wb.presentation import palette


def euler(inertia):
    return math.pi**2 * 210e6 * inertia / 5**2


def count(image, colour):
    """Pixels of this colour in any shade, outside the legend."""
    image = image[:, image.shape[1] // 3 :]
    shade = image.max(axis=2, keepdims=True) / max(colour)
    return int(((abs(image - shade * np.array(colour)).max(axis=2) < 0.03) & (shade[..., 0] > 0.6)).sum())


def texts(picture):
    return [label.text for label in picture.labels]


@pytest.mark.parametrize(("force", "verdict"), [(200, "passed"), (1200, "failed")])
def test_only_a_member_that_fails_is_red(viewing, show, force, verdict):
    assert show(column(force)).verdict == verdict
    image = viewing.pixels(viewing.look())
    assert (count(image, palette.RED) > 500) == (verdict == "failed")
    assert (count(image, palette.PALE) > 500) == (verdict == "passed")


def test_a_member_without_checks_is_grey_and_dashed_and_says_why(viewing, show):
    model = portal()
    model["materials"] = {"Alu": {"E": "70 GPa", "G": "27 GPa"}}
    model["members"]["right"]["material"] = "Alu"
    assert show(model).verdict == "incomplete"
    picture, stations = viewing.picture(), viewing.shown_results().stations
    colours = [picture.colours[picture.index[row]] for row in stations.first[:-1]]
    assert [colour == palette.GREY for colour in colours] == [False, False, True]
    assert [len(each.segments) for each in picture.strokes if each.dashed] == [1]
    assert picture.legend.keys[-1].text == "not checked  (1)"
    assert viewing.panel().browser.verdict.title.text().startswith("Incomplete")
    viewing.pick_row("right")
    assert viewing.shown_results().members["right"].not_checked in viewing.panel().browser.details.toPlainText()


def test_an_unstable_combination_shows_its_mode_and_no_forces(viewing, show):
    assert show(column(2 * euler(2000e-8))).verdict == "unstable"
    assert viewing.picture().legend.title.startswith("Buckling shape 1")
    assert "The structure is unstable." in viewing.picture().legend.warnings
    viewing.choose(kind="Forces")
    assert not viewing.picture().strokes and not viewing.table()
    viewing.choose(kind="Utilisation")
    assert texts(viewing.picture()) == ["column: unstable"]


def test_stepping_through_the_modes_of_a_column(viewing, show):
    show(column())
    viewing.choose(kind="BucklingShape")
    # Iz and Iy are about the axes X and Y here, so the column bows in Y and then in X.
    for number, inertia, direction in ((1, 2000e-8, 1), (2, 5700e-8, 0)):
        viewing.panel().browser.controls.mode.setValue(number)
        title = viewing.picture().legend.title
        assert viewing.number(title.partition("= ")[2]) == pytest.approx(euler(inertia) / 300, abs=0.02)
        size = np.ptp(viewing.drawn_points(), axis=0)
        assert size[direction] > 0.3 and size[1 - direction] == pytest.approx(0.2, abs=1e-3)


def test_a_lateral_torsional_mode_twists_the_profile(viewing, show):
    show(beam())
    viewing.choose(kind="BucklingShape")
    points = viewing.drawn_points()
    middle = points[abs(points[:, 0] - 3) < 0.3]
    top, bottom = middle[middle[:, 2] > 0.05, 1].mean(), middle[middle[:, 2] < -0.05, 1].mean()
    assert abs(top) > abs(bottom) + 0.05, "the compressed flange moves further"


def test_animation_swings_the_shape_and_ends_at_rest(viewing, show):
    show(column())
    viewing.choose(kind="BucklingShape")
    rest, animate = viewing.drawn_points(), viewing.panel().browser.controls.animate
    animate.click()
    viewing.wait_until(lambda: viewing.drawn_points()[:, 1].mean() * rest[:, 1].mean() < 0)
    animate.click()
    assert np.array_equal(viewing.drawn_points(), rest)


def test_the_deformed_shape_is_drawn_at_the_stated_scale(viewing, show):
    model = beam(method="first_order")
    model["sections"] = {"IPE 300": {"profile": "IPE 300", "Iy": "8000 cm4"}}
    show(model)
    viewing.choose(kind="DeformedShape")
    sag = 5 * 10 * 6**4 / (384 * 210e6 * 8000e-8)
    assert texts(viewing.picture()) == [f"beam: {1000 * sag:.1f} mm"]
    for step in (0, 4):
        viewing.panel().browser.controls.scale.setValue(step)
        factor = viewing.number(viewing.picture().legend.lines[-1].split()[1])
        assert viewing.drawn_points()[:, 2].min() == pytest.approx(-0.15 - factor * sag, rel=0.01)


def test_force_diagrams_name_their_extremes_and_lie_on_the_tension_side(viewing, show):
    show(beam(method="first_order"))
    viewing.choose(kind="Forces", force="My")
    assert texts(viewing.picture()) == ["−45.00"]
    assert viewing.picture().labels[0].point[0] == pytest.approx(3) and viewing.picture().labels[0].point[2] < 0
    viewing.choose(force="Vz")
    assert sorted(texts(viewing.picture())) == ["30.00", "−30.00"]


def test_second_order_is_drawn_against_first_order(viewing, show):
    model = beam(method="second_order", plane="XZ")
    model["sections"] = {"IPE 300": {"profile": "IPE 300", "Iy": "8000 cm4"}}
    model["load_cases"]["G"]["loads"].append({"node": "B", "F": [-1500, 0, 0]})
    show(model)
    viewing.choose(kind="Forces", force="My")
    # Timoshenko and Gere's beam-column under a uniform load.
    k = math.sqrt(1500 / (210e6 * 8000e-8))
    second, first = texts(viewing.picture())[0].rstrip(")").split(" (")
    assert viewing.number(second) == pytest.approx(-10 / k**2 * (1 / math.cos(3 * k) - 1), rel=2e-3)
    assert first == "−45.00"
    viewing.choose(theory="FirstOrder")
    assert texts(viewing.picture()) == ["−45.00"]


def test_reactions(viewing, show):
    show(beam(method="first_order"))
    viewing.choose(kind="Reactions")
    assert texts(viewing.picture()) == ["30.00", "30.00"] and "Sum: 60.00 kN" in viewing.picture().legend.lines
    assert [row["Fz [kN]"] for row in viewing.table()] == ["30.00", "30.00"]


def test_members_coloured_by_critical_factor_and_buckling_length(viewing, show):
    show(column())
    viewing.choose(kind="CriticalFactor")
    assert texts(viewing.picture()) == [f"column: {math.floor(euler(2000e-8) / 3) / 100}"]
    assert count(viewing.pixels(viewing.look()), palette.YELLOW) > 500
    for kind in ("BucklingLengthY", "BucklingLengthZ"):
        viewing.choose(kind=kind)
        assert texts(viewing.picture()) == ["column: 5.00 m"]


@pytest.mark.parametrize("method", ["sway_imperfections", "first_order"])
def test_every_picture_and_table_copes_with_nothing_to_show(viewing, show, method):
    model = column(-100, method=method, modes=0)
    model["sections"]["bare"] = {"A": 1e-3, "Iy": 1e-6, "Iz": 1e-6, "It": 1e-6}
    model["nodes"]["side"] = [3, 0, 5]
    model["members"]["arm"] = member("head side", "bare")
    show(model)
    browser = viewing.panel().browser
    for box, key in ((browser.controls.boxes["kind"], "kind"), (browser.table_choice, "table")):
        for value in filter(None, [box.itemData(index) for index in range(box.count())]):
            viewing.choose(**{key: value})
            assert viewing.picture().legend.title and browser.table.model().columnCount()


def test_the_model_is_out_of_sight_only_while_results_show(viewing, doc, show):
    show(column(1200))
    visible = [obj.Visibility for obj in doc.Objects if not role_of(obj)]
    view = viewing.look()
    viewing.choose(kind="")
    assert count(viewing.pixels(view), palette.RED) < 500
    assert [obj.Visibility for obj in doc.Objects if not role_of(obj)] == visible
    viewing.choose(kind="Utilisation")
    assert count(viewing.pixels(view), palette.RED) > 500
