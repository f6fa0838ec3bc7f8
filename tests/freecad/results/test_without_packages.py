"""A second FreeCAD, in which a package cannot be imported."""

import json
from pathlib import Path


def start_without(second_freecad, packages):
    printed = second_freecad(Path(__file__).with_name("without_packages.py"), WITHOUT=packages)
    assert "found: " in printed, printed
    found = json.loads(printed.partition("found: ")[2].splitlines()[0])
    assert "Traceback" not in found["report view"], found["report view"]
    return found


def test_without_scipy_the_workbench_loads_and_says_what_to_install(second_freecad):
    found = start_without(second_freecad, "scipy")
    assert not found["imported at start"]
    for text in (found["Stability_Run"], found["Stability_Report"], found["report view"]):
        assert "scipy" in text and "pip install" in text


def test_without_ifcopenshell_and_matplotlib_only_their_commands_are_missing(second_freecad):
    found = start_without(second_freecad, "ifcopenshell matplotlib")
    assert not found["imported at start"] and found["verdict"] == "All checks hold"
    assert "pip install" in found["Stability_ExportIfc"] and "ifcopenshell" in found["Stability_ExportIfc"]
    assert "pip install" in found["Stability_Report"] and "matplotlib" in found["Stability_Report"]
