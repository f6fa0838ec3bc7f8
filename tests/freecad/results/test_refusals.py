"""A bad model is named in the panel and marked in the 3D view."""

import FreeCAD
import numpy as np
import pytest
from frames import member, portal

from stability_wb.document import results as stored
from stability_wb.presentation import palette


def refuse(viewing, doc, model, folder):
    viewing.import_model(doc, model, folder)
    viewing.command("Stability_Run")
    viewing.wait_for_job()
    assert viewing.message().startswith("The model was refused") and not stored.all_results(doc)
    return viewing.message()


def coloured(viewing, colour):
    image = viewing.pixels(viewing.look("viewFront"))
    return (abs(image - colour).max(axis=2) < 0.02)[image.shape[0] // 6 :].sum()


def test_a_mechanism_is_shown_moving_until_the_message_is_dismissed(viewing, doc, tmp_path):
    model = portal(plane="XZ")
    model["members"]["beam"] |= {"release_start": ["ry"], "release_end": ["ry"]}
    assert "mechanism" in refuse(viewing, doc, model, tmp_path)

    def sway():
        points = np.array([point.getValue() for point in viewing.panel().marks.moving.point.getValues()])
        assert set(points[points[:, 2] < 1, 0].round(6)) == {0, 8}, "the feet stay"
        return points[points[:, 2] > 3, 0].mean() - 4

    viewing.wait_until(lambda: sway() > 0.2, 30)
    viewing.wait_until(lambda: sway() < -0.2, 30)
    moving = coloured(viewing, palette.ORANGE)
    viewing.panel().close_message.click()
    assert coloured(viewing, palette.ORANGE) < moving - 500


def test_the_message_does_not_follow_into_another_document(viewing, doc, tmp_path):
    model = portal()
    overlapping(model)
    refuse(viewing, doc, model, tmp_path)
    FreeCAD.newDocument()
    viewing.settle(0.1)
    assert not viewing.message() and viewing.panel().browser.verdict.title.text() == "No results yet"


def loose_part(model):
    model["nodes"] |= {"E": [2, 0, 2], "F": [6, 0, 2]}
    model["members"]["culprit"] = member("E F", "IPE 200")


def free_to_spin(model):
    model["nodes"] |= {"E": [0, 0, 2], "F": [8, 0, 2]}
    model["members"]["left"]["nodes"], model["members"]["right"]["nodes"] = list("AEB"), list("DFC")
    model["members"]["culprit"] = member("E F", "IPE 200", release_start=["rx"], release_end=["rx"])


def overlapping(model):
    model["members"]["culprit"] = member("B C", "IPE 200")


@pytest.mark.parametrize("spoil", [loose_part, free_to_spin, overlapping])
def test_the_member_at_fault_is_named_and_marked(viewing, doc, tmp_path, spoil):
    model = portal()
    spoil(model)
    assert "culprit" in refuse(viewing, doc, model, tmp_path)
    assert coloured(viewing, palette.RED) > 500
