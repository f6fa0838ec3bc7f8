"""What all combinations share: the structure, and what is derived from its layout when first needed."""

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np

from ..analysis.axial_modes import AxialStiffness
from ..analysis.chains import Chains, Segments, V, W
from ..analysis.energies import rigidities
from ..fem.structure import Structure
from ..results import Figure
from .bays import Bays
from .bracing import Bracing
from .corners import Panel, panels_of
from .groups import Groups
from .shapes import Candidate, figure_of
from .sway import Sway


class Frame:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._figures: dict[str, Figure] = {}

    def __reduce__(self) -> tuple[Callable[[Structure], "Frame"], tuple[Structure]]:
        return _frame_of, (self.structure,)

    def derive_stiffnesses(self) -> None:
        """Done before the batches start, so that their workers share these large arrays."""
        _ = self.free_to_sway, self.chains.sway_holds.any() and self.held_against_sway

    def figure(self, candidate: Candidate) -> tuple[str, Figure]:
        """Its fingerprint, and the figure that all equal candidates share."""
        key = candidate.fingerprint
        if key not in self._figures:
            self._figures[key] = figure_of(self.structure, candidate)
        return key, self._figures[key]

    @cached_property
    def free_to_sway(self) -> AxialStiffness:
        return AxialStiffness(self.structure, self.chains, held_against_sway=False)

    @cached_property
    def held_against_sway(self) -> AxialStiffness:
        return AxialStiffness(self.structure, self.chains, held_against_sway=True)

    @cached_property
    def bracing(self) -> Bracing:
        return Bracing(self.structure, self.chains, self.lateral, self.sway.directions)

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

    @cached_property
    def bays(self) -> Bays:
        return Bays(self.chains, self.groups)

    @cached_property
    def panels(self) -> list[Panel]:
        return panels_of(self.chains)

    @cached_property
    def has_bedding(self) -> np.ndarray:
        mesh = self.structure.mesh
        return np.array([bool(member.bedding) for member in mesh.geometry.members])[mesh.member]

    @cached_property
    def shear_panels(self) -> np.ndarray:
        """(elements,): S of the sheeting, which is infinite for a rigid bedding."""
        mesh = self.structure.mesh
        by_member = [sum(np.inf if b.y == np.inf else b.shear_panel for b in m.bedding) for m in mesh.geometry.members]
        return np.array(by_member, float)[mesh.member]

    @cached_property
    def varying(self) -> tuple[np.ndarray, ...]:
        """For V and W, the segments whose section changes along them."""
        modulus = self.groups.modulus
        return tuple(
            segments.largest(modulus.max(axis=0)) > 1.001 * segments.least(modulus.min(axis=0))
            for segments in self.chains.segments
        )


@lru_cache(maxsize=1)
def _frame_of(structure: Structure) -> Frame:
    """So that another process derives the layout once, not for each batch."""
    return Frame(structure)
