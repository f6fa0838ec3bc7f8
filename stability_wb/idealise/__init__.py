"""Physical bars to a joined analysis model: one engine for the FreeCAD and the IFC reader."""

from .defaults import add_defaults
from .engine import REACH, TOLERANCE, idealise
from .nodes import node_at
from .records import Bar, Body, Change, Idealised, LeftOut, LooseEnd
from .solids import bar_from_mesh

__all__ = [
    "REACH",
    "TOLERANCE",
    "Bar",
    "Body",
    "Change",
    "Idealised",
    "LeftOut",
    "LooseEnd",
    "add_defaults",
    "bar_from_mesh",
    "idealise",
    "node_at",
]
