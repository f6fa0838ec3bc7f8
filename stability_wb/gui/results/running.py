"""From the Run command to stored results, or to a message that says why there are none."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...document import results as stored
from ...document.members import set_section
from ...document.objects import kind_of, transaction
from ...document.reader import read_analysis
from ...language import tr
from ...solver.errors import ModelError
from . import palette
from .events import events
from .job import Job, Outcome
from .panel import panel
from .picture import first_choice
from .refusal import RefusalMarks
from .watching import view_of, views_in, watcher
from .wording import some


@dataclass(frozen=True)
class Request:
    """Holds names and plain data, since any object may be deleted while the solver runs."""

    doc_name: str
    analysis_name: str
    document: dict[str, Any]
    sources: dict[str, str]
    sized: tuple[str, ...]  # members whose lightest section is sought

    @property
    def analysis(self) -> Any:
        doc = FreeCAD.listDocuments().get(self.doc_name)
        found = doc and doc.getObject(self.analysis_name)
        return found if kind_of(found) == "analysis" else None


class Runner:
    """One run at a time."""

    def __init__(self) -> None:
        self.job: Job | None = None
        self.marks: RefusalMarks | None = None
        self._request: Request | None = None
        self._offer: Callable[[], None] | None = None
        self._panel = panel()
        self._panel.cancel.clicked.connect(self.cancel)
        self._panel.dismiss.clicked.connect(self.dismiss)
        self._panel.apply.clicked.connect(self._apply)
        events.document_closing.connect(self._closing)
        QtGui.QApplication.instance().aboutToQuit.connect(self.cancel)

    def start(self, analysis: Any, sized: tuple[str, ...] = ()) -> None:
        if self.job is not None:
            self._panel.say(tr("The solver is already running"), tr("Wait for it, or cancel it."))
            return
        self.dismiss()
        doc = analysis.Document
        try:
            reading = read_analysis(analysis)
            self.job = Job(reading.document, doc.TransientDir, ("--lightest", *sized) if sized else ())
        except ModelError as error:
            self._panel.say(tr("The model was refused"), str(error), palette.RED)
            return
        except OSError as error:
            self._fail(tr("The model could not be written: {reason}", reason=error.strerror or error))
            return
        self._request = Request(doc.Name, analysis.Name, reading.document, dict(reading.sources), sized)
        self.job.progressed.connect(self._progressed)
        self.job.finished.connect(self._finished)
        self._progressed(0.0, tr("Starting the solver"))
        self._panel.progress.show()
        self._panel.open()
        self.job.start()

    def cancel(self, *_: object) -> None:
        if self.job is not None:
            self.job.cancel()

    def dismiss(self, *_: object) -> None:
        self._panel.message.hide()
        self._offer = None
        if self.marks is not None:
            self.marks.remove()
            self.marks = None

    def _closing(self, doc_name: str) -> None:
        if self._request and self._request.doc_name == doc_name:
            self.cancel()
            self.dismiss()

    def _progressed(self, fraction: float, stage: str) -> None:
        self._panel.bar.setValue(round(100 * fraction))
        self._panel.stage.setText(tr(stage))

    def _fail(self, text: str) -> None:
        self._panel.say(tr("The run failed"), f"{text}\n{tr('The document and its earlier results are unchanged.')}")

    def _finished(self, outcome: Outcome) -> None:
        # The process object must outlive the signal that it is delivering.
        job, self.job, request = self.job, None, self._request
        QtCore.QTimer.singleShot(0, lambda: job)
        self._panel.progress.hide()
        self.dismiss()
        if request is None or outcome == Outcome():
            return
        if request.analysis is None:
            self._panel.say(tr("No results were stored"), tr("The analysis was deleted while the solver ran."))
        elif outcome.failure:
            self._fail(outcome.failure)
        elif outcome.refusal is not None:
            self._refuse(request, outcome.refusal)
        elif request.sized:
            self._suggest(request, outcome.reported.get("lightest", {}))
        elif outcome.result is not None:
            self._store(request, outcome.result)

    def _refuse(self, request: Request, error: ModelError) -> None:
        doc = request.analysis.Document
        self._panel.say(tr("The model was refused"), str(error), palette.RED)
        if error.nodes or error.members or error.motion:
            for view in views_in(doc):
                view.view.Visibility = False
            self.marks = RefusalMarks(doc, request.document, error)

    def _store(self, request: Request, result: Path) -> None:
        analysis = request.analysis
        earlier = view_of(stored.results_object(analysis))
        choice = earlier.choice if earlier and earlier.display else None
        opening = earlier and earlier.display and first_choice(earlier.display.results)
        try:
            obj = stored.store(analysis, result, request.sources)
        except (ModelError, OSError) as error:
            self._fail(str(error))
            return
        for other in views_in(analysis.Document):
            other.view.Visibility = other.view.Object == obj
        view = obj.ViewObject.Proxy
        view.mark(stored.is_outdated(obj))
        # The same picture as before, unless the earlier one was only the best that its verdict allowed.
        same = choice and view.display and first_choice(view.display.results) == opening
        view.choose(**(asdict(choice) if choice and same else {}))
        FreeCADGui.getDocument(request.doc_name).toggleTreeItem(obj, 2)

    def _suggest(self, request: Request, found: dict[str, Any]) -> None:
        section = found.get("section")
        if not section:
            self._panel.say(tr("No section of the family passes"), found.get("message", ""))
            return

        def apply() -> None:
            analysis = request.analysis
            if analysis is None or not stored.same_model(read_analysis(analysis).document, request.document):
                raise ModelError(tr("The model has changed since the search. Search again."))
            with transaction(analysis.Document, tr("Lightest section")):
                set_section(analysis, read_analysis(analysis), request.sized, section)
            self.start(analysis)

        self._offer = apply
        question = tr("Give it to {names}, and run again?", names=some(request.sized))
        title = tr("Lightest section that passes: {name}", name=section)
        self._panel.say(title, f"{found.get('message', '')}\n{question}".strip(), palette.BLUE, offer=True)

    def _apply(self, *_: object) -> None:
        offer = self._offer
        self.dismiss()
        try:
            if offer is not None:
                offer()
        except ModelError as error:
            self._panel.say(tr("The section was not changed"), str(error))


@cache
def runner() -> Runner:
    watcher()
    return Runner()
