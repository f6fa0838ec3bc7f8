"""What the user can settle about an import."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..idealise import REACH, TOLERANCE

VIEWS = ("auto", "physical", "analysis")


class Table(dict[str, str]):
    """A mapping table that remembers which of its rows were of no use."""

    def __init__(self, rows: Mapping[str, str]) -> None:
        super().__init__(rows)
        self.unused = dict.fromkeys(rows)

    def get(self, key: str, default: Any = None) -> Any:
        self.unused.pop(key, None)
        return super().get(key, default)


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
