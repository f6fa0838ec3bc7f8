"""Keeping the model out of the 3D view while its results are shown."""

from typing import Any

from pivy import coin


class Veil:
    """Works on the scene alone. The objects' Visibility stays as the user set it, and is saved that way."""

    def __init__(self) -> None:
        style, picking = coin.SoDrawStyle(), coin.SoPickStyle()
        style.style, picking.style = coin.SoDrawStyle.INVISIBLE, coin.SoPickStyle.UNPICKABLE
        self._node = coin.SoGroup()
        for node in (style, picking):
            node.setOverride(True)
            self._node.addChild(node)
        self._covered: dict[str, coin.SoGroup] = {}

    def cover(self, doc: Any, names: set[str]) -> None:
        """Cover these objects, and no others."""
        for name in self._covered.keys() - names:
            self.lift(name)
        for name in names - self._covered.keys():
            if (obj := doc.getObject(name)) is not None:
                self._covered[name] = obj.ViewObject.RootNode
                self._covered[name].insertChild(self._node, 0)

    def lift(self, name: str) -> None:
        root = self._covered.pop(name, None)
        if root is not None and root.findChild(self._node) >= 0:
            root.removeChild(self._node)
