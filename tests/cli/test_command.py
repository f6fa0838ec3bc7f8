"""The command as a user runs it."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from structures import HINGED, bar, portal

from stability_wb.cli import main

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "stability_wb"]


def frame(load=10.0, **more):
    return portal([{"member": "beam", "q": [0, 0, -load]}], method="sway_imperfections", **more)


@pytest.fixture
def stability(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(data, *arguments):
        Path("model.json").write_text(json.dumps(data))
        status = main(arguments or ["run", "model.json", "--out", "result.json"])
        return status, "".join(capsys.readouterr())

    return call


@pytest.mark.parametrize(("load", "status", "verdict"), [(10, 0, "passed"), (40, 3, "failed"), (900, 3, "unstable")])
def test_exit_status_and_summary(stability, load, status, verdict):
    found, said = stability(frame(load))
    assert found == status == 3 * (verdict != "passed")
    assert json.loads(Path("result.json").read_text())["verdict"] == verdict
    assert verdict in said.lower() and "alpha_cr = " in said and "Bolts, welds" in said
    assert ("My = " in said) == (verdict != "unstable")


def test_a_refusal_leaves_an_earlier_result_alone(stability):
    Path("result.json").write_text("earlier")
    data = frame()
    data["members"]["beam"] |= HINGED
    status, said = stability(data)
    assert status == 2 and "mechanism" in said
    assert Path("result.json").read_text() == "earlier" and len(os.listdir()) == 2


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (["run", "missing.json"], "missing.json"),
        (["run", "model.json", "--out", "model.json"], "overwritten"),
        (["run", "model.json", "--out", "nowhere/result.json"], "does not exist"),
        (["run", "model.json", "--report", "report.doc"], ".html"),
        (["convert", "model.json", "model.txt"], ".json"),
    ],
)
def test_bad_arguments(stability, arguments, word):
    status, said = stability(frame(), *arguments)
    assert status == 2 and word in said
    assert json.loads(Path("model.json").read_text()) == frame()


def test_a_warning_on_units_reaches_summary_result_and_report(stability):
    data = frame(1e-3, materials={"S235": {"E": 210000, "fy": "235 MPa"}})
    _, said = stability(data, "run", "model.json", "--out", "result.json", "--report", "report.html")
    assert all(
        "looks like the wrong unit" in text
        for text in (said, *(Path(n).read_text("utf-8") for n in ("result.json", "report.html")))
    )


def test_a_title_cannot_steer_the_terminal(stability):
    assert "\x1b" not in stability(frame(title="\x1b[2J"))[1]


def test_convert_writes_a_model_that_is_not_fit_to_run(stability):
    data = frame() | {"supports": {}, "notes": ["Still to be held."]}
    status, said = stability(data, "convert", "model.json", "copy.json")
    assert status == 0 and "Still to be held." in said
    assert json.loads(Path("copy.json").read_text("utf-8")) == data


def test_progress_lines(stability):
    said = stability(frame(), "run", "model.json", "--progress")[1]
    fractions = [json.loads(line[11:])["fraction"] for line in said.splitlines() if line.startswith("@stability ")]
    assert fractions == sorted(fractions) and (fractions[0], fractions[-1]) == (0, 1)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk(stability):
    status, said = stability(frame(), "run", "model.json", "--out", "/dev/full")
    assert status == 2 and "No space left" in said and Path("/dev/full").is_char_device()


def processes_of(session):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, own = stat.read_text().rpartition(")")[2].split()[:4]
        except (OSError, ValueError):
            continue
        found += [stat] * (int(own) == session and state != "Z")
    return found


@pytest.mark.skipif(sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="workers are forked on Linux")
@pytest.mark.parametrize("end", ["kill", "close"])
def test_no_worker_outlives_the_command(tmp_path, end):
    data = frame()
    data["nodes"] |= {f"{row}{i}": [20 + i, 0, z] for i in range(150) for row, z in (("F", 0), ("T", 3))}
    data["members"] |= {f"M{i}": bar([f"F{i}", f"T{i}"]) for i in range(150)}
    data["supports"] |= {f"F{i}": {"ux": True, "uz": True, "ry": True} for i in range(150)}
    data["combinations"] = {f"C{i}": {"L": 1 + i / 1000} for i in range(1000)}
    (tmp_path / "model.json").write_text(json.dumps(data))
    arguments = [*COMMAND, "run", str(tmp_path / "model.json"), "--watch-stdin", "--out", str(tmp_path / "r.json")]
    with subprocess.Popen(arguments, cwd=ROOT, stdin=subprocess.PIPE, start_new_session=True) as process:
        while len(processes_of(process.pid)) < 3:
            assert process.poll() is None
            time.sleep(0.02)
        process.kill() if end == "kill" else process.stdin.close()
        process.wait(60)
    for _ in range(600):
        time.sleep(0.1 * bool(processes_of(process.pid)))
    assert not processes_of(process.pid) and os.listdir(tmp_path) == ["model.json"]
