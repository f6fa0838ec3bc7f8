"""A Python module run as a separate process."""

import json
import os
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PySide import QtCore

from ....language import tr
from ....solver.errors import ModelError

TAG = "@stability "
RAN = (0, 3)
LAST_WORDS = 2000  # bytes of other output that are kept, to explain a crash


@dataclass(frozen=True)
class Outcome:
    """One of `product`, `refusal` and `failure` is set, or none after Cancel."""

    product: Path | None = None  # exists while `finished` is delivered
    refusal: ModelError | None = None
    failure: str = ""
    reported: dict[str, Any] = field(default_factory=dict)  # all that the process said on tagged lines

    @property
    def cancelled(self) -> bool:
        return not (self.product or self.refusal or self.failure)


class Job(QtCore.QObject):
    """The process writes only into `folder`, which is removed when it ends. So a kill leaves nothing behind."""

    progressed = QtCore.Signal(float, str)
    finished = QtCore.Signal(object)

    def __init__(self, parent_folder: str) -> None:
        """Raises OSError."""
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(prefix="job-", dir=parent_folder))
        self._product = self.folder
        self._said: dict[str, Any] = {}
        self._partial = self._other = b""
        self._cancelled = self._ended = False
        self.process = QtCore.QProcess(self)

    def start(self, command: Sequence[str], search_path: Sequence[str], product: Path) -> None:
        self._product = product
        environment = QtCore.QProcessEnvironment.systemEnvironment()
        inherited = environment.value("PYTHONPATH")
        environment.insert("PYTHONPATH", os.pathsep.join(filter(None, [*search_path, inherited])))
        environment.insert("PYTHONIOENCODING", "utf-8")
        self.process.setProcessEnvironment(environment)
        self.process.setWorkingDirectory(str(self.folder))
        self.process.setProcessChannelMode(QtCore.QProcess.MergedChannels)
        self.process.readyReadStandardOutput.connect(self._read)
        self.process.finished.connect(self._end)
        self.process.errorOccurred.connect(self._on_error)
        self.process.start(command[0], list(command[1:]))

    def cancel(self) -> None:
        """When this returns, the process and its files are gone."""
        self._cancelled = True
        self.process.kill()
        self.process.waitForFinished(3000)
        self._end()

    def _read(self) -> None:
        *lines, self._partial = (self._partial + bytes(self.process.readAllStandardOutput().data())).split(b"\n")
        for line in lines:
            text = line.decode("utf-8", "replace").partition(TAG)[2]
            try:
                message = dict(json.loads(text))
            except (ValueError, TypeError):
                self._other = (self._other + line + b"\n")[-LAST_WORDS:]
                continue
            self._said |= message
            if "fraction" in message:
                self.progressed.emit(float(message["fraction"]), str(message.get("stage", "")))

    def _on_error(self, error: QtCore.QProcess.ProcessError) -> None:
        if error == QtCore.QProcess.FailedToStart:
            self._end()

    def _end(self, *_: object) -> None:
        if self._ended:
            return
        self._ended = True
        try:
            self.finished.emit(self._outcome())
        finally:
            shutil.rmtree(self.folder, ignore_errors=True)

    def _outcome(self) -> Outcome:
        if self._cancelled:
            return Outcome()
        process = self.process
        if process.error() == QtCore.QProcess.FailedToStart:
            text = tr("{program} could not be started.", program=process.program())
            return Outcome(failure=f"{text} {process.errorString()}")
        self._read()
        crashed = process.exitStatus() == QtCore.QProcess.CrashExit
        if refused := self._said.get("refused"):
            items = {key: refused[key] for key in ("kind", "nodes", "members", "motion") if refused.get(key)}
            return Outcome(refusal=ModelError(refused["message"], **items))
        if not crashed and process.exitCode() in RAN and self._product.exists():
            return Outcome(product=self._product, reported=self._said)
        if crashed:
            text = tr("The process was killed, or crashed. The computer may have run out of memory.")
        else:
            text = tr("The process stopped without a result (exit status {status}).", status=process.exitCode())
        last = (self._other + self._partial).decode("utf-8", "replace").strip().splitlines()[-4:]
        return Outcome(failure="\n".join([text, *last]))
