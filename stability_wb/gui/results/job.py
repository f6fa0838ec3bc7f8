"""The solver as a separate process."""

import json
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PySide import QtCore

from ...language import tr
from ...solver.errors import ModelError
from .interpreter import search_path, solver_command

TAG = "@stability "
RAN = (0, 3)
LAST_WORDS = 2000  # bytes of other output that are kept, to explain a crash


@dataclass(frozen=True)
class Outcome:
    """One of `result`, `refusal` and `failure` is set, or none after Cancel."""

    result: Path | None = None  # exists while `finished` is delivered
    refusal: ModelError | None = None
    failure: str = ""
    reported: dict[str, Any] = field(default_factory=dict)  # everything else that the solver said on tagged lines


class Job(QtCore.QObject):
    progressed = QtCore.Signal(float, str)
    finished = QtCore.Signal(object)

    def __init__(self, document: dict[str, Any], parent_folder: str, options: tuple[str, ...] = ()) -> None:
        """Raises OSError if the model cannot be written."""
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(prefix="run-", dir=parent_folder))
        model, self._result = self.folder / "model.json", self.folder / "result.npz"
        try:
            model.write_text(json.dumps(document), encoding="utf-8")
        except OSError:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise
        arguments = ["run", str(model), "--out", str(self._result), "--progress", "--watch-stdin", *options]
        self._command = solver_command(arguments)
        self._said: dict[str, Any] = {}
        self._partial = self._other = b""
        self._cancelled = self._ended = False
        self.process = QtCore.QProcess(self)

    def start(self) -> None:
        environment = QtCore.QProcessEnvironment.systemEnvironment()
        inherited = environment.value("PYTHONPATH")
        environment.insert("PYTHONPATH", QtCore.QDir.listSeparator().join(filter(None, [*search_path(), inherited])))
        environment.insert("PYTHONIOENCODING", "utf-8")
        self.process.setProcessEnvironment(environment)
        self.process.setWorkingDirectory(str(self.folder))
        self.process.setProcessChannelMode(QtCore.QProcess.MergedChannels)
        self.process.readyReadStandardOutput.connect(self._read)
        self.process.finished.connect(self._end)
        self.process.errorOccurred.connect(self._on_error)
        self.process.start(self._command[0], self._command[1:])

    def cancel(self) -> None:
        """When this returns, the process and its files are gone."""
        self._cancelled = True
        self.process.kill()
        self.process.waitForFinished(3000)
        self._end()

    def _read(self) -> None:
        *lines, self._partial = (self._partial + self.process.readAllStandardOutput().data()).split(b"\n")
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
            text = tr("The solver could not be started with {program}.", program=self._command[0])
            return Outcome(failure=f"{text} {process.errorString()}")
        self._read()
        crashed = process.exitStatus() == QtCore.QProcess.CrashExit
        if refused := self._said.get("refused"):
            items = {key: refused[key] for key in ("kind", "nodes", "members", "motion") if refused.get(key)}
            return Outcome(refusal=ModelError(refused["message"], **items))
        if not crashed and process.exitCode() in RAN and self._result.is_file():
            return Outcome(result=self._result, reported=self._said)
        if crashed:
            text = tr("The solver was killed, or crashed. The computer may have run out of memory.")
        else:
            text = tr("The solver stopped without a result (exit status {status}).", status=process.exitCode())
        last = (self._other + self._partial).decode("utf-8", "replace").strip().splitlines()[-4:]
        return Outcome(failure="\n".join([text, *last]))
