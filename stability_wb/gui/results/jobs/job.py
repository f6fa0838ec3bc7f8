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

from ....cli.channel import PREFIX
from ....language import tr
from ....solver.errors import ModelError

RAN = (0, 3)
LAST_WORDS = 4000  # bytes of other output that are kept, to explain a crash


@dataclass(frozen=True)
class Outcome:
    """One of `product`, `refusal` and `failure` is set."""

    product: Path | None = None  # exists until the job is closed
    refusal: ModelError | None = None
    failure: str = ""
    output: str = ""  # the end of what a failed process printed
    reported: dict[str, Any] = field(default_factory=dict)  # all that the process said on tagged lines


class Job(QtCore.QObject):
    """The process writes only into `folder`, which `close` removes. So a kill leaves nothing behind."""

    progressed = QtCore.Signal(float, str)
    finished = QtCore.Signal(object)

    def __init__(self, parent_folder: Path) -> None:
        """Raises OSError."""
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(prefix="Stability-job-", dir=parent_folder))
        self._product = self.folder
        self._said: dict[str, Any] = {}
        self._partial = self._other = b""
        self._ended = False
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

    def close(self) -> None:
        """When this returns, the process and its files are gone. `finished` is not sent any more."""
        self._ended = True
        self.process.kill()
        self.process.waitForFinished(3000)
        shutil.rmtree(self.folder, ignore_errors=True)

    def _read(self) -> None:
        *lines, self._partial = (self._partial + bytes(self.process.readAllStandardOutput().data())).split(b"\n")
        for line in lines:
            text = line.decode("utf-8", "replace").partition(PREFIX)[2]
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
        if not self._ended:
            self._ended = True
            self.finished.emit(self._outcome())

    def _outcome(self) -> Outcome:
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
        output = (self._other + self._partial).decode("utf-8", "replace").strip()
        return Outcome(failure="\n".join([text, *output.splitlines()[-1:]]), output=output)
