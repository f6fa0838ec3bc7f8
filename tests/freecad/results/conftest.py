import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from frames import portal


@pytest.fixture
def viewing(gui):
    """The helpers of tests/support/viewing.py, which need FreeCAD's window. No job or message outlives the test."""
    import viewing

    gui.activateWorkbench("StabilityWorkbench")
    yield viewing
    viewing.background().cancel()
    viewing.panel().dismiss()


@pytest.fixture
def second_freecad(gui):
    """Runs a script in another FreeCAD, with these variables set, and gives what it printed."""

    def start(script, **variables):
        command = [sys.executable, "-P", Path(pytest.__file__).parents[1], script]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, timeout=200)
        return (done.stdout + done.stderr).decode(errors="replace")

    return start


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    """Runs a model file's content once for all tests, and gives the path of its results."""
    from stability_wb.solver import build_model, run

    folder, known = tmp_path_factory.mktemp("solved"), {}

    def solve(document):
        key = json.dumps(document)
        if key not in known:
            path = folder / f"{len(known)}.npz"
            run(build_model(document)).save(path)
            known[key] = path
        return known[key]

    return solve


@pytest.fixture
def show(viewing, doc, solved, tmp_path):
    """Imports a model and shows its results, without the wait for a solver's process."""
    from stability_wb.document.analysis import active_analysis
    from stability_wb.document.reader import read_analysis
    from stability_wb.document.results import store

    def show(model=None):
        viewing.import_model(doc, model or portal(), tmp_path)
        reading = read_analysis(active_analysis(doc))
        store(active_analysis(doc), shutil.copy(solved(reading.document), tmp_path / "result.npz"), reading.sources)
        return viewing.shown_results()

    return show
