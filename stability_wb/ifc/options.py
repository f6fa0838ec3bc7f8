"""What the user can settle about an import."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..idealise import REACH, TOLERANCE

VIEWS = ("auto", "physical", "analysis")


@dataclass(frozen=True)
class Options:
    """`sections` and `grades` are the mapping table. Their keys are an element's GlobalId, or its label."""

    tolerance: float = TOLERANCE
    reach: float = REACH
    propose_hinges: bool = True
    view: str = "auto"  # one of VIEWS; auto takes the analysis view where the file has one
    sections: Mapping[str, str] = field(default_factory=dict)
    grades: Mapping[str, str] = field(default_factory=dict)
    include: Collection[str] = frozenset()  # GlobalIds to take in, whatever they seem to be
    exclude: Collection[str] = frozenset()
    defaults: bool = True  # assume supports and self weight where there are none
