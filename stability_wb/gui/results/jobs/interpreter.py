"""Finding a Python for the solver. Inside FreeCAD, sys.executable is FreeCAD itself."""

import importlib.util
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import FreeCAD

import stability_wb

PREFERENCES = "User parameter:BaseApp/Preferences/Mod/Stability"


def module_command(module: str, arguments: list[str]) -> list[str]:
    """The command line that runs one of our modules as a program."""
    python = FreeCAD.ParamGet(PREFERENCES).GetString("Python") or _matching_python()
    return [python, "-m", module, *arguments] if python else console_command(module, arguments)


def console_command(module: str, arguments: list[str]) -> list[str]:
    """The same through FreeCAD's console program, which is slower to start but always there."""
    folders = os.pathsep.join(_folders())
    program = shutil.which("freecadcmd", path=folders) or shutil.which("FreeCADCmd", path=folders) or "FreeCADCmd"
    code = (
        f"import runpy, sys; sys.argv = {['stability', *arguments]!a}; sys.path[:0] = {search_path()!a}; "
        "sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__; "
        f"runpy.run_module({module!a}, run_name='__main__')"
    )
    return [program, "-c", code]


def search_path() -> list[str]:
    """A plain Python knows neither the add-on's folder nor that of the packages which the Addon Manager installed."""
    packages = [importlib.util.find_spec(name) for name in ("numpy", "scipy", "shapely", "matplotlib", "ifcopenshell")]
    origins = [stability_wb.__file__, *(spec.origin for spec in packages if spec and spec.origin)]
    return list(dict.fromkeys(str(Path(origin).parent.parent) for origin in origins))


def _folders() -> list[str]:
    return [str(Path(FreeCAD.getHomePath(), "bin")), str(Path(sys.prefix, "bin")), sys.prefix, *os.get_exec_path()]


def _candidates() -> Iterator[str]:
    for folder in _folders():
        for name in (f"python3.{sys.version_info.minor}", "python3", "python"):
            if found := shutil.which(str(Path(folder, name + ".exe" * (os.name == "nt")))):
                yield found


@cache
def _matching_python() -> str | None:
    """FreeCAD's compiled packages load only in a Python of the same minor version."""
    question = f"import sys; sys.exit(sys.version_info[:2] != {sys.version_info[:2]})"
    no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    for python in _candidates():
        try:
            subprocess.run(
                [python, "-c", question], check=True, capture_output=True, timeout=5, creationflags=no_window
            )
        except (OSError, subprocess.SubprocessError):
            continue
        return python
    return None
