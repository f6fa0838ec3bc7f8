"""The commands. They import the rest when first used, so that the workbench loads without scipy."""

from collections.abc import Callable
from importlib import import_module

import FreeCAD

from ...document.analysis import active_analysis
from ...document.results import results_object
from ...language import mark, tr
from ..command import add_command
from .watching import watcher


def has_results() -> bool:
    return results_object(active_analysis(FreeCAD.ActiveDocument)) is not None


def _run() -> None:
    from .jobs.running import run_analysis

    run_analysis(active_analysis(FreeCAD.ActiveDocument))


def show_results() -> None:
    from .panel.dock import active_view, panel

    if view := active_view():
        view.choose()
    panel().open()


def _lightest() -> None:
    from ...solver.errors import ModelError
    from .jobs.exports import current_results
    from .jobs.running import run_analysis
    from .panel.dock import active_view
    from .selection import selected_members

    obj, view = current_results(), active_view()
    display = view and view.display
    picked = (display.picked or selected_members(obj)) if display else ()
    if not display or not picked:
        raise ModelError(tr("First pick the members that are to share one section, in the table or the 3D view."))
    run_analysis(active_analysis(obj.Document), tuple(display.skeleton.members[index].name for index in picked))


def _pipeline() -> None:
    from .jobs.exports import current_results
    from .panel.dock import active_view
    from .pipeline import add_pipeline

    obj, view = current_results(), active_view()
    if view and view.display:
        view.choose()
        with watcher().ignoring():
            add_pipeline(obj.Document, view.display, view.choice)
        view.view.Visibility = False


def _export(function: str) -> Callable[[], None]:
    return lambda: getattr(import_module(".jobs.exports", __package__), function)()


# Name, text, tip, icon and action of the commands that need results.
_ON_RESULTS = (
    ("Results", mark("Results"), mark("Show the verdict, the tables and the pictures."), "results", show_results),
    (
        "Lightest",
        mark("Lightest section"),
        mark("Find the lightest section of their family with which the picked members pass."),
        "lightest",
        _lightest,
    ),
    (
        "Report",
        mark("Report"),
        mark("Write the calculation report as PDF or HTML."),
        "report",
        _export("export_report"),
    ),
    (
        "ExportTables",
        mark("Export tables"),
        mark("Write the result tables as CSV files."),
        "export_tables",
        _export("export_tables"),
    ),
    (
        "ExportIfc",
        mark("Write results into IFC"),
        mark("Write an IFC file with the analysis model and the results."),
        "export_ifc",
        _export("export_ifc"),
    ),
    (
        "ExportPipeline",
        mark("Export as FEM pipeline"),
        mark("Add the picture to the document in a form that FreeCAD shows without this add-on."),
        "export_pipeline",
        _pipeline,
    ),
)


def register() -> list[str]:
    if FreeCAD.ActiveDocument:
        watcher().look_at(FreeCAD.ActiveDocument)
    names = [add_command("Stability_Run", tr("Run"), tr("Analyse and check the model."), "run", _run)]
    for name, text, tip, icon, action in _ON_RESULTS:
        names.append(add_command(f"Stability_{name}", tr(text), tr(tip), icon, action, has_results))
    return names
