"""One job at a time, with its progress and Cancel in the panel."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ....language import tr
from ....presentation.wording import sentence
from ..events import events
from ..panel.dock import panel
from .interpreter import module_command, search_path
from .job import Job, Outcome


class Task(NamedTuple):
    module: str
    arguments: list[str]
    product: Path  # what the module is to write


class Background:
    def __init__(self) -> None:
        self.job: Job | None = None
        self._doc_name = ""
        self._finish: Callable[[Outcome], None] = lambda outcome: None
        panel().cancel.clicked.connect(self.cancel)
        events.document_closing.connect(self._closing)
        QtGui.QApplication.instance().aboutToQuit.connect(self.cancel)

    def is_free(self) -> bool:
        """If not, the user is told."""
        if self.job is not None:
            panel().say(tr("Stability is still working"), tr("Wait for it, or cancel it."))
        return self.job is None

    def start(self, doc: Any, stage: str, prepare: Callable[[Path], Task], finish: Callable[[Outcome], None]) -> None:
        """`prepare` gets the job's folder. `finish` is not called after Cancel, or once `doc` has been closed."""
        panel().dismiss()
        self._doc_name, self._finish = doc.Name, finish
        cache = Path(doc.TransientDir).parent  # Save As renames the document's own folder
        try:
            self.job = job = Job(cache)
            task = prepare(job.folder)
        except OSError as error:
            self.cancel()
            reason = error.strerror or error
            finish(Outcome(failure=tr("Cannot write into {folder}: {reason}.", folder=cache, reason=reason)))
            return
        job.progressed.connect(self._progressed)
        # Not from within the process's own signal, which the process object must outlive.
        job.finished.connect(lambda outcome: QtCore.QTimer.singleShot(0, lambda: self._deliver(job, outcome)))
        panel().show_progress(stage, None)
        panel().open()
        job.start(module_command(task.module, task.arguments), search_path(), task.product)

    def cancel(self, *_: object) -> None:
        job, self.job = self.job, None
        if job is not None:
            _dispose(job)
        panel().progress.hide()
        events.results_changed.emit()

    def _closing(self, doc_name: str) -> None:
        if doc_name == self._doc_name:
            self.cancel()
            panel().dismiss()

    def _progressed(self, fraction: float, stage: str) -> None:
        panel().show_progress(sentence(stage), fraction)

    def _deliver(self, job: Job, outcome: Outcome) -> None:
        if job is not self.job:
            return
        # Storing results would commit the task's own step of undo, and its Cancel could not take that back.
        if FreeCADGui.Control.activeDialog() and FreeCAD.getActiveTransaction():
            panel().show_progress(tr("Done. Close the open task to go on."), 1.0)
            QtCore.QTimer.singleShot(200, lambda: self._deliver(job, outcome))
            return
        self.job = None
        panel().progress.hide()
        panel().dismiss()
        if outcome.output:
            FreeCAD.Console.PrintMessage(outcome.output + "\n")
        try:
            self._finish(outcome)
        finally:
            _dispose(job)


def _dispose(job: Job) -> None:
    job.close()
    job.deleteLater()


@cache
def background() -> Background:
    return Background()
