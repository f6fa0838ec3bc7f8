"""What all combinations share: the structure, and what is derived from its layout when first needed."""

from functools import cached_property

import numpy as np

from ..analysis.chains import Chains, Segments, V, W
from ..analysis.lengths import rigidities
from ..fem.structure import Structure
from .groups import Groups
from .sway import Sway


class Frame:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.structure)

    @cached_property
    def groups(self) -> Groups:
        return Groups(self.structure.mesh)

    @cached_property
    def sway(self) -> Sway:
        return Sway(self.structure, self.chains)

    @cached_property
    def lateral(self) -> np.ndarray:
        """(elements,): the weak direction, V or W, in which each chain would tip."""
        weak_v, weak_w = (self.chains.whole.total(rigidity) for rigidity in rigidities(self.structure))
        return np.where(weak_v <= weak_w * (1 + 1e-9), V, W)[self.chains.whole.of]

    @cached_property
    def lateral_segments(self) -> Segments:
        return self.chains.cut(np.where(self.lateral[:, None] == V, *self.chains.held))

    @cached_property
    def is_timber(self) -> np.ndarray:
        mesh = self.structure.mesh
        return np.array([member.material.kind == "timber" for member in mesh.geometry.members])[mesh.member]
