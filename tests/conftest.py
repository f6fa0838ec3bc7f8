"""The tests in freecad/ run only inside FreeCAD: see scripts/freecad-test."""

import sys

collect_ignore = [] if "FreeCAD" in sys.modules else ["freecad"]
