"""The three ways to install, each from the last commit and in folders with spaces and umlauts: `make test-install`."""

import json
import math
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
# Euler's second case about the weak axis, with Iz given.
COLUMN = {
    "format": 1,
    "sections": {"HEB 200": {"profile": "HEB 200", "Iz": "2000 cm4"}},
    "nodes": {"Fuß": [0, 0, 0], "Kopf": [0, 0, 5]},
    "members": {"Stütze": {"nodes": ["Fuß", "Kopf"], "section": "HEB 200", "material": "S235"}},
    "supports": {"Fuß": dict.fromkeys(("ux", "uy", "uz", "rz"), True), "Kopf": dict.fromkeys(("ux", "uy"), True)},
    "load_cases": {"G": {"loads": [{"node": "Kopf", "F": [0, 0, -300]}]}},
    "combinations": {"C": {"G": 1}},
}
ALPHA_CR = math.pi**2 * 210e6 * 2000e-8 / 5**2 / 300


def run(*command, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installation") / "Jörg Müßig"
    folder.mkdir()
    return folder


@pytest.fixture(scope="module")
def clone(home):
    run("git", "clone", "--quiet", CHECKOUT, home / "Quellen für Statik")
    return home / "Quellen für Statik"


@pytest.fixture(scope="module")
def programs(home):
    run(sys.executable, "-m", "venv", home / "eigene Umgebung")
    return home / "eigene Umgebung" / "bin"


@pytest.fixture(scope="module")
def wheel(home, clone, programs):
    run(programs / "python", "-m", "pip", "wheel", "--no-deps", "--wheel-dir", home / "Räder", clone)
    return next((home / "Räder").glob("*.whl"))


def main_job(programs, folder):
    """From a model to a result, a report and an IFC file, and from that to the same result."""
    folder.mkdir()
    (folder / "Stütze 1.json").write_text(json.dumps(COLUMN), encoding="utf-8")
    options = {"cwd": folder, "env": {"HOME": str(folder), "PATH": os.defpath, "LANG": "C.UTF-8"}}
    outputs = ["--out", "aus JSON.json", "--report", "Prüfbericht.html", "--language", "de", "--ifc", "Stütze 1.ifc"]
    run(programs / "stability", "run", "Stütze 1.json", *outputs, **options)
    run(programs / "stability", "run", "Stütze 1.ifc", "--out", "aus IFC.json", **options)
    for name in ("aus JSON.json", "aus IFC.json"):
        result = json.loads((folder / name).read_text(encoding="utf-8"))
        assert result["combinations"]["C"]["alpha_cr"][0] == pytest.approx(ALPHA_CR, rel=1e-3)
        assert result["verdict"] == "passed"
    assert "Verzweigungslastfaktor" in (folder / "Prüfbericht.html").read_text(encoding="utf-8")
    origin = run(programs / "python", "-c", "import stability_wb.solver as s; print(s.__file__)", **options)
    assert Path(origin.strip()).is_relative_to(programs.parent)


def test_the_wheel_holds_every_file_of_the_packages(clone, wheel):
    sources = run("git", "ls-files", "stability_wb", "solver", cwd=clone).splitlines()
    wanted = {f"stability_wb/{name}" if name.startswith("solver/") else name for name in sources}
    assert wanted - set(zipfile.ZipFile(wheel).namelist()) == set()


def test_a_wheel_installed_outside_the_checkout(home, programs, wheel):
    run(programs / "python", "-m", "pip", "install", "--prefer-binary", wheel)
    main_job(programs, home / "Übung mit Wheel")


def test_pip_install_from_a_git_url(home, clone, programs):
    run(programs / "python", "-m", "pip", "uninstall", "--yes", "stability-wb")
    run(programs / "python", "-m", "pip", "install", "--prefer-binary", f"git+{clone.as_uri()}")
    main_job(programs, home / "Übung mit Git")


def test_a_clone_in_the_mod_folder():
    script = Path(__file__).with_name("cloned_workbench.py")
    printed = run(CHECKOUT / "scripts" / "freecad", "1.0", script, env=os.environ | {"FREECAD_CLONE": "1"})
    found = json.loads(printed.partition("found: ")[2].splitlines()[0])
    assert "Jörg Müßig" in found["package"] and "/Mod/Stability/" in found["package"]
    assert found["verdict"] == "passed"
    assert found["verdict after reopening"] == "passed"
    assert found["report"].startswith("%PDF")
