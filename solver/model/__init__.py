"""The immutable analysis model, and how it is read."""

from .loads import (
    CATEGORIES,
    DURATIONS,
    Imperfection,
    LineLoad,
    Load,
    LoadCase,
    NodeLoad,
    PointLoad,
    SelfWeight,
    Settlement,
    Temperature,
)
from .materials import GRADES, Material, Timber, find_grade
from .members import DOFS, Member, Support, member_axes, point_in_section
from .model import FORMAT, Model
from .read import build_model, load_model
from .settings import Code, Settings

__all__ = [
    "CATEGORIES",
    "DOFS",
    "DURATIONS",
    "FORMAT",
    "GRADES",
    "Code",
    "Imperfection",
    "LineLoad",
    "Load",
    "LoadCase",
    "Material",
    "Member",
    "Model",
    "NodeLoad",
    "PointLoad",
    "SelfWeight",
    "Settings",
    "Settlement",
    "Support",
    "Temperature",
    "Timber",
    "build_model",
    "find_grade",
    "load_model",
    "member_axes",
    "point_in_section",
]
