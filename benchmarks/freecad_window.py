"""How quickly FreeCAD's window answers on a large model.

    python ../shared/bench/make_hall.py 40 3 50 > /tmp/hall.json
    scripts/freecad 1.0 benchmarks/freecad_window.py /tmp/hall.json

The model is run with the default method, four modes and every check. Times end when the window is idle again, so they
include the panel and the frame that is rendered. CPU time is that of the window's own thread.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "support"))
import viewing
from driving import settle

from stability_wb.document.analysis import active_analysis
from stability_wb.document.reader import read_analysis


def now() -> tuple[float, float]:
    return time.perf_counter(), time.thread_time()


def since(start: tuple[float, float]) -> tuple[float, float]:
    wall, cpu = now()
    return wall - start[0], cpu - start[1]


def rendered() -> None:
    settle()
    FreeCADGui.ActiveDocument.ActiveView.graphicsView().viewport().repaint()


def timed(action) -> tuple[float, float]:
    start = now()
    action()
    rendered()
    return since(start)


def report(what: str, *times: tuple[float, float]) -> None:
    wall, cpu = map(statistics.median, zip(*times))
    print(f"{what:<46}{wall:7.2f} s wall{cpu:7.2f} s CPU", flush=True)


def run_and_watch() -> None:
    start = now()
    viewing.command("Stability_Run")
    report("Run command, until the solver has started", since(start))
    began, beats, ended = now(), [now()], []
    heart = QtCore.QTimer()
    heart.timeout.connect(lambda: ended or beats.append(now()))
    heart.start(10)
    viewing.background().job.process.finished.connect(lambda *_: ended.append(now()))
    viewing.wait_for_job(3600)
    rendered()
    drawn = since(ended[0])
    heart.stop()
    assert not viewing.message(), viewing.message()
    pauses = [(b[0] - a[0], b[1] - a[1]) for a, b in zip(beats, beats[1:])]
    report(f"Longest pause in a run of {ended[0][0] - began[0]:.0f} s", tuple(map(max, zip(*pauses))))
    later = [pause for pause, beat in zip(pauses, beats) if beat[0] > began[0] + 1]
    report("Longest pause after its first second", tuple(map(max, zip(*later))))
    report("Storing and drawing the results", drawn)
    start = now()
    settle(2)
    print(f"{'Work in the two seconds after that':<60}{since(start)[1]:7.2f} s CPU")


def main(path: Path, folder: Path) -> None:
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    doc = FreeCAD.newDocument()
    viewing.import_model(doc, json.loads(path.read_text(encoding="utf-8")) | {"analysis": {}}, folder)
    viewing.panel().open()
    settle(1)
    viewing.look()
    start = now()
    reading = read_analysis(active_analysis(doc))
    report(f"Reading {len(reading.document['members'])} members", since(start))
    run_and_watch()

    controls = viewing.panel().browser.controls
    for kind in ("Forces", "DeformedShape", "CriticalFactor", "Utilisation", "BucklingShape"):
        report(f"Showing {kind}", timed(lambda kind=kind: viewing.choose(kind=kind)))
    report("Next mode, median of 8", *(timed(controls.mode.stepUp) for _ in range(8)))
    names = list(viewing.shown_results().overview)[:8]
    report("Next combination, median of 8", *(timed(lambda n=name: viewing.choose(combination=n)) for name in names))
    report("Of which rendering in software", *(timed(lambda: None) for _ in range(5)))

    saved = folder / "hall.FCStd"
    report("Saving the document", timed(lambda: doc.saveAs(str(saved))))
    sizes = [Path(file).stat().st_size / 1e6 for file in (doc.Results.File, saved)]
    print(f"Stored results {sizes[0]:.1f} MB, document {sizes[1]:.1f} MB")
    FreeCAD.closeDocument(doc.Name)
    report("Opening it, until the results show", timed(lambda: FreeCAD.openDocument(str(saved))))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch))
