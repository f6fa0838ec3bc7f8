"""The commands. They import the rest when first used, so that the workbench loads without scipy."""

import FreeCAD

from ...document.analysis import active_analysis
from ...document.results import results_object
from ...language import tr
from ..command import add_command
from .watching import watcher


def has_results() -> bool:
    return results_object(active_analysis(FreeCAD.ActiveDocument)) is not None


def _run() -> None:
    from .running import runner

    runner().start(active_analysis(FreeCAD.ActiveDocument))


def show_results() -> None:
    from .panel import active_view, panel

    if view := active_view():
        view.choose()
    panel().open()


def _lightest() -> None:
    from ...solver.errors import ModelError
    from .exports import current_results
    from .panel import active_view
    from .running import runner
    from .selection import selected_members

    results, view = current_results(), active_view()
    picked = (view.display.picked or selected_members(view.view.Object)) if view and view.display else ()
    if not picked:
        raise ModelError(tr("First pick the members that are to share one section, in the table or the 3D view."))
    names = list(results.model.members)
    runner().start(active_analysis(FreeCAD.ActiveDocument), tuple(names[index] for index in picked))


def _pipeline() -> None:
    from .exports import export_pipeline

    export_pipeline()


def _ifc() -> None:
    from .exports import export_ifc

    export_ifc()


def register() -> list[str]:
    if FreeCAD.ActiveDocument:
        watcher().look_at(FreeCAD.ActiveDocument)
    return [
        add_command("Stability_Run", tr("Run"), tr("Analyse and check the model."), "run", _run),
        add_command(
            "Stability_Results",
            tr("Results"),
            tr("Show the verdict, the tables and the pictures."),
            "results",
            show_results,
            has_results,
        ),
        add_command(
            "Stability_Lightest",
            tr("Lightest section"),
            tr("Find the lightest section of their family with which the picked members pass."),
            "lightest",
            _lightest,
            has_results,
        ),
        add_command(
            "Stability_ExportIfc",
            tr("Write results into IFC"),
            tr("Write an IFC file with the analysis model and the results."),
            "export_ifc",
            _ifc,
            has_results,
        ),
        add_command(
            "Stability_ExportPipeline",
            tr("Export as FEM pipeline"),
            tr("Add the picture to the document in a form that FreeCAD shows without this add-on."),
            "export_pipeline",
            _pipeline,
            has_results,
        ),
    ]
