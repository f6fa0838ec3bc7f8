"""The model of a FreeCAD document, for the command line. This module imports without FreeCAD."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..solver.errors import ModelError

LONGEST_WAIT = 1800  # s
_PROGRAMS = ("freecadcmd", "FreeCADCmd", "freecad.cmd")
_INSTALLED = (
    ("/Applications", "FreeCAD*.app/Contents/Resources/bin/[fF]ree[cC][aA][dD][cC]md"),
    (os.environ.get("PROGRAMFILES", ""), "FreeCAD*/bin/freecadcmd.exe"),
    (os.environ.get("LOCALAPPDATA", ""), "Programs/FreeCAD*/bin/freecadcmd.exe"),
)
# FreeCAD may hold another release of the add-on or none, and may lack libraries that this Python can lend it.
# The paths go by the environment, never into the code.
_CHILD = """
import importlib.util, os, sys
if os.environ["STABILITY_PYTHON"] == "%d.%d" % sys.version_info[:2]:
    sys.path += os.environ["STABILITY_LIBRARIES"].split(os.pathsep)
for name in [name for name in sys.modules if name.partition(".")[0] == "stability_wb"]:
    del sys.modules[name]
spec = importlib.util.spec_from_file_location("stability_wb", os.environ["STABILITY_PACKAGE"])
sys.modules["stability_wb"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["stability_wb"])
from stability_wb.document.exchange import answer
answer(os.environ["STABILITY_DOCUMENT"], os.environ["STABILITY_ANSWER"])
"""


def read_fcstd(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The content of a model file for the document's last analysis, or for all its members if it has none.

    Outside FreeCAD this runs the program that STABILITY_FREECAD names, or one that it finds. Raises ModelError.
    """
    path = Path(path).resolve()
    try:
        with zipfile.ZipFile(path) as archive:
            archive.getinfo("Document.xml")
    except OSError as error:
        raise ModelError(f"Cannot read '{path}': {error.strerror}.") from None
    except (zipfile.BadZipFile, KeyError):
        raise ModelError(f"'{path.name}' is not a FreeCAD document, or it is truncated.") from None
    return _read_here(path) if "FreeCAD" in sys.modules else _read_in_child(path)


def answer(path: str, target: str) -> None:
    """The child's side. FreeCAD's exit status proves nothing, so the answer is a file."""
    try:
        content: dict[str, Any] = {"model": _read_here(Path(path))}
    except ModelError as error:
        content = {"refused": str(error)}
    except ModuleNotFoundError as error:
        content = {
            "refused": f"FreeCAD's own Python needs the package {error.name} to read a document. Install it there."
        }
    Path(target).write_text(json.dumps(content), encoding="utf-8")


def _read_here(path: Path) -> dict[str, Any]:
    import FreeCAD

    from .analysis import analyses, create_analysis
    from .reader import read_analysis

    # A copy, since FreeCAD would hand back the same document if the user has it open.
    with tempfile.TemporaryDirectory() as folder:
        linked = b"<XLink file=" in zipfile.ZipFile(path).read("Document.xml").replace(b'<XLink file=""', b"")
        opened, active = set(FreeCAD.listDocuments()), FreeCAD.ActiveDocument
        try:
            doc = FreeCAD.openDocument(str(path if linked else shutil.copy(path, folder)), True)
        except (OSError, RuntimeError) as error:
            raise ModelError(f"FreeCAD cannot open '{path.name}': {error}") from None
        try:
            found = analyses(doc) or [create_analysis(doc)]
            model = read_analysis(found[-1]).document
            if len(found) > 1:
                model["notes"].append(
                    f"The document has {len(found)} analyses. The last, '{found[-1].Label}', was read."
                )
            return model
        finally:
            for name in set(FreeCAD.listDocuments()) - opened:
                FreeCAD.closeDocument(name)
            if active is not None:
                FreeCAD.setActiveDocument(active.Name)


def _read_in_child(path: Path) -> dict[str, Any]:
    program = next(_programs(), None)
    if program is None:
        raise ModelError(
            f"Reading '{path.name}' needs FreeCAD, and its program freecadcmd was not found. Install FreeCAD, or set "
            "STABILITY_FREECAD to the path of freecadcmd.",
            kind="dependency",
        )
    with tempfile.TemporaryDirectory() as folder:
        target, script = Path(folder) / "answer.json", Path(folder) / "stability_reader.py"
        script.write_text(_CHILD, encoding="utf-8")
        variables = {key: value for key, value in os.environ.items() if key not in ("PYTHONHOME", "PYTHONPATH")}
        package = Path(__file__).resolve().parents[1] / "__init__.py"
        variables |= {
            "STABILITY_PYTHON": f"{sys.version_info.major}.{sys.version_info.minor}",
            "STABILITY_LIBRARIES": os.pathsep.join(filter(None, sys.path)),
            "STABILITY_PACKAGE": str(package),
            "STABILITY_DOCUMENT": str(path),
            "STABILITY_ANSWER": str(target),
        }
        try:
            ended = subprocess.run(
                [program, str(script)],
                env=variables,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=LONGEST_WAIT,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise ModelError(
                f"FreeCAD ('{program}') could not read '{path.name}': {error}", kind="dependency"
            ) from None
        if not target.is_file():
            said = (ended.stderr or ended.stdout).decode(errors="replace").strip().splitlines()[-1:] or [
                "it said nothing"
            ]
            raise ModelError(f"FreeCAD ('{program}') could not read '{path.name}': {said[0]}", kind="dependency")
        content = json.loads(target.read_text(encoding="utf-8"))
    if "refused" in content:
        raise ModelError(content["refused"])
    return content["model"]


def _programs() -> Iterator[str]:
    if chosen := os.environ.get("STABILITY_FREECAD"):
        yield chosen
    yield from filter(None, map(shutil.which, _PROGRAMS))
    for folder, pattern in _INSTALLED:
        yield from map(str, sorted(Path(folder).glob(pattern), reverse=True) if folder else ())
