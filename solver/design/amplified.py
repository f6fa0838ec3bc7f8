"""Amplified sway by 5.2.2(5) and (6), with alpha_cr of each storey from Eq. (5.2)."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..analysis.energies import compression, rigidities
from ..analysis.paths import spans_between_columns
from ..analysis.second_order import with_equivalent_forces
from ..errors import listed
from .shapes import Candidate, Layer, initial_shapes
from .situation import SENSITIVE, Situation

LEAST_ALPHA = 3.0
STEEPEST = np.sin(np.radians(26))
RAFTER_LIMIT = 0.09  # N / N_cr: Eq. (5.3)
FLOOR_LOAD = 0.1  # of a column's force, from which a step in it marks a floor
SAME_LEVEL = 0.5  # m


class Storeys:
    """One situation's storeys, and their drifts under forces in proportion to the vertical loads."""

    def __init__(self, situation: Situation) -> None:
        self._situation, self._sway = situation, situation.frame.sway
        self._weight = self._sway.leaning_weight(situation.stress)
        self._weight[self._weight < 1e-3 * self._weight.max()] = 0.0
        levels = self._levels()
        storey = np.searchsorted(levels[1:-1], self._sway.heights.mean(axis=1))
        self._bands = [(levels[i], levels[i + 1]) for i in np.unique(storey[self._weight > 0])]
        self._storey = np.searchsorted(np.unique(storey[self._weight > 0]), storey)

    @cached_property
    def alphas(self) -> np.ndarray:
        """By plan direction: the least of any column in any storey."""
        count, columns = len(self._bands), self._sway.columns
        alphas = np.full(len(self._sway.directions), np.inf)
        place = self._sway.stack * (count + 1) + self._storey[columns]
        weight = np.bincount(place, self._weight[columns])
        for i, direction in enumerate(self._sway.directions):
            leans = direction @ self._responses[..., i * count : (i + 1) * count].sum(axis=2).T
            weighted = np.bincount(place, (self._weight * leans)[columns])
            drift = (weighted[weight > 0] / weight[weight > 0]).max(initial=0.0)
            alphas[i] = 1 / drift if drift > 1e-9 else np.inf
        return alphas

    def amplified(self, candidates: list[Candidate]) -> list[Candidate]:
        """Each with the further lean whose forces multiply all storey drifts by 1 / (1 - 1 / alpha_cr)."""
        if not self._bands:
            return candidates
        factors = 1 / (1 - 1 / self.alphas)
        drifts = self._drifts(self._sway.leans(self._displaced(candidates)))
        added = np.repeat(factors - 1, len(self._bands))[:, None] * drifts
        tilts = np.linalg.lstsq(self._drifts(self._responses), added, rcond=1e-9)[0]
        result = []
        for candidate, tilt in zip(candidates, tilts.T):
            layers = tuple(replace(unit, vectors=unit.vectors * size) for unit, size in zip(self._unit_leans, tilt))
            governing = int(self.alphas.argmin()) if candidate.direction is None else candidate.direction
            values = {"amplification": float(factors[governing])}
            values |= {"alpha_cr": float(self.alphas[governing])} if np.isfinite(self.alphas[governing]) else {}
            result.append(replace(candidate, amplifying=layers, sway={**candidate.sway, **values}))
        return result

    def _levels(self) -> np.ndarray:
        """The heights at which the columns' compression steps."""
        sway, mesh = self._sway, self._situation.frame.structure.mesh
        columns = sway.columns
        upward = np.sign(sway.heights[columns, 1] - sway.heights[columns, 0])
        ends = self._situation.stress.ends[:, 0, columns, 0].T
        nodes = mesh.node[columns]
        step = np.abs(np.bincount(nodes.ravel(), (ends * upward[:, None] * [-1, 1]).ravel()))[nodes]
        largest = np.zeros(len(columns))
        np.maximum.at(largest, sway.stack, np.abs(ends).max(axis=1))
        heights = np.sort(sway.heights[columns][step > FLOOR_LOAD * largest[sway.stack, None]])
        inner = heights[1:][np.diff(heights) > SAME_LEVEL][:-1]
        return np.concatenate([[-np.inf], inner, [np.inf]])

    @cached_property
    def _unit_leans(self) -> list[Layer]:
        count = len(self._weight)
        return [
            self._sway.layer(np.tile(direction, (count, 1)), *band)
            for direction in self._sway.directions
            for band in self._bands
        ]

    @cached_property
    def _responses(self) -> np.ndarray:
        """(elements, 3, unit leans): the leans that their forces cause."""
        if not self._bands:
            return np.zeros((len(self._weight), 3, 0))
        size = 1 / 200  # as an imperfection has, so that the same rods are slack
        shapes = [Candidate("", (replace(unit, vectors=unit.vectors * size),)) for unit in self._unit_leans]
        return self._sway.leans(self._displaced(shapes) - self._situation.local) / size

    def _displaced(self, candidates: list[Candidate]) -> np.ndarray:
        first = self._situation.batch.take([self._situation.state] * len(candidates))
        initial = initial_shapes(first.structure, candidates)
        return first.local if initial is None else with_equivalent_forces(first, initial).equilibrium.local

    def _drifts(self, leans: np.ndarray) -> np.ndarray:
        """(directions * storeys, states)"""
        weights = self._weight * (self._storey == np.arange(len(self._bands))[:, None])
        weights /= weights.sum(axis=1, keepdims=True)
        return np.concatenate(
            [weights @ np.einsum("i,eis->es", direction, leans) for direction in self._sway.directions]
        )


def amplified_candidates(situation: Situation, candidates: list[Candidate]) -> list[Candidate]:
    return Storeys(situation).amplified(candidates)


def reason_against_amplifying(situation: Situation) -> str | None:
    frame = situation.frame
    chains, mesh = frame.chains, frame.structure.mesh
    if not frame.sway.columns.size:
        return "The structure has no columns, so it has no sway that 5.2.2(5) could amplify."
    everyone = np.arange(len(mesh))
    rafters = ~chains.is_column & ~mesh.is_rod & ~chains.pin_ended[1 - frame.lateral, chains.whole.of]
    if (steep := np.unique(mesh.member[rafters & (np.abs(mesh.axes[:, 0, 2]) > STEEPEST)])).size:
        names = listed(mesh.geometry.names_of(steep), 3)
        return f"Sway may not be amplified by 5.2.2(5), as {names} slopes by more than 26°."
    spans = spans_between_columns(chains, rafters)
    rigidity = rigidities(frame.structure)[1 - frame.lateral, everyone][spans.elements]
    pressed = compression(situation.stress)[spans.elements, 0] * spans.length**2 > RAFTER_LIMIT * np.pi**2 * rigidity
    if pressed.any():
        names = listed(mesh.geometry.names_of(np.unique(mesh.member[spans.elements[pressed]])), 3)
        return f"Sway may not be amplified by 5.2.2(5), as the compression in {names} is significant by Eq. (5.3)."
    if (alpha := Storeys(situation).alphas.min()) < LEAST_ALPHA:
        return f"Sway may not be amplified by 5.2.2(5), as alpha_cr = {alpha:.4g} by Eq. (5.2) is below 3."
    for bedded, segments, critical in zip(chains.bedded, chains.segments, situation.axial.flexural):
        if (waving := bedded & chains.is_column & (critical.alpha[segments.of] < SENSITIVE)).any():
            names = listed(mesh.geometry.names_of(np.unique(mesh.member[waving])), 3)
            return f"Sway may not be amplified by 5.2.2(5), as Eq. (5.2) misses the buckling of {names} on bedding."
    return None
