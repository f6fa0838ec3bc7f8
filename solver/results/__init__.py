"""Results as arrays, and their files."""

from .load_path import LoadPath
from .plates import PlateResult
from .records import (
    FORCES,
    REACTIONS,
    CheckTable,
    CombinationResult,
    Figure,
    MemberCheck,
    MemberEnvelope,
    Mode,
    Overview,
    State,
    Stations,
)
from .results import Results, load_results

__all__ = [
    "FORCES",
    "REACTIONS",
    "CheckTable",
    "CombinationResult",
    "Figure",
    "LoadPath",
    "MemberCheck",
    "MemberEnvelope",
    "Mode",
    "Overview",
    "PlateResult",
    "Results",
    "State",
    "Stations",
    "load_results",
]
