"""The tests in freecad/ run only inside FreeCAD, and those in installation/ only when named: see the Makefile."""

import sys

collect_ignore = ["installation"] + ([] if "FreeCAD" in sys.modules else ["freecad"])
