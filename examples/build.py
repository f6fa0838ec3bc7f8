"""Builds the examples. Each function shows how to model from Python, in kN and m.

scripts/freecad 1.0 examples/build.py examples
"""

import json
import sys
from pathlib import Path
from typing import Any

import Draft
import FreeCAD

from stability_wb.document.analysis import active_analysis, create_analysis
from stability_wb.document.hall import create_hall
from stability_wb.document.objects import assign, create
from stability_wb.document.reader import read_analysis
from stability_wb.document.targets import target


def line(label: str, start: tuple[float, float], end: tuple[float, float]) -> Any:
    """In the XZ plane."""
    obj = Draft.make_line(*(FreeCAD.Vector(1000 * x, 0, 1000 * z) for x, z in (start, end)))
    obj.Label = label
    return obj


def beam(doc: Any) -> None:
    """On fork supports, loaded on its top flange, which is held at midspan: lateral-torsional buckling governs."""
    girder = line("beam", (0, 0), (8, 0))
    analysis = create_analysis(doc)
    assign(analysis, Title="Beam with a restraint at midspan")
    create("member", analysis, "IPE 360", [target(girder)], Section="IPE 360", Material="S235")
    fork = {"Rx": True, "Rz": False}
    create("support", analysis, "Fork", [target(girder, "start")], **fork)
    create("support", analysis, "Sliding fork", [target(girder, "end")], **fork, Ux=False)
    create("restraint", analysis, "Top flange held", [target(girder)], Position=4, Height="top")
    dead = create("load_case", analysis, "Dead load", SelfWeight=True)
    create("line_load", dead, "Floor", [target(girder)], Load=[0, 0, -7], Height="top")
    imposed = create("load_case", analysis, "Imposed load", Category="imposed_B")
    create("line_load", imposed, "Office", [target(girder)], Load=[0, 0, -8], Height="top")


def frame(doc: Any) -> None:
    """A two-hinged frame that sways in its own plane, with three methods side by side."""
    left, right = line("Left column", (0, 0), (0, 6)), line("Right column", (12, 0), (12, 6))
    rafter = line("Rafter", (0, 6), (12, 6))
    analysis = create_analysis(doc)
    assign(analysis, Title="Two-hinged frame", Plane="XZ", Compare=["equivalent_member", "full_imperfections"])
    create("member", analysis, "HEB 260", [target(left), target(right)], Section="HEB 260", Material="S355")
    create("member", analysis, "IPE 400", [target(rafter)], Section="IPE 400", Material="S355")
    create("support", analysis, "Pinned bases", [target(left, "start"), target(right, "start")])
    dead = create("load_case", analysis, "Dead load", SelfWeight=True)
    create("line_load", dead, "Roof", [target(rafter)], Load=[0, 0, -8])
    create("node_load", dead, "Edge beams", [target(rafter, "start"), target(rafter, "end")], Force=[0, 0, -150])
    snow = create("load_case", analysis, "Snow", Category="snow")
    create("line_load", snow, "Snow on the roof", [target(rafter)], Load=[0, 0, -5])
    wind = create("load_case", analysis, "Wind", Category="wind")
    create("line_load", wind, "Pressure", [target(left)], Load=[3, 0, 0])
    create("line_load", wind, "Suction", [target(right)], Load=[1.8, 0, 0])


def hall(doc: Any) -> None:
    """18 m by 24 m, under dead load, snow and wind from four sides."""
    create_hall(doc)
    assign(active_analysis(doc), Title="Hall 18 m by 24 m")


def as_text(value: Any, depth: int = 0) -> str:
    """JSON with one node, member or load on each line."""
    flat = json.dumps(value)
    if len(flat) < 100 or not isinstance(value, dict | list) or "section" in value or "member" in value:
        return flat
    items = (
        [f"{json.dumps(key)}: {as_text(item, depth + 1)}" for key, item in value.items()]
        if isinstance(value, dict)
        else [as_text(item, depth + 1) for item in value]
    )
    lines = ",\n".join("  " * (depth + 1) + item for item in items)
    return f"{flat[0]}\n{lines}\n{'  ' * depth}{flat[-1]}"


def main(folder: Path) -> None:
    for build in (beam, frame, hall):
        doc, path = FreeCAD.newDocument(), folder.resolve() / build.__name__
        build(doc)
        doc.recompute()
        if FreeCAD.GuiUp:
            from stability_wb.gui.command import show_whole

            show_whole(doc)
        path.with_suffix(".FCStd").unlink(missing_ok=True)
        doc.saveAs(f"{path}.FCStd")
        model = read_analysis(active_analysis(doc)).document
        path.with_suffix(".json").write_text(as_text(model) + "\n", encoding="utf-8")
        FreeCAD.closeDocument(doc.Name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
