"""Newton's method from one state of equilibrium to the next."""

from typing import NamedTuple

import numpy as np

from .sections import History
from .strains import AXIAL
from .system import Balance, System
from .tangent import Factorised

MOST_ITERATIONS = 25
TOLERANCE = 1e-10  # of the strain energy, for the work of the residual forces
_STEADYING = (1e-4, 1e-3, 1e-2, 0.1, 0.5)  # shares of a slack rod's stiffness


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


def at_rest(system: System) -> Equilibrium:
    balance = system.unloaded
    tangent = system.assembly.factorise(balance.blocks())
    return Equilibrium(balance, tangent.solve(balance.load[:, None])[:, 0], tangent, 0)


def corrected(start: Equilibrium, step: np.ndarray, normal: np.ndarray, reach: np.ndarray) -> Equilibrium | None:
    """Equilibrium in the plane through start.point + step that has this `normal`, or None if none is found.

    No iteration moves the unknowns by more than 1 when they are weighted with `reach`.
    """
    found = _iterated(start, step, normal, reach, steadied=False)
    if start.tangent.stable and len(start.balance.system.sections.rods) and not (found and found.tangent.stable):
        # A frame between slack rods falls until one of them catches it, which plain iterations jump across.
        caught = _iterated(start, step, normal, reach, steadied=True)
        if caught and caught.tangent.stable:
            return caught
    return found


def _iterated(
    start: Equilibrium, step: np.ndarray, normal: np.ndarray, reach: np.ndarray, steadied: bool
) -> Equilibrium | None:
    before = start.balance
    system, history = before.system, before.response.history
    balance = system.at(before.unknowns + step[:-1], before.factor + step[-1], history)
    # A straight step stretches a turning element. The forces that it would have without that converge much faster.
    forces = None if system.sections.steels else before.response.forces + before.small_forces(step[:-1], step[-1])
    for iteration in range(1, MOST_ITERATIONS + 1):
        try:
            tangent = _steadied(balance, balance.response.gaps > 0) if steadied else None
            tangent = tangent or system.assembly.factorise(balance.blocks(forces=forces))
        except ArithmeticError:
            return None
        rate, change = tangent.solve(np.column_stack([balance.load, -balance.residual])).T
        rise = -(normal[:-1] @ change) / (normal[:-1] @ rate + normal[-1])
        change = change + rise * rate
        unbalanced = rise * balance.load - balance.residual
        distance = float(np.linalg.norm(change * reach))
        if not np.isfinite(distance):
            return None
        energy = np.abs(balance.response.forces * balance.strains * system.weights).sum()
        settled = np.abs(change * unbalanced).sum() <= TOLERANCE * energy or distance < 1e-9
        if settled and abs(rise) <= 1e-5 * max(abs(balance.factor), abs(step[-1])):
            if forces is not None:  # an error in a nearly rigid member's force does next to no work
                balance = system.at(balance.unknowns + change, balance.factor + rise, history)
            return _judged(balance, rate, tangent, iteration, exact=not steadied)
        if distance > 1:
            change, rise = change / distance, rise / distance
            unbalanced = rise * balance.load - balance.residual
        if forces is not None:
            forces = balance.response.forces + balance.small_forces(change, rise)
            balance = system.at(balance.unknowns + change, balance.factor + rise, history)
        else:
            balance = _searched(balance, change, rise, history, float(change @ unbalanced))
    return None


def _searched(balance: Balance, change: np.ndarray, rise: float, history: History, descent: float) -> Balance:
    """Shorten a change that overshoots, as it does when fibres that were taken as plastic unload."""
    system = balance.system
    low, high, share = (0.0, descent), None, 1.0
    for _ in range(8):
        trial = system.at(balance.unknowns + share * change, balance.factor + rise, history)
        left = -float(change @ trial.residual)
        if descent <= 0 or abs(left) <= 0.6 * descent or (high is None and left > 0):
            break
        if left > 0:
            low = (share, left)
        else:
            high = (share, left)
        assert high is not None
        share = low[0] + (high[0] - low[0]) * min(max(low[1] / (low[1] - high[1]), 0.1), 0.9)
    return trial


def _judged(
    balance: Balance, rate: np.ndarray, tangent: Factorised, iterations: int, exact: bool
) -> Equilibrium | None:
    """The state with the tangent that decides whether it is stable."""
    system, slack = balance.system, balance.response.gaps > 0
    try:
        if not exact:
            tangent = system.assembly.factorise(balance.blocks())
        if slack.any() and not tangent.stable:
            tangent = _steadied(balance, system.idle_rods(slack)) or tangent
    except ArithmeticError:
        return None
    return Equilibrium(
        balance, tangent.solve(balance.load[:, None])[:, 0] if slack.any() else rate, tangent, iterations
    )


def _steadied(balance: Balance, chosen: np.ndarray) -> Factorised | None:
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
