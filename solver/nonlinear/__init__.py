"""Large displacements and plastic zones. docs/nonlinear.md describes the method."""

from .analysis import Request, follow
from .scope import reasons_not_checked

__all__ = ["Request", "follow", "reasons_not_checked"]
