"""One combination with its first-order state, and the modes that are found from it when first needed."""

from functools import cached_property

import numpy as np

from ..analysis.adaptation import Criticality
from ..analysis.axial_modes import AxialModes
from ..analysis.first_order import Equilibrium
from ..model import DURATIONS
from .frame import Frame
from .shapes import Candidate

SENSITIVE = 10.0  # alpha_cr


class Situation:
    def __init__(self, frame: Frame, name: str, batch: Equilibrium, state: int, criticality: Criticality) -> None:
        self.frame, self.name, self.criticality = frame, name, criticality
        self.batch, self.state = batch, state
        self.stress = batch.stress.take([state])
        self.local = batch.local[..., [state]]

    @cached_property
    def dropped_rods(self) -> np.ndarray:
        return self.batch.dropped_rods(self.state)

    @property
    def elastic(self) -> np.ndarray:
        return self.frame.structure.elastic_blocks(self.dropped_rods)

    @cached_property
    def axial(self) -> AxialModes:
        return AxialModes(self.frame.free_to_sway, self.stress, self.dropped_rods)

    @cached_property
    def non_sway(self) -> AxialModes:
        if not self.frame.chains.sway_holds.any():
            return self.axial
        return AxialModes(self.frame.held_against_sway, self.stress, self.dropped_rods)

    @cached_property
    def sways(self) -> list[Candidate]:
        """The sway imperfections to try."""
        sway, settings = self.frame.sway, self.frame.structure.model.analysis
        found = sway.candidates(self.stress, self.local)
        may_twist = found and settings.has_checks and not settings.plane and self.criticality.alpha < SENSITIVE
        turn = self.axial.turn_in_plan(SENSITIVE) if may_twist else None
        return found if turn is None else found + sway.twisted(self.stress, turn)

    @property
    def duration(self) -> str:
        """That of the shortest load."""
        cases = zip(self.frame.structure.model.load_cases.values(), self.stress.factors[:, 0])
        return max(
            (case.duration for case, factor in cases if factor and case.loads), key=DURATIONS.index, default="permanent"
        )
