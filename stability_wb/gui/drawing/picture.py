"""One drawing of an analysis: the marks of each of its objects, and a caption."""

from typing import Any

import numpy as np
from pivy import coin

from ...document import units
from ...document.analysis import inputs
from ...document.kinds import KINDS
from ...document.objects import kind_of, values_of
from ...document.read_loads import resultant
from ...document.reading import Reading
from ...document.targets import object_of
from ...language import tr
from ...presentation.numerals import fixed
from ...presentation.picture import Key, Legend
from ..command import solver_text
from ..forms.quantities import with_unit
from ..results.scene.cards import legend_card
from ..results.scene.nodes import group, image_node, on_screen
from .loads import Loads, imperfections
from .marks import Marks
from .model import draw_model
from .sheet import CHANGE, FAULT, Sheet
from .structure import SYMBOLS


def sheet_of(analysis: Any, reading: Reading) -> Sheet:
    drawings = inputs(analysis, "drawing")
    defaults = {field.name: field.default for field in KINDS["drawing"].fields}
    return Sheet(reading, values_of(drawings[0]) if drawings else defaults)


def structure_nodes(analysis: Any, sheet: Sheet) -> dict[str, coin.SoNode]:
    """By the name of the object that shows them."""
    reading, nodes = sheet.reading, {}
    bodiless = [name for name in sheet.lines if reading.pieces[name].is_line or reading.pieces[name].unseen]
    for obj in inputs(analysis):
        if obj.StabilityType == "drawing":
            nodes[obj.Name] = draw_model(sheet, bodiless).node(pickable=True)
        elif draw := SYMBOLS.get(obj.StabilityType):
            draw(sheet, reading.applied[obj.Name], marks := Marks())
            nodes[obj.Name] = marks.node()
    return nodes


def focus_nodes(analysis: Any, sheet: Sheet, focus: Any) -> dict[str, coin.SoNode]:
    """Only one load case, imperfection or figure is drawn at a time: `focus`, which may be None."""
    reading, nodes, lines = sheet.reading, {}, []
    if kind_of(focus) == "load_case":
        loads = [obj for obj in inputs(focus) if KINDS[obj.StabilityType].is_load]
        entries = [entry for obj in loads for entry in reading.applied[obj.Name]]
        symbols = Loads(sheet, entries)
        for obj in loads:
            symbols.draw(reading.applied[obj.Name], reading.surfaces.get(obj.Name), marks := Marks())
            nodes[obj.Name] = marks.node()
        lines += [sum_text(resultant(reading, entries))] * bool(entries) + [tr("Plus self weight")] * focus.SelfWeight
    elif focus is not None:
        shown = object_of(focus.Document, focus.Figure) if kind_of(focus) == "combination" else focus
        imperfections(sheet, reading.applied[shown.Name] if shown else [], marks := Marks())
        nodes[focus.Name] = marks.node()
        for key, factor in values_of(focus).get("Factors", {}).items():
            if case := object_of(focus.Document, key):
                lines.append(f"{fixed(factor)} × {case.Label}")
        lines += [tr("Imperfections are not to scale.")] * bool(marks.lines)
    elif sheet.lines:
        lines.append(tr("Self weight alone"))
    nodes[analysis.Name] = _caption(sheet, (focus or analysis).Label, lines)
    return nodes


def sum_text(force: np.ndarray) -> str:
    parts = [f"{axis} = {with_unit(size, units.FORCE)}" for axis, size in zip("XYZ", force) if abs(size) > 1e-6]
    return tr("Sum: {forces}", forces="; ".join(parts) or "0")


def _caption(sheet: Sheet, title: str, lines: list[str]) -> coin.SoNode:
    reading, keys = sheet.reading, []
    if sheet.options["ShowChanges"]:
        if loose := len(reading.unsupported_ends()):
            keys.append(Key(FAULT, tr("Loose ends: {count}", count=loose)))
        if moved := sum(change.kind in ("extended", "trimmed") for change in reading.changes):
            keys.append(Key(CHANGE, tr("Ends moved to their joints: {count}", count=moved), "line"))
    notes = len(reading.frame["notes"])
    footer = tr("Assumptions: {count}. See 'Analysis model'.", count=notes) if notes else ""
    warnings = tuple(solver_text(problem.text) for problem in reading.problems[:3])
    return caption_node(Legend(title, tuple(lines), tuple(keys), warnings, footer))


def caption_node(legend: Legend) -> coin.SoNode:
    """At the bottom left, since the top left is where results and refusals have theirs."""
    image = image_node(legend_card(legend), np.array([-0.985, -0.98, -2.0]), corner=True)
    image.getChild(1).vertAlignment = coin.SoImage.BOTTOM
    return group(on_screen(image))
