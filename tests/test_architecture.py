"""Imports go one way, and a wheel holds every package."""

import ast
import importlib.util
import tomllib
from pathlib import Path

import pytest

from stability_wb import solver

ROOT = Path(__file__).parents[1]
FREECAD = {"FreeCAD", "Part", "Arch", "Draft"}
WINDOW = {"FreeCADGui", "PySide", "PySide2", "PySide6", "pivy"}
# Each may import those before it.
SOLVER = (
    "errors",
    "files",
    "workers",
    "sections",
    "model",
    "results",
    "codes",
    "fem",
    "analysis",
    "plates",
    "nonlinear",
    "design",
    "job",
    "sizing",
)


def package_of(path):
    return ".".join(("stability_wb", *path.parent.relative_to(ROOT).parts)).replace(
        "stability_wb.stability_wb", "stability_wb"
    )


def imports(folder):
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = importlib.util.resolve_name("." * node.level + (node.module or ""), package_of(path))
                yield from ((path, f"{module}.{alias.name}") for alias in node.names)


def test_the_solver_stands_alone_and_in_layers():
    for path, name in imports("solver"):
        parts, own = name.split("."), path.relative_to(ROOT / "solver").parts[0].removesuffix(".py")
        assert parts[0] not in FREECAD | WINDOW | {"ifcopenshell", "matplotlib"}, (path, name)
        if parts[0] == "stability_wb":
            assert parts[1] == "solver", (path, name)
            assert own == "__init__" or SOLVER.index(parts[2]) <= SOLVER.index(own), (path, name)


@pytest.mark.parametrize("folder", ["idealise", "ifc", "report", "presentation", "building", "cli", "document"])
def test_only_the_window_needs_the_window(folder):
    forbidden = WINDOW | (FREECAD if folder != "document" else set())
    assert not [(path, name) for path, name in imports(f"stability_wb/{folder}") if name.split(".")[0] in forbidden]


def test_every_package_is_in_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert set(listed) == {
        package_of(path) for top in ("solver", "stability_wb") for path in (ROOT / top).rglob("*.py")
    }


def test_the_public_api():
    assert solver.__all__ == ["Model", "ModelError", "Results", "build_model", "load_model", "load_results", "run"]
