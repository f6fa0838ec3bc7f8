"""The workbench, with its toolbars and menu."""

import FreeCAD
import FreeCADGui

from ..language import tr
from .command import icon_path, missing_packages


class StabilityWorkbench(FreeCADGui.Workbench):
    MenuText = "Stability"
    Icon = icon_path("workbench")

    def __init__(self) -> None:
        self.ToolTip = tr("Buckling and second-order analysis of steel structures")

    def Initialize(self) -> None:
        from . import results

        self.appendToolbar(tr("Stability results"), results.register())

    def Activated(self) -> None:
        if advice := missing_packages():
            FreeCAD.Console.PrintWarning(advice + "\n")

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(StabilityWorkbench())
