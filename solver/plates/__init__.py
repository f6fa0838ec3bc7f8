"""Plate buckling by EN 1993-1-5. See docs/plates.md."""

from .job import with_panels

__all__ = ["with_panels"]
