"""Reading and writing IFC. ifcopenshell is imported only when a file is opened or written."""

from .bearings import find_bearings
from .elements import Element, Revision, compare_elements, element_notes
from .files import open_ifc
from .options import Options
from .physical import read_elements
from .read import has_analysis_view, read_ifc
from .write import write_ifc

__all__ = [
    "Element",
    "Options",
    "Revision",
    "compare_elements",
    "element_notes",
    "find_bearings",
    "has_analysis_view",
    "open_ifc",
    "read_elements",
    "read_ifc",
    "write_ifc",
]
