"""Newton's method from one state of equilibrium to the next."""

from typing import NamedTuple

import numpy as np

from .strains import AXIAL
from .system import Balance, System
from .tangent import Factorised

MOST_ITERATIONS = 25
TOLERANCE = 1e-10  # of the strain energy, for the work of the residual forces
_STEADYING = (1e-4, 1e-3, 1e-2, 0.1, 0.5)  # shares of the stiffness that a slack rod or a yielded section has lost


class Equilibrium(NamedTuple):
    balance: Balance
    rate: np.ndarray  # of the unknowns by the load factor
    tangent: Factorised
    iterations: int

    @property
    def factor(self) -> float:
        return self.balance.factor

    @property
    def point(self) -> np.ndarray:
        """The unknowns, then the load factor."""
        return np.append(self.balance.unknowns, self.balance.factor)


class _Correction(NamedTuple):
    change: np.ndarray
    rise: float
    work: np.ndarray  # of the unbalanced forces on each unknown's change
    rate: np.ndarray


def at_rest(system: System) -> Equilibrium:
    balance = system.unloaded
    tangent = system.assembly.factorise(balance.blocks())
    return Equilibrium(balance, tangent.solve(balance.load[:, None])[:, 0], tangent, 0)


def corrected(start: Equilibrium, step: np.ndarray, normal: np.ndarray, reach: np.ndarray) -> Equilibrium | None:
    """Equilibrium in the plane through start.point + step that has this `normal`, or None if none is found.

    No iteration moves the unknowns by more than 1 when they are weighted with `reach`.
    """
    found = _attempt(start, step, normal, reach, steadied=False)
    if start.tangent.stable and len(start.balance.system.sections.rods) and not (found and found.tangent.stable):
        # A frame between slack rods falls until one of them catches it, which plain iterations jump across.
        caught = _attempt(start, step, normal, reach, steadied=True)
        if caught and caught.tangent.stable:
            return caught
    return found


def _attempt(
    start: Equilibrium, step: np.ndarray, normal: np.ndarray, reach: np.ndarray, steadied: bool
) -> Equilibrium | None:
    try:
        return _iterated(start.balance, step, normal, reach, steadied)
    except ArithmeticError:
        return None


def _iterated(
    before: Balance, step: np.ndarray, normal: np.ndarray, reach: np.ndarray, steadied: bool
) -> Equilibrium | None:
    system, history = before.system, before.response.history
    balance = system.at(before.unknowns + step[:-1], before.factor + step[-1], history)
    # A straight step stretches a turning element. The forces that it would have without that converge much faster.
    forces = None if system.sections.steels else before.response.forces + before.small_forces(step[:-1], step[-1])
    for iteration in range(1, MOST_ITERATIONS + 1):
        tangent = _with_rods(balance, balance.response.gaps > 0) if steadied else None
        tangent = tangent or system.assembly.factorise(balance.blocks(forces=forces))
        change, rise, work, rate = _correction(balance, tangent, normal)
        distance = float(np.linalg.norm(change * reach))
        if not np.isfinite(distance):
            return None
        energy = np.abs(balance.response.forces * balance.strains * system.weights).sum()
        settled = np.abs(work).sum() <= TOLERANCE * energy or distance < 1e-9
        if settled and abs(rise) <= 1e-5 * max(abs(balance.factor), abs(step[-1])):
            if forces is not None:  # an error in a nearly rigid member's force does next to no work
                balance = system.at(balance.unknowns + change, balance.factor + rise, history)
            return _judged(Equilibrium(balance, rate, tangent, iteration), exact=not steadied)
        if forces is not None:
            change, rise = change / max(distance, 1.0), rise / max(distance, 1.0)
            forces = balance.response.forces + balance.small_forces(change, rise)
            balance = system.at(balance.unknowns + change, balance.factor + rise, history)
            continue
        if work.sum() < 0:
            change, rise = _downhill(balance, normal) or (change, rise)
        shortening = max(float(np.linalg.norm(change * reach)), 1.0)
        balance = _searched(before, balance, change / shortening, rise / shortening)
    return None


def _correction(balance: Balance, tangent: Factorised, normal: np.ndarray) -> _Correction:
    rate, change = tangent.solve(np.column_stack([balance.load, -balance.residual])).T
    rise = float(-(normal[:-1] @ change) / (normal[:-1] @ rate + normal[-1]))
    change = change + rise * rate
    return _Correction(change, rise, change * (rise * balance.load - balance.residual), rate)


def _downhill(balance: Balance, normal: np.ndarray) -> tuple[np.ndarray, float] | None:
    """A correction that lowers the energy. The tangent may see none, as it lets no yielded fibre unload."""
    system, tangents = balance.system, balance.response.tangents
    lost = system.sections.elastic.reshape(tangents.shape) - tangents
    for share in _STEADYING:
        found = _correction(balance, system.assembly.factorise(balance.blocks(tangents + share * lost)), normal)
        if found.work.sum() > 0:
            return found.change, found.rise
    return None


def _searched(before: Balance, balance: Balance, change: np.ndarray, rise: float) -> Balance:
    """Shorten a change that overshoots, as it does when fibres that were taken as plastic unload."""
    descent = float(change @ (rise * balance.load - balance.residual))
    low, high, share = (0.0, descent), (1.0, 0.0), 1.0
    for _ in range(8):
        trial = balance.system.at(balance.unknowns + share * change, balance.factor + rise, before.response.history)
        left = -float(change @ trial.residual)
        if descent <= 0 or abs(left) <= 0.6 * descent or (share == 1 and left > 0):
            break
        low, high = ((share, left), high) if left > 0 else (low, (share, left))
        share = low[0] + (high[0] - low[0]) * min(max(low[1] / (low[1] - high[1]), 0.1), 0.9)
    return trial


def _judged(state: Equilibrium, exact: bool) -> Equilibrium:
    """The state with the tangent that decides whether it is stable."""
    balance, tangent = state.balance, state.tangent
    system, slack = balance.system, balance.response.gaps > 0
    if not slack.any():
        return state
    if not exact:
        tangent = system.assembly.factorise(balance.blocks())
    if not tangent.stable:
        tangent = _with_rods(balance, system.idle_rods(slack)) or tangent
    return state._replace(rate=tangent.solve(balance.load[:, None])[:, 0], tangent=tangent)


def _with_rods(balance: Balance, chosen: np.ndarray) -> Factorised | None:
    """The tangent with as little of the chosen rods' stiffness as makes it stable."""
    sections, tangents = balance.system.sections, balance.response.tangents.copy()
    rods = sections.rods[chosen]
    for share in (0.0, *_STEADYING) if len(rods) else ():
        if share:
            tangents[rods, :, AXIAL, AXIAL] = share * sections.elastic[3 * rods, AXIAL, AXIAL, None]
        tangent = balance.system.assembly.factorise(balance.blocks(tangents))
        if tangent.stable:
            return tangent
    return None
