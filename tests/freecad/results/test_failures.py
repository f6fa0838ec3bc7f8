"""Whatever happens during a run, nothing of the user's is lost, and no process or half-written file is left."""

import os
import resource
import shutil
import signal
import time
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import pytest
from frames import portal

from stability_wb.document import results as stored
from stability_wb.document.analysis import active_analysis


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def leftovers(folder):
    return list(Path(folder).parent.glob("Stability-job-*"))


def state(doc):
    obj = stored.results_object(active_analysis(doc))
    return [each.Name for each in doc.Objects], doc.UndoCount, obj.ID, Path(obj.File).read_bytes()


@contextmanager
def full_disk(room):
    """No file of this process, or of one that it starts, grows beyond `room` bytes."""
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler or signal.SIG_DFL)


@pytest.fixture
def halted(viewing):
    """Gives a command, and holds its process still, so that the test cannot come too late."""

    def start(name="Stability_Run"):
        viewing.command(name)
        process = viewing.background().job.process
        assert process.waitForStarted()
        os.kill(process.processId(), signal.SIGSTOP)
        return process.processId()

    return start


def test_a_killed_solver_leaves_the_earlier_results(viewing, doc, show, halted):
    show()
    before = state(doc)
    os.kill(halted(), signal.SIGKILL)
    viewing.wait_for_job()
    assert "killed" in viewing.message() and "unchanged" in viewing.message()
    assert state(doc) == before and not leftovers(doc.TransientDir)
    assert viewing.run_and_wait().verdict == "passed"


def test_cancel_ends_the_solver(viewing, doc, show, halted):
    show()
    before, pid = state(doc), halted()
    assert viewing.panel().progress.isVisible()
    viewing.panel().cancel.click()
    assert not alive(pid) and not viewing.panel().progress.isVisible() and not viewing.message()
    assert state(doc) == before and not leftovers(doc.TransientDir)


def test_the_disk_fills_while_the_solver_writes(viewing, doc, show, halted):
    show()
    before, pid = state(doc), halted()
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (2000, 2000))
    os.kill(pid, signal.SIGCONT)
    viewing.wait_for_job()
    assert viewing.message().startswith("The run failed") and "too large" in viewing.message()
    assert state(doc) == before and not leftovers(doc.TransientDir)


def test_the_disk_is_full_before_the_run(viewing, doc, show):
    show()
    before = state(doc)
    with full_disk(100):
        viewing.command("Stability_Run")
    assert viewing.background().job is None
    assert viewing.message().startswith("The run failed") and "too large" in viewing.message()
    assert state(doc) == before and not leftovers(doc.TransientDir)


def test_the_disk_fills_while_a_report_replaces_an_older_one(viewing, show, halted, tmp_path):
    show()
    target = tmp_path / "reports" / "report.html"
    target.parent.mkdir()
    target.write_text("last week's report")
    viewing.answer_file_dialog(target)
    pid = halted("Stability_Report")
    with full_disk(2000):
        os.kill(pid, signal.SIGCONT)
        viewing.wait_for_job()
    assert viewing.message().startswith("report.html was not written")
    assert list(target.parent.iterdir()) == [target] and target.read_text() == "last week's report"


def test_a_cancelled_report_leaves_no_file(viewing, show, halted, tmp_path):
    show()
    (tmp_path / "reports").mkdir()
    viewing.answer_file_dialog(tmp_path / "reports" / "report.pdf")
    pid = halted("Stability_Report")
    viewing.panel().cancel.click()
    assert not alive(pid) and not list((tmp_path / "reports").iterdir())


def test_closing_the_document_ends_the_solver(viewing, doc, show, halted):
    show()
    folder, pid = doc.TransientDir, halted()
    FreeCAD.closeDocument(doc.Name)
    viewing.settle(0.1)
    assert not alive(pid) and not leftovers(folder)
    assert viewing.background().job is None and not viewing.panel().progress.isVisible()


def test_results_of_a_member_deleted_meanwhile_arrive_as_outdated(viewing, doc, halted):
    import Arch

    from stability_wb.document.analysis import create_analysis

    posts = [Arch.makeStructure(length=200, width=200, height=3000) for _ in range(2)]
    posts[1].Placement.Base.x = 3000
    analysis = create_analysis(doc)
    _fix_feet(analysis, posts)
    doc.recompute()
    pid, deleted = halted(), posts[1].Name
    doc.openTransaction("Delete")
    doc.removeObject(deleted)
    doc.commitTransaction()
    os.kill(pid, signal.SIGCONT)
    viewing.wait_for_job()
    assert len(viewing.shown_results().model.members) == 2 and doc.getObject(deleted) is None
    assert viewing.panel().browser.verdict.title.text().startswith("Outdated")


def _fix_feet(analysis, posts):
    from stability_wb.document.objects import create
    from stability_wb.document.targets import target

    create("member", analysis, targets=map(target, posts), Section="HEB 200")
    fixed = dict.fromkeys(("Ux", "Uy", "Uz", "Rx", "Ry", "Rz"), True)
    create("support", analysis, targets=[target(post, "lowest") for post in posts], **fixed)


def test_deleting_the_analysis_meanwhile_stores_nothing(viewing, doc, halted, tmp_path):
    viewing.import_model(doc, portal(), tmp_path)
    pid = halted()
    doc.removeObject(active_analysis(doc).Name)
    os.kill(pid, signal.SIGCONT)
    viewing.wait_for_job()
    assert "deleted" in viewing.message() and not stored.all_results(doc)


def test_a_second_run_waits_for_the_first(viewing, doc, halted, tmp_path):
    viewing.import_model(doc, portal(), tmp_path)
    pid = halted()
    viewing.command("Stability_Run")
    assert "still working" in viewing.message() and len(leftovers(doc.TransientDir)) == 1
    os.kill(pid, signal.SIGCONT)
    viewing.wait_for_job()
    assert len(stored.all_results(doc)) == 1 and not viewing.message() and not leftovers(doc.TransientDir)


def test_saving_under_a_new_name_during_a_run_loses_neither_result(viewing, doc, show, halted, tmp_path):
    show()
    pid = halted()
    doc.saveAs(str(tmp_path / "first.FCStd"))
    os.kill(pid, signal.SIGCONT)
    viewing.wait_for_job()
    assert not viewing.message()
    doc.saveAs(str(tmp_path / "second.FCStd"))
    doc.undo()
    assert viewing.shown_results().verdict == "passed"
    doc.save()
    FreeCAD.closeDocument(doc.Name)
    FreeCAD.openDocument(str(tmp_path / "second.FCStd"))
    assert viewing.shown_results().verdict == "passed"


def test_results_go_to_their_own_document_when_another_is_active(viewing, doc, halted, tmp_path):
    viewing.import_model(doc, portal(), tmp_path)
    pid, other = halted(), FreeCAD.newDocument("Other")
    os.kill(pid, signal.SIGCONT)
    viewing.wait_for_job()
    assert len(stored.all_results(doc)) == 1 and not other.Objects


def test_results_wait_for_an_open_task_so_that_its_cancel_still_works(viewing, gui, doc, halted, tmp_path):
    viewing.import_model(doc, portal(), tmp_path)
    pid = halted()
    FreeCAD.setActiveTransaction("Box", True)
    box = doc.addObject("Part::Box").Name
    gui.Control.showDialog(type("Task", (), {"form": viewing.QtGui.QWidget()})())
    os.kill(pid, signal.SIGCONT)
    viewing.wait_until(lambda: "Close the open task" in viewing.panel().stage.text())
    FreeCAD.closeActiveTransaction(True)
    gui.Control.closeDialog()
    viewing.wait_for_job()
    assert doc.getObject(box) is None and len(stored.all_results(doc)) == 1


def test_a_python_that_does_not_start_is_named(viewing, doc, tmp_path):
    from stability_wb.gui.results.jobs.interpreter import PREFERENCES

    viewing.import_model(doc, portal(), tmp_path)
    FreeCAD.ParamGet(PREFERENCES).SetString("Python", str(tmp_path / "no python"))
    try:
        viewing.command("Stability_Run")
        viewing.wait_for_job()
    finally:
        FreeCAD.ParamGet(PREFERENCES).RemString("Python")
    assert "no python could not be started" in viewing.message() and not leftovers(doc.TransientDir)


def test_without_a_matching_python_freecads_console_runs_the_solver(viewing, doc, tmp_path, monkeypatch):
    from stability_wb.gui.results.jobs import interpreter

    monkeypatch.setattr(interpreter, "_matching_python", lambda: None)
    viewing.import_model(doc, portal(), tmp_path)
    assert viewing.run_and_wait().verdict == "passed"


@pytest.mark.parametrize("how", ["quit", "kill"])
def test_no_solver_outlives_freecad(second_freecad, how, tmp_path):
    printed = second_freecad(Path(__file__).with_name("leave_during_a_run.py"), LEAVE=how, LEAVE_FOLDER=str(tmp_path))
    assert "Traceback" not in printed, printed
    pid, folder = (tmp_path / "solver").read_text().split("\n")
    if how == "kill":
        os.kill(int(pid), signal.SIGCONT)
    deadline = time.monotonic() + 60
    while alive(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not alive(pid)
    assert not Path(folder, "result.npz").exists(), "the solver went on to the end"
    assert how == "kill" or not Path(folder).exists()
    shutil.rmtree(folder, ignore_errors=True)
