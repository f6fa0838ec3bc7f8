"""Time `stability convert` on an IFC file against ifcopenshell.open: python benchmarks/ifc_convert.py [FILE.ifc]

The target is 20 times the time of opening, or 10 s if that is longer. The exit status is 1 if it is missed.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import ifcopenshell

ROOT = Path(__file__).resolve().parents[1]
GREAT_COURT = ROOT.parent / "shared" / "ifc" / "files" / "geometrygym-great-court.ifc"
REPEATS = 3


def fastest(job: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> int:
    source = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else GREAT_COURT
    if not source.is_file():
        sys.exit(f"{source} is not there. Name an IFC file.")
    opening = fastest(lambda: ifcopenshell.open(str(source)))
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "model.json"
        command = [sys.executable, "-m", "stability_wb", "convert", str(source), str(target)]
        converting = fastest(lambda: subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.DEVNULL))
        members = len(json.loads(target.read_text(encoding="utf-8"))["members"])
    limit = max(20 * opening, 10.0)
    print(f"{source.name}: {members} members, ifcopenshell {ifcopenshell.version}, fastest of {REPEATS}")
    print(f"ifcopenshell.open {opening:.2f} s, the whole command {converting:.2f} s, target {limit:.1f} s")
    return int(converting > limit)


if __name__ == "__main__":
    sys.exit(main())
