"""The table of everything that a user can enter."""

from . import hall, library, loads, plates, settings, structure
from .kind import Kind

KINDS = {kind.name: kind for table in (settings, structure, loads, library, plates, hall) for kind in table.KINDS}

__all__ = ["KINDS", "Kind"]
