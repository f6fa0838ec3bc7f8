"""The mesh that all combinations need, and how far each is from its critical load."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..fem.accuracy import pieces_for_waves
from ..fem.structure import Structure
from ..results import Mode
from ..workers import Workers, batches
from .buckling import Buckling, buckle
from .chains import Chains
from .combinations import Combinations
from .stability import MARGIN, clearly_stable

PROBES, ROUNDS = 4, 6
BATCH_ELEMENTS = 60_000  # elements times states, about what the processor's cache serves well
BUCKLING_BATCH = 7


class Criticality(NamedTuple):
    """Without `modes`, the combination is proven to lie clearly below its critical load."""

    modes: tuple[Mode, ...] | None = None

    @property
    def alpha(self) -> float:
        return self.modes[0].alpha if self.modes else np.inf

    @property
    def near(self) -> bool:
        return self.alpha < MARGIN


def adapted(
    structure: Structure, combinations: Combinations, count: int, workers: Workers, until: float
) -> tuple[Structure, list[Criticality]]:
    """With `count` 0, a mode is found only for combinations near or beyond their critical load."""
    structure = _for_design_loads(structure, combinations)
    wanted = np.arange(len(combinations))
    if not count:
        each = partial(workers.map, stage="Proving stability", until=until)
        wanted = np.flatnonzero(~clearly_stable(structure, combinations.factors, each))
    found = [Criticality()] * len(combinations)
    if wanted.size:
        structure, modes = _for_modes(structure, combinations.take(wanted), max(count, 1), workers, until)
        for number, own in zip(wanted, modes):
            found[number] = Criticality(own)
    return structure, found


def _for_design_loads(structure: Structure, combinations: Combinations) -> Structure:
    pieces = np.ones(len(structure.mesh))
    for batch in batches(len(combinations), BATCH_ELEMENTS // len(structure.mesh)):
        pieces = np.maximum(pieces, pieces_for_waves(structure, combinations.take(batch).first_order(structure).stress))
    return structure.refined(pieces) if _splits(structure, pieces) else structure


def _for_modes(
    structure: Structure, combinations: Combinations, count: int, workers: Workers, until: float
) -> tuple[Structure, list[tuple[Mode, ...]]]:
    """A few unlike combinations shape the mesh first, so that all of them seldom have to be solved twice."""
    order = combinations.in_order_of_likeness(structure.load_scale)
    stages = [([order[batch] for batch in batches(len(order), BUCKLING_BATCH)], until)]
    if len(combinations) > 2 * PROBES:
        stages.insert(0, ([np.array([i]) for i in combinations.spread_out(structure.load_scale, PROBES)], 0.15 * until))
    for groups, reach in stages:
        for round_ in range(ROUNDS):
            work = partial(_buckle_batch, structure, count)
            solved = workers.map(work, [combinations.take(group) for group in groups], "Buckling modes", reach)
            results = [result for batch in solved for result in batch]
            pieces = np.max([result.pieces for result in results], axis=0)
            probing = reach < until
            if round_ == ROUNDS - 1 or not _splits(structure, pieces):
                break
            if not probing and all(result.accurate for result in results):
                break
            structure = structure.refined(pieces)
            if probing and all(result.accurate for result in results):
                break
    return structure, [results[i].modes for i in np.argsort(order)]


def _buckle_batch(structure: Structure, count: int, combinations: Combinations) -> list[Buckling]:
    first, chains = combinations.first_order(structure), Chains(structure)
    results, guess = [], None
    for state in range(len(combinations)):
        elastic = structure.elastic_blocks(first.dropped_rods(state))
        result, guess = buckle(structure, chains, first.stress.take([state]), elastic, count, guess)
        results.append(result)
    return results


def _splits(structure: Structure, pieces: np.ndarray) -> bool:
    return bool((pieces[~structure.mesh.is_rod] > 1 + 1e-9).any())
