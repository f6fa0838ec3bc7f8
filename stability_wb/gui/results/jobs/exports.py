"""Writing the report, the tables and the IFC file of the active results."""

import json
import shutil
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import FreeCAD
from PySide import QtCore, QtGui

from .... import language
from ....document import results as stored
from ....document.analysis import active_analysis, inputs
from ....document.objects import values_of
from ....language import tr
from ....presentation import palette
from ....solver.errors import ModelError
from ....solver.files import replacing
from ...command import missing_packages
from ...drawing.painter import painter
from ..file_dialogs import ask_file, ask_new_folder
from ..panel.dock import Action, panel
from .background import Task, background
from .job import Outcome


def current_results() -> Any:
    """The object that holds those of the active analysis. Raises ModelError if there are none, or they are outdated."""
    obj = stored.results_object(active_analysis(FreeCAD.ActiveDocument))
    if obj is None:
        raise ModelError(tr("There are no results yet. Run the analysis first."))
    stored.load(obj)
    if stored.is_outdated(obj):
        raise ModelError(tr("The results are outdated, because the model has changed. Run the analysis again."))
    return obj


def export_report() -> None:
    formats = [(tr("PDF document"), ".pdf"), (tr("Web page"), ".html")]
    if (obj := _ready("matplotlib")) and (chosen := ask_file(tr("Report"), tr("report"), formats)):
        model = painter().reading(active_analysis(obj.Document)).document
        text = tr("It holds the model, the assumptions and the governing checks.")
        _write(obj, "report", chosen[0], text, title=model.get("title", ""), notes=model["notes"])


def export_tables() -> None:
    if (obj := _ready()) and (target := ask_new_folder(tr("Folder for the tables"), tr("tables"))):
        _write(obj, "tables", target, tr("The folder holds one CSV file for each table."))


def export_ifc() -> None:
    """Into a copy of the IFC file that the model came from, or else into a new one."""
    formats = [(tr("IFC, coloured by utilisation"), ".ifc"), (tr("IFC, colours unchanged"), ".ifc")]
    if not (obj := _ready("ifcopenshell")):
        return
    files = [Path(values_of(each)["File"]) for each in inputs(active_analysis(obj.Document), "imported")]
    sources = [file for file in files if file.suffix.lower() in (".ifc", ".ifczip")]
    source = sources[0] if len(sources) == 1 and sources[0].is_file() else None
    if source is not None:
        text = tr("It is a copy of {name}, with the analysis model and the results added.", name=source.name)
    elif sources:
        text = tr("It is a new file, since the members do not come from one IFC file that is still there.")
    else:
        text = tr("It holds the members, the analysis model and the results.")
    if chosen := ask_file(tr("Write results into IFC"), tr("results"), formats, also=(".ifczip",)):
        _write(obj, "ifc", chosen[0], text, source=str(source or ""), colours=chosen[1] == 0)


def _ready(*packages: str) -> Any:
    if advice := missing_packages(packages):
        raise ModelError(advice)
    return current_results() if background().is_free() else None


def _write(obj: Any, kind: str, target: Path, text: str, **options: object) -> None:
    def prepare(folder: Path) -> Task:
        # A copy keeps the results for the process, should the user delete them meanwhile.
        results, order, product = folder / "results.npz", folder / "order.json", folder / "out" / target.name
        shutil.copyfile(stored.file_of(obj), results)
        product.parent.mkdir()
        wanted = {"kind": kind, "results": str(results), "target": str(product), "language": language.current()}
        order.write_text(json.dumps(wanted | options), encoding="utf-8")
        return Task(f"{__package__}.writer", [str(order)], product)

    def finish(outcome: Outcome) -> None:
        problem = outcome.failure or str(outcome.refusal or "")
        try:
            if outcome.product is not None:
                _deliver(outcome.product, target)
        except OSError as error:
            problem = f"{target}: {error.strerror or error}."
        if problem:
            panel().say(tr("{name} was not written", name=target.name), problem)
            return
        show = Action(tr("Open"), lambda: QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(target))))
        panel().say(tr("Wrote {name}", name=target.name), text, palette.BLUE, show)

    background().start(obj.Document, tr("Writing {name}", name=target.name), prepare, finish)


def _deliver(product: Path, target: Path) -> None:
    """All of it, or nothing."""
    with ExitStack() as undo:
        if product.is_dir():
            target.mkdir()
            undo.callback(shutil.rmtree, target, ignore_errors=True)
            for file in product.iterdir():
                shutil.copyfile(file, target / file.name)
        else:
            with replacing(target) as scratch:
                shutil.copyfile(product, scratch)
        undo.pop_all()
