"""The tests in freecad/ run only inside FreeCAD, and those in installation/ and qt6/ only when named."""

import sys

collect_ignore = ["installation", "qt6"] + ([] if "FreeCAD" in sys.modules else ["freecad"])
