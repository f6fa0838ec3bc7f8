"""The modelling commands. They import the rest when first used, so that the workbench loads without scipy."""

from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.analysis import active_analysis, inputs
from ..document.kinds import KINDS
from ..document.objects import create, kind_of, transaction
from ..language import mark, tr
from .command import add_command, has_analysis

_TOOLBARS = {
    mark("Members and supports"): (
        *("member", "section", "material", "support", "hinge", "restraint", "bedding"),
        *("eccentricity", "haunch", "corner", "member_panel", "plate", "submodel"),
    ),
    mark("Loads"): (
        *("load_case", "node_load", "point_load", "line_load", "area_load", "temperature", "settlement"),
        *("combination", "imperfection", "figure"),
    ),
}


def command_name(kind: str) -> str:
    return f"Stability_{kind.title().replace('_', '')}"


def edit(obj: Any) -> None:
    from .forms.panel import leave_panel

    if not leave_panel():
        return
    if kind_of(obj) == "imported":
        from .files import import_revision

        import_revision(obj)
    elif kind_of(obj) == "drawing":
        from .forms.model_panel import ModelPanel

        ModelPanel(obj).start()
    else:
        from .forms.input_panel import edit_input

        edit_input(obj)


def _add(kind: str) -> None:
    from .forms.input_panel import new_input
    from .forms.panel import leave_panel

    if leave_panel():
        new_input(FreeCAD.ActiveDocument or FreeCAD.newDocument(), kind)


def _new_analysis() -> None:
    from ..document.analysis import create_analysis
    from .forms.panel import leave_panel

    doc = FreeCAD.ActiveDocument
    chosen = [obj for obj in FreeCADGui.Selection.getSelection() if kind_of(obj) in (None, "hall")]
    if leave_panel():
        with transaction(doc, tr("New analysis")):
            create_analysis(doc, chosen or None)
        FreeCADGui.Selection.clearSelection()
        _review()


def _review() -> None:
    analysis = active_analysis(FreeCAD.ActiveDocument)
    if not inputs(analysis, "drawing"):
        with transaction(analysis.Document, tr("Analysis model")):
            create("drawing", analysis)
    edit(inputs(analysis, "drawing")[0])


def _import() -> None:
    from .files import import_new

    if import_new():
        _review()


def _export() -> None:
    from .files import export_model

    export_model(active_analysis(FreeCAD.ActiveDocument))


def _generate() -> None:
    from ..document.combinations import add_generated_combinations

    with transaction(FreeCAD.ActiveDocument, tr("List generated combinations")):
        add_generated_combinations(active_analysis(FreeCAD.ActiveDocument))


def _has_document() -> bool:
    return FreeCAD.ActiveDocument is not None


def _input_command(kind: str) -> str:
    table = KINDS[kind]
    active = {"hall": lambda: True, "member": _has_document, "plate": lambda: True}.get(kind, has_analysis)
    return add_command(command_name(kind), tr(table.label), tr(table.tip), kind, partial(_add, kind), active)


def register() -> dict[str, list[str]]:
    """Add the commands to FreeCAD, and return their names by toolbar."""
    model = [
        _input_command("hall"),
        add_command(
            "Stability_NewAnalysis",
            tr("New analysis"),
            tr("Analyse the selected members, or all in the document."),
            "new_analysis",
            _new_analysis,
            _has_document,
        ),
        add_command(
            "Stability_Import",
            tr("Import IFC or model file"),
            tr("Analyse an IFC file or a model file. A revised file keeps your supports, loads and corrections."),
            "import_ifc",
            _import,
            lambda: True,
        ),
        add_command("Stability_Model", tr(KINDS["drawing"].label), tr(KINDS["drawing"].tip), "drawing", _review),
        add_command(
            "Stability_Settings",
            tr("Method and code"),
            tr(KINDS["analysis"].tip),
            "analysis",
            lambda: edit(active_analysis(FreeCAD.ActiveDocument)),
        ),
        add_command(
            "Stability_Export",
            tr("Export model file"),
            tr("Write the analysis model as JSON for the command line, or as IFC."),
            "export_model",
            _export,
        ),
    ]
    groups = {tr(title): [_input_command(kind) for kind in kinds] for title, kinds in _TOOLBARS.items()}
    generate = add_command(
        "Stability_GenerateCombinations",
        tr("List generated combinations"),
        tr("Add the combinations of EN 1990 (6.10) to the tree, to edit them or to give them imperfection figures."),
        "generate",
        _generate,
    )
    groups[tr("Loads")].insert(groups[tr("Loads")].index(command_name("combination")) + 1, generate)
    return {tr("Model"): model} | groups
