"""How inputs appear in the tree and in the 3D view."""

from typing import Any


class InputView:
    """The view provider of every input. Documents record this module and class by name."""

    def __init__(self, view: Any) -> None:
        view.Proxy = self
