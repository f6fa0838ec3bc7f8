"""Stability: buckling and second-order analysis of steel structures, in and out of FreeCAD."""

from pathlib import Path

__version__ = "0.1.0"

# Every add-on folder is on FreeCAD's sys.path, so a top-level `solver` could be another add-on's.
# In a checkout it is reached as `stability_wb.solver`, which is also where a wheel puts it.
_root = Path(__file__).resolve().parent.parent
if (_root / "InitGui.py").is_file():
    __path__.append(str(_root))
