"""FreeCAD's unit systems, and the decimal separator."""

import FreeCAD
import pytest
from documents import model, portal
from panels import accept, add, edit, enter
from PySide import QtCore

from stability_wb.document import units
from stability_wb.gui.forms.quantities import as_text, parse, symbol

pytestmark = pytest.mark.usefixtures("gui")
ALL_UNITS = [unit for unit in vars(units).values() if isinstance(unit, units.Unit)]


@pytest.fixture(autouse=True)
def restored_settings():
    schema, locale = FreeCAD.Units.getSchema(), QtCore.QLocale()
    yield
    FreeCAD.Units.setSchema(schema)
    QtCore.QLocale.setDefault(locale)


def test_every_unit_is_read_as_it_is_shown_in_every_system():
    for schema in range(len(FreeCAD.Units.listSchemas())):
        FreeCAD.Units.setSchema(schema)
        for unit in ALL_UNITS:
            assert parse(as_text(1.25, unit), unit) == pytest.approx(1.25, rel=1e-7), (schema, unit)


@pytest.mark.parametrize(("schema", "size", "force"), [(0, "mm", "kN"), (4, "cm", "kN"), (5, "in", "kip")])
def test_the_unit_system_is_followed(schema, size, force):
    FreeCAD.Units.setSchema(schema)
    assert (symbol(units.SIZE), symbol(units.FORCE)) == (size, force)


def test_imperial_numbers_reach_the_model_in_kilonewtons_and_an_untouched_value_keeps_its_digits(doc):
    _, beam, _ = portal(doc)
    load = add("Stability_PointLoad", beam, Position=1.23456789012, Force=[0, 0, -1])
    FreeCAD.Units.setSchema(5)
    panel = edit(load)
    enter(panel, Force=[0, 0, -2])
    accept(panel)
    entry = model(doc)["load_cases"]["Dead load"]["loads"][-1]
    assert (entry["at"], entry["F"][2]) == (1.23456789012, pytest.approx(-2 * 4.4482216))


def test_a_german_comma_is_shown_and_read_and_a_doubtful_point_is_refused():
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    assert as_text(7.5, units.FORCE) == "7,5"
    assert [parse(text, units.FORCE) for text in ("1,250", "7.5", "1.250,5", "−0,5 MN")] == [1.25, 7.5, 1250.5, -500]
    with pytest.raises(ValueError, match="decimals or thousands"):
        parse("1.250", units.FORCE)


@pytest.mark.parametrize("text", ["1,250", "nan", "1e999", "2 m", "__import__('os')"])
def test_what_is_doubtful_or_no_force_is_refused(text):
    QtCore.QLocale.setDefault(QtCore.QLocale("en_US"))
    with pytest.raises(ValueError, match="not a quantity"):
        parse(text, units.FORCE)


def test_the_property_editor_takes_any_unit(doc):
    _, beam, _ = portal(doc)
    load = add("Stability_LineLoad", beam)
    load.LoadZ = FreeCAD.Units.Quantity("-2.5 N/mm")
    assert model(doc)["load_cases"]["Dead load"]["loads"][-1]["q"] == [0, 0, -2.5]
