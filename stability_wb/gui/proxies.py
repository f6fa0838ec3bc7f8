"""Giving a view provider its Python side."""

from typing import Any


def set_proxy(view: Any, proxy: Any) -> None:
    """`proxy.attach` must set `proxy.view`."""
    view.Proxy = proxy
    # FreeCAD attaches only once, and has done so already in a document that was saved without this add-on.
    if not hasattr(proxy, "view"):
        proxy.attach(view)
        if modes := proxy.getDisplayModes(view):
            view.DisplayMode = modes
            view.DisplayMode = modes[0]
