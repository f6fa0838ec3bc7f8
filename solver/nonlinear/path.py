"""Following the equilibrium path by its arc length, up to the limit load and beyond."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .newton import Equilibrium, at_rest, corrected
from .snapshot import Snapshot, snapshot_of
from .strain_limit import SpreadStrain
from .system import System

ACCURACY = {True: 3e-4, False: 2e-5}  # of the limit factor, with and without yielding
MOST_ATTEMPTS = 600
MOST_FAILURES = 20  # in a row; each halves the step
LARGEST_TURN = 0.15  # rad, of any node in one step
SHARPEST_BEND = 0.35  # rad, of the path in one step
KINK = 30  # times the accuracy; a step this short may bend at will, as it does where a hinge forms
STEEPEST_END = 0.8  # rad, against the element's chord
SMALLEST_SNAP = 0.005  # rad
BEYOND = {True: (8, 0.9), False: (45, -1.0)}  # steps after a peak, and the share of it at which they end
UNSTRESSED = 1e-9  # a share of the yield stress that is round-off


@dataclass(frozen=True, eq=False)
class Path:
    steps: list[Snapshot]
    limit: int  # the last stable step
    cause: str  # one of results.load_path.CAUSES
    motion: np.ndarray  # (elements, 2, motions): how it fails
    straining: np.ndarray  # (elements, 3, strains) in that motion

    @property
    def factor(self) -> float:
        return self.steps[self.limit].factor


class _Reached(NamedTuple):
    state: Equilibrium
    heading: np.ndarray  # the unit tangent of the path, forwards
    bend: float


class Follower:
    """With fibres, it goes to the limit load. Without, to the full load if no limit comes first."""

    def __init__(self, system: System, report: Callable[[float], None]) -> None:
        self._system, self.report, layout = system, report, system.layout
        self._plastic = bool(system.sections.steels)
        self._accuracy = ACCURACY[self._plastic]
        self._state = state = at_rest(system)
        self._steps = [snapshot_of(state.balance)]
        self._spread = SpreadStrain(system) if self._plastic else None
        self._past_peak: tuple[_Reached, float] | None = None
        self._strained = 0.0  # as a share of the strain limit

        self._turns = np.concatenate([layout.of_nodes[:, 3:].ravel(), layout.joints[..., 3:].ravel()]) % layout.size
        self._weights = np.zeros(layout.size + 1)
        self._weights[layout.of_nodes[:, :3]] = 1 / layout.geometry.lengths.mean()
        self._weights[layout.of_nodes[:, 3:]] = 1.0
        self._weights[layout.own[:, : 1 if layout.flat else 2]] = 1.0
        self._weights[-2] = 0.0
        self._weights[-1] = float(np.linalg.norm(self._weights[:-1] * state.rate)) or 1.0
        self._heading = self._unit(np.append(state.rate, 1.0))
        strains = state.balance.small_strains(state.rate, 1.0)
        to_yield = system.sections.towards_yield(strains, residual=False)
        self._to_failure = to_yield > UNSTRESSED
        self._usual_rise = 0.35 / to_yield if self._to_failure else 0.25

    @np.errstate(all="ignore")  # a diverging iteration is found by its result
    def to_limit(self, enough: float = math.inf) -> Path:
        """Gives up above the load factor `enough`, where another path has failed already."""
        length, failures = self._usual_rise / self._heading[-1], 0
        suspect = math.inf  # the distance to where stability was lost
        for attempt in range(MOST_ATTEMPTS if self._state.tangent.stable else 0):
            self.report(attempt / (attempt + 12))
            factor, slope = self._state.factor, self._heading[-1]
            negligible = self._accuracy * max(factor, 1e-9 * self._usual_rise) / slope
            planned = min(length, self._longest(), suspect / 2 if suspect > negligible else math.inf)
            reached, length, lands = self._step(planned, by_work=self._to_failure and failures % 3 < 2)
            if reached is None or self._is_abrupt(reached, length):
                length, failures = length / 2, failures + 1
                if failures > MOST_FAILURES or length < 1e-6 * negligible:
                    break
            elif _is_out_of_range(reached.state):
                break
            elif not reached.state.tangent.stable or reached.state.factor < factor * (1 - self._accuracy):
                if length <= negligible or self._peak_is_close(reached, length):
                    return self._failure(reached, length)
                suspect, length = length, self._towards_peak(reached, length)
            elif (strained := self._share_of_strain_limit(reached.state)) > 1:
                if reached.state.factor - factor <= self._accuracy * factor or self._strained > 0.97:
                    return self._path("strain")
                length *= max((0.99 - self._strained) / (strained - self._strained), 0.1)
            else:
                self._accept(reached)
                if (lands and not self._to_failure) or reached.state.factor > enough * (1 + 1e-6):
                    return self._path("none")
                still_ahead = suspect > 1.01 * length and reached.bend < SHARPEST_BEND / 2
                suspect = suspect - length if still_ahead else math.inf
                length, failures, self._strained = planned * self._growth(reached), 0, strained
        return self._path("unsolved")

    @np.errstate(all="ignore")
    def beyond(self, path: Path) -> Path:
        """The result of `to_limit`, with the falling branch after a peak as far as it can be followed."""
        if self._past_peak is None:
            return path
        first, length = self._past_peak
        reached: _Reached | None = first
        (most, lowest), failures = BEYOND[self._plastic], 0
        while len(self._steps) <= path.limit + most and failures < 4:
            self.report(1.0)
            if reached is None or (reached.bend > 3 * SHARPEST_BEND and reached is not first):
                length, failures = length / 2, failures + 1
            elif reached.state.factor > path.factor * (1 + self._accuracy) or _is_out_of_range(reached.state):
                break
            else:
                self._accept(reached)
                if self._state.factor < lowest * path.factor or self._share_of_strain_limit(self._state) > 1:
                    break
                length = min(length * self._growth(reached) * (1.5 if self._plastic else 1.0), self._longest())
                failures = 0
            reached = self._advance(length)
        return replace(path, steps=self._steps)

    def _share_of_strain_limit(self, state: Equilibrium) -> float:
        return self._spread.share_of_limit(state.balance) if self._spread else 0.0

    def _unit(self, vector: np.ndarray) -> np.ndarray:
        return vector / np.linalg.norm(vector * self._weights)

    def _longest(self) -> float:
        turning = np.abs(self._heading[self._turns]).max()
        rise = max(self._usual_rise, 0.25 * abs(self._state.factor))
        return min(LARGEST_TURN / max(turning, 1e-300), rise / max(abs(self._heading[-1]), 1e-300))

    def _is_abrupt(self, reached: _Reached, length: float) -> bool:
        """A snap-through that lies wholly within a step shows as a bend of the path, or as a jump in stiffness."""
        # Rods go slack under the least load, so their path starts with a kink.
        load = self._state.factor or self._usual_rise * bool(len(self._system.sections.rods))
        if length * self._heading[-1] <= KINK * self._accuracy * load:
            return False
        before, after = (np.linalg.norm(state.rate * self._weights[:-1]) for state in (self._state, reached.state))
        turned = length * np.abs(self._heading[self._turns]).max()
        stiffened = reached.state.tangent.stable and before > 2 * after and turned > SMALLEST_SNAP
        return bool(reached.bend > 2 * SHARPEST_BEND or stiffened)

    def _growth(self, reached: _Reached) -> float:
        by_effort = math.sqrt(12 / reached.state.iterations)
        return max(0.5, min(2.0, max(by_effort, 1.0), SHARPEST_BEND / max(reached.bend, 1e-9)))

    def _advance(self, length: float, by_work: bool = False) -> _Reached | None:
        """Holding the loads' own displacement makes a step a search for the least energy, which cannot cycle between
        sets of yielded fibres. Only the arc length passes a snap-back."""
        normal = np.append(self._state.balance.load, 0.0) if by_work else self._heading * self._weights**2
        return self._reach(length, normal)

    def _step(self, length: float, by_work: bool) -> tuple[_Reached | None, float, bool]:
        """Stops at exactly the full load instead of passing it. Returns its length, and whether it stopped there."""
        missing, slope = 1 - self._state.factor, self._heading[-1]
        if not 0 < missing <= 1.1 * length * slope:
            reached = self._advance(length, by_work)
            if not (reached and missing > 0 and reached.state.factor > 1 and reached.state.tangent.stable):
                return reached, length, False
        normal = np.append(np.zeros(len(self._heading) - 1), 1.0)
        return self._reach(missing / slope, normal, missing), min(length, missing / slope), True

    def _reach(self, length: float, normal: np.ndarray, rise: float | None = None) -> _Reached | None:
        step = length * self._heading
        if rise is not None:
            step[-1] = rise
        state = corrected(self._state, step, normal, self._weights[:-1] / length)
        if state is None:
            return None
        secant = self._unit(state.point - self._state.point) * self._weights**2
        heading = self._unit(np.append(state.rate, 1.0))
        if heading @ secant < 0 and not (state.tangent.stable and self._state.tangent.stable):
            heading = -heading
        bend = sum(math.acos(min(max(float(secant @ each), -1.0), 1.0)) for each in (self._heading, heading))
        return _Reached(state, heading, bend)

    def _accept(self, reached: _Reached) -> None:
        self._state, self._heading = reached.state, reached.heading
        self._steps.append(snapshot_of(reached.state.balance))

    def _peak_is_close(self, reached: _Reached, length: float) -> bool:
        """Whether the tangents on both sides of a peak meet hardly above the stable side."""
        before, after = self._heading[-1], reached.heading[-1]
        if after >= 0 or reached.bend > SHARPEST_BEND:
            return False
        meeting = (reached.state.factor - self._state.factor - after * length) / (before - after)
        return before * min(max(meeting, 0.0), length) <= self._accuracy * self._state.factor

    def _towards_peak(self, reached: _Reached, length: float) -> float:
        before, after = self._heading[-1], reached.heading[-1]
        return length * (0.5 if after >= 0 else min(max(0.9 * before / (before - after), 0.15), 0.5))

    def _failure(self, reached: _Reached, length: float) -> Path:
        if reached.heading[-1] > 0 and not reached.state.tangent.stable:
            return self._path("bifurcation", _softest(self._state, self._weights[:-1]))
        self._past_peak = reached, length
        return self._path("peak")

    def _path(self, cause: str, change: np.ndarray | None = None) -> Path:
        balance, system = self._state.balance, self._system
        change = self._heading[:-1] if change is None else change
        motion = balance.small_motion(change)[:, : 2 * system.width].reshape(-1, 2, system.width)
        return Path(list(self._steps), len(self._steps) - 1, cause, motion, balance.small_strains(change, 0.0))


def _is_out_of_range(state: Equilibrium) -> bool:
    """A rotation vector is singular at a full turn in space, and an element cannot bend without end."""
    balance, layout = state.balance, state.balance.system.layout
    turned = not layout.settings.plane and np.linalg.norm(balance.poses.turns, axis=2).max() > 1.8 * np.pi
    return bool(turned or np.abs(balance.angles[~layout.mesh.is_rod]).max(initial=0.0) > STEEPEST_END)


def _softest(state: Equilibrium, weights: np.ndarray) -> np.ndarray:
    """The motion that the nearly singular tangent hardly resists, by inverse iteration."""
    motion = np.random.default_rng(0).standard_normal(len(weights))
    for _ in range(12):
        motion = state.tangent.solve((motion * weights**2)[:, None])[:, 0]
        motion /= np.linalg.norm(motion * weights)
    return motion
