"""From the Run command to stored results, or to a message that says why there are none."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

from ....document import results as stored
from ....document.members import set_section
from ....document.objects import transaction
from ....document.reader import read_analysis
from ....document.targets import key_of, object_of
from ....language import tr
from ....presentation import palette
from ....presentation.picture import first_choice
from ....presentation.wording import sentence, some
from ....solver.errors import ModelError
from ..panel.dock import Action, panel
from ..scene.refusal import RefusalMarks
from ..watching import view_of, views_in, watcher
from .background import Task, background
from .job import Outcome

TREE_DELAY = 300  # ms; FreeCAD's tree lists new objects only after a pause of its own
_NOT_THE_MODELS_FAULT = ("file", "package", "memory")


def run_analysis(analysis: Any, sized: tuple[str, ...] = ()) -> None:
    """With members `sized`, look for their lightest section instead, and store nothing."""
    if not background().is_free():
        return
    doc = analysis.Document
    try:
        reading = read_analysis(analysis)
    except ModelError as error:
        _refuse(doc, read_analysis(analysis, strict=False).document if error.members else {}, error)
        return
    run = _Run(doc.Name, key_of(analysis), reading.document, dict(reading.sources), sized, watcher().edits[doc.Name])
    background().start(doc, tr("Starting the solver"), run.prepare, run.finish)


@dataclass(frozen=True)
class _Run:
    """Holds names and plain data, since any object may be deleted while the solver runs."""

    doc_name: str
    analysis_key: str
    document: dict[str, Any]
    sources: dict[str, str]
    sized: tuple[str, ...]
    edits: int

    @property
    def analysis(self) -> Any:
        doc = FreeCAD.listDocuments().get(self.doc_name)
        return doc and object_of(doc, self.analysis_key)

    def prepare(self, folder: Path) -> Task:
        model, result = folder / "model.json", folder / "result.npz"
        model.write_text(json.dumps(self.document), encoding="utf-8")
        arguments = ["run", str(model), "--out", str(result), "--progress", "--watch-stdin"]
        return Task("stability_wb", arguments + [f"--lightest={name}" for name in self.sized], result)

    def finish(self, outcome: Outcome) -> None:
        if self.analysis is None:
            panel().say(tr("No results were stored"), tr("The analysis was deleted while the solver ran."))
        elif outcome.refusal is not None and outcome.refusal.kind not in _NOT_THE_MODELS_FAULT:
            _refuse(self.analysis.Document, self.document, outcome.refusal)
        elif outcome.product is None:
            _fail(outcome.failure or sentence(str(outcome.refusal)))
        elif self.sized:
            self._suggest(outcome.reported.get("lightest", {}))
        else:
            self._store(outcome.product)

    def _store(self, result: Path) -> None:
        analysis = self.analysis
        earlier = view_of(stored.results_object(analysis))
        choice = earlier.choice if earlier and earlier.display else None
        opening = earlier and earlier.display and first_choice(earlier.display.results)
        try:
            with watcher().ignoring():
                obj = stored.store(analysis, result, self.sources)
        except (ModelError, OSError) as error:
            _fail(str(error))
            return
        for other in views_in(analysis.Document):
            other.view.Visibility = other.view.Object == obj
        view = obj.ViewObject.Proxy
        view.mark(watcher().edits[self.doc_name] != self.edits and stored.is_outdated(obj))
        # The same picture as before, unless the earlier one was only the best that its verdict allowed.
        same = choice and view.display and first_choice(view.display.results) == opening
        view.choose(**(asdict(replace(choice, step=None)) if choice and same else {}))
        QtCore.QTimer.singleShot(TREE_DELAY, self._unfold)

    def _unfold(self) -> None:
        if obj := stored.results_object(self.analysis):
            for group in (self.analysis, obj):
                FreeCADGui.getDocument(self.doc_name).toggleTreeItem(group, 2)

    def _suggest(self, found: dict[str, Any]) -> None:
        section = found.get("section")
        if not section:
            panel().say(tr("No section of the family passes"), sentence(found.get("message", "")))
            return
        question = tr("Give it to {names}, and run again?", names=some(self.sized))
        title = tr("Lightest section that passes: {name}", name=section)
        text = f"{sentence(found.get('message', ''))}\n{question}".strip()
        panel().say(title, text, palette.BLUE, Action(tr("Apply"), lambda: self._apply(section)))

    def _apply(self, section: str) -> None:
        analysis = self.analysis
        try:
            reading = analysis and read_analysis(analysis)
            if not reading or not stored.same_model(reading.document, self.document):
                raise ModelError(tr("The model has changed since the search. Search again."))
            with transaction(analysis.Document, tr("Lightest section")):
                set_section(analysis, reading, self.sized, section)
        except ModelError as error:
            panel().say(tr("The section was not changed"), str(error))
            return
        run_analysis(analysis)


def _fail(text: str) -> None:
    panel().say(tr("The run failed"), f"{text}\n{tr('The document and its earlier results are unchanged.')}")


def _refuse(doc: Any, document: dict[str, Any], error: ModelError) -> None:
    panel().say(tr("The model was refused"), sentence(str(error)), palette.RED)
    if error.nodes or error.members or error.motion:
        for view in views_in(doc):
            view.view.Visibility = False
        panel().marks = RefusalMarks(doc, document, error)
