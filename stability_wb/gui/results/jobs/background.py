"""One job at a time, with its progress and Cancel in the panel."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from PySide import QtCore, QtGui

from ....language import tr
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
        try:
            self.job = Job(doc.TransientDir)
            task = prepare(self.job.folder)
        except OSError as error:
            self.cancel()
            reason = error.strerror or error
            finish(Outcome(failure=tr("Cannot write into {folder}: {reason}.", folder=doc.TransientDir, reason=reason)))
            return
        self.job.progressed.connect(self._progressed)
        self.job.finished.connect(self._finished)
        panel().show_progress(stage, None)
        panel().open()
        self.job.start(module_command(task.module, task.arguments), search_path(), task.product)

    def cancel(self, *_: object) -> None:
        if self.job is not None:
            self.job.cancel()
            self.job = None

    def _closing(self, doc_name: str) -> None:
        if doc_name == self._doc_name:
            self.cancel()
            panel().dismiss()

    def _progressed(self, fraction: float, stage: str) -> None:
        panel().show_progress(tr(stage), fraction)

    def _finished(self, outcome: Outcome) -> None:
        # The process object must outlive the signal that it is delivering.
        job, self.job = self.job, None
        QtCore.QTimer.singleShot(0, lambda: job)
        panel().progress.hide()
        panel().dismiss()
        if not outcome.cancelled:
            self._finish(outcome)


@cache
def background() -> Background:
    return Background()
