"""Finding the members of an analysis among a document's objects, and giving them their sections and grades."""

from .editing import set_section
from .piece import Piece

__all__ = ["Piece", "set_section"]
