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
        from . import commands, results

        groups = commands.register() | {tr("Results"): results.register()}
        for title, names in groups.items():
            self.appendToolbar(f"Stability: {title}", names)
        first, *middle, last = groups
        self.appendMenu("&Stability", [*groups[first], "Separator"])
        for title in middle:
            self.appendMenu(["&Stability", title], groups[title])
        self.appendMenu("&Stability", ["Separator", *groups[last]])

    def Activated(self) -> None:
        from ..document.objects import repair

        for doc in FreeCAD.listDocuments().values():
            repair(doc)
        if advice := missing_packages():
            FreeCAD.Console.PrintWarning(advice + "\n")

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(StabilityWorkbench())
