"""How inputs appear in the tree and in the 3D view."""

from typing import Any

from pivy import coin

from ..document.analysis import analysis_of
from ..document.kinds import KINDS
from ..document.objects import Stateless, kind_of
from ..language import tr
from .command import guarded, icon_path
from .drawing.painter import painter
from .proxies import set_proxy


class InputView(Stateless):
    """The view provider of every input. Documents record this module and class by name."""

    def __init__(self, view: Any) -> None:
        set_proxy(view, self)

    def attach(self, view: Any) -> None:
        self.view, self.root = view, coin.SoSeparator()
        self._shown: list[coin.SoNode] = []
        if view.Object.isDerivedFrom("App::DocumentObjectGroup"):
            # FreeCAD 0.20 shows all that is in a group whenever it updates one that has a display mode.
            view.RootNode.addChild(self.root)
        else:
            view.addDisplayMode(self.root, "Symbols")
        painter().look_at(view.Object.Document)

    def show(self, nodes: list[coin.SoNode]) -> None:
        if list(map(id, nodes)) != list(map(id, self._shown)):
            self._shown = nodes
            self.root.removeAllChildren()
            for node in nodes:
                self.root.addChild(node)

    def getDisplayModes(self, view: Any) -> list[str]:
        return [] if view.Object.isDerivedFrom("App::DocumentObjectGroup") else ["Symbols"]

    def getDefaultDisplayMode(self) -> str:
        return "Symbols" if self.getDisplayModes(self.view) else ""

    def getIcon(self) -> str:
        return icon_path(self._kind() or "analysis")

    def _kind(self) -> str | None:
        return kind_of(self.view.Object) if hasattr(self, "view") else None

    def doubleClicked(self, view: Any) -> bool:
        from .commands import edit

        guarded(tr("Edit"), lambda: edit(view.Object))
        return True

    def setupContextMenu(self, view: Any, menu: Any) -> None:
        text = tr("Import a revised file…") if self._kind() == "imported" else tr("Edit…")
        menu.addAction(text).triggered.connect(lambda *_: self.doubleClicked(view))

    def getElementPicked(self, picked: coin.SoPickedPoint) -> str:
        analysis = analysis_of(self.view.Object) if self._kind() == "drawing" else None
        if analysis is None or not self._shown:
            return ""
        import numpy as np

        from .selection import element_at

        is_node = picked.getPath().getTail().isOfType(coin.SoPointSet.getClassTypeId())
        return element_at(painter().reading(analysis), np.array(picked.getPoint().getValue()) / 1000, is_node)

    def canDropObject(self, obj: Any) -> bool:
        kind = kind_of(obj)
        if self._kind() == "load_case":
            return kind is not None and KINDS[kind].is_load
        if self._kind() == "analysis" and kind:
            return kind not in ("analysis", "hall") and not KINDS[kind].is_load
        return kind is None and obj.isDerivedFrom("App::DocumentObjectGroup") or self._kind() == "hall" and not kind

    def onDelete(self, view: Any, subnames: tuple[str, ...]) -> bool:
        """The Delete key on a picked line of the drawing must not take the whole drawing away."""
        from ..document.removal import remove_contents

        if any(subnames):
            return False
        remove_contents(view.Object)
        return True
