"""Time the benchmark halls beside OpenSees: python benchmarks/against_opensees.py [small|large|growth ...]

Needs Linux, openseespy and ../shared/bench. Each time is the least of several runs.
"""

import compileall
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from halls import BENCH, hall

ROOT = Path(__file__).resolve().parents[1]
REPEATS = {"small": 3, "large": 2}
SOLVE = """
import json, sys, time
from stability_wb import solver
import stability_wb.solver.job, scipy.optimize
data = json.load(open(sys.argv[1]))
start = time.perf_counter()
results = solver.run(solver.build_model(data))
seconds = time.perf_counter() - start
found = {}
for name, result in results.combinations.items():
    state = result.second_order
    found[name] = {"ux": float(abs(state.displacements[:, 0]).max()), "My": float(abs(state.forces[:, 4]).max())}
print(json.dumps({"seconds": seconds, "combinations": found}))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float  # of all its processes together, with shared pages counted once
    output: str


def measured(*arguments: object, repeats: int = 1) -> Run:
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            start, peak = time.perf_counter(), 0.0
            process = subprocess.Popen(
                [sys.executable, *map(str, arguments)], cwd=ROOT, stdout=output, stderr=subprocess.DEVNULL
            )
            while True:
                try:
                    process.wait(0.25)
                    break
                except subprocess.TimeoutExpired:
                    peak = max(peak, memory(process.pid))
            if process.returncode not in (0, 3):
                raise SystemExit(f"{arguments} ended with {process.returncode}")
            seconds = time.perf_counter() - start
            output.seek(0)
            runs.append(Run(seconds, peak, output.read()))
    return min(runs)


def memory(pid: int) -> float:
    try:
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0.0
    own = sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) * 1024 / 1e6
    return own + sum(memory(int(child)) for child in children)


def written(folder: Path, size: str, **options: bool) -> Path:
    (path := folder / "hall.json").write_text(json.dumps(hall(size, **options)))
    return path


def command(model: Path, *more: object, repeats: int = 1) -> Run:
    return measured("-m", "stability_wb", "run", model, *more, repeats=repeats)


def compare(folder: Path, size: str) -> None:
    model, repeats = written(folder, size), REPEATS[size]
    peer, ours = (
        measured(BENCH / "peers.py", "opensees", model, repeats=repeats),
        measured("-c", SOLVE, model, repeats=repeats),
    )
    theirs, found = (json.loads(run.output.splitlines()[0]) for run in (peer, ours))
    print(f"{size}: OpenSees {peer.seconds:.2f} s as a process, {theirs['seconds']:.2f} s to solve")
    for key in ("ux", "My"):
        apart = max(
            abs(found["combinations"][name][key] / values[key] - 1) for name, values in theirs["combinations"].items()
        )
        print(f"  {key} agrees within {apart:.3%}")
    print(f"  second order, solve: {found['seconds']:.2f} s, {theirs['seconds'] / found['seconds']:.1f} times faster")
    jobs = {
        "second order": ({}, ()),
        "second order, with .npz": ({}, ("--out", folder / "result.npz")),
        "second order, with .json": ({}, ("--out", folder / "result.json")),
        "second order, rods": ({"rods": True}, ()),
        "full job": ({"full": True}, ()),
        "full job, rods": ({"full": True, "rods": True}, ()),
    }
    for name, (options, more) in jobs.items():
        run = command(written(folder, size, **options), *more, repeats=repeats)
        print(
            f"  {name}: {run.seconds:.2f} s, {run.seconds / peer.seconds:.2f} of OpenSees, {run.megabytes:.0f} MB",
            flush=True,
        )


def growth(folder: Path) -> None:
    large, tenfold = (command(written(folder, size)) for size in ("large", "tenfold"))
    members = len(hall("tenfold")["members"]) / len(hall("large")["members"])
    print(
        f"{members:.1f} times the members, second order: "
        f"{tenfold.seconds:.1f} s ({tenfold.seconds / large.seconds:.1f} times), "
        f"{tenfold.megabytes:.0f} MB ({tenfold.megabytes / large.megabytes:.1f} times)"
    )


if __name__ == "__main__":
    for package in ("solver", "stability_wb"):  # as an installation does
        compileall.compile_dir(ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        for task in sys.argv[1:] or ["small", "large", "growth"]:
            growth(Path(scratch)) if task == "growth" else compare(Path(scratch), task)
