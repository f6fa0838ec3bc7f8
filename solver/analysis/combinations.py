"""Load combinations as a matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..fem.structure import Structure
from .first_order import Equilibrium, first_order


@dataclass(frozen=True, eq=False)
class Combinations:
    names: tuple[str, ...]
    given: tuple[Mapping[str, float], ...]  # factors by load case
    factors: np.ndarray  # (cases, combinations)

    @classmethod
    def of(cls, combinations: Mapping[str, Mapping[str, float]], cases: Sequence[str]) -> "Combinations":
        factors = np.array([[given.get(case, 0.0) for given in combinations.values()] for case in cases], float)
        return cls(tuple(combinations), tuple(combinations.values()), factors)

    def __len__(self) -> int:
        return len(self.names)

    def take(self, numbers: np.ndarray | list[int]) -> "Combinations":
        names, given = (tuple(items[i] for i in numbers) for items in (self.names, self.given))
        return Combinations(names, given, self.factors[:, numbers])  # type: ignore[arg-type]

    def first_order(self, structure: Structure) -> Equilibrium:
        return first_order(structure, self.factors, self.names)

    def spread_out(self, scale: np.ndarray, count: int) -> list[int]:
        """The heaviest, then those least like any before. `scale` is the size of each load case."""
        points = self.factors * scale[:, None]
        distance = np.linalg.norm(points, axis=0)
        chosen: list[int] = []
        while len(chosen) < count and (not chosen or distance.max() > 0):
            chosen.append(int(distance.argmax()))
            distance = np.minimum(distance, np.linalg.norm(points - points[:, chosen[-1:]], axis=0))
        return chosen

    def in_order_of_likeness(self, scale: np.ndarray) -> np.ndarray:
        """A walk from each to its nearest neighbour, so that one's modes are a good guess for the next."""
        points = self.factors * scale[:, None]
        points = points / np.maximum(np.linalg.norm(points, axis=0), 1e-300)
        order, left = [0], np.arange(1, len(self))
        while left.size:
            nearest = int((points[:, order[-1]] @ points[:, left]).argmax())
            order.append(int(left[nearest]))
            left = np.delete(left, nearest)
        return np.array(order)
