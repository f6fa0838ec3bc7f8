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
        self._system, self._report, layout = system, report, system.layout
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
    def to_limit(self) -> Path:
        if not self._state.tangent.stable:
            return self._path("unsolved")
        length, failures = self._usual_rise / self._heading[-1], 0
        suspect = math.inf  # the distance to where stability was lost
        for attempt in range(MOST_ATTEMPTS):
            factor, slope = self._state.factor, self._heading[-1]
            self._report(attempt / (attempt + 12))
            negligible = self._accuracy * max(factor, 1e-9 * self._usual_rise) / slope
            length = min(length, self._longest(), suspect / 2 if suspect > negligible else math.inf)
            lands = factor < 1 <= factor + 1.1 * length * slope
            reached = self._landing() if lands else self._advance(length)
            if not lands and reached and factor < 1 < reached.state.factor and reached.state.tangent.stable:
                lands, reached = True, self._landing()
            planned = length
            if lands:
                length = min(length, (1 - factor) / slope)
            small = length <= negligible
            if reached is None or (length > 4 * negligible and self._is_abrupt(reached, length)):
                length, failures = length / 2, failures + 1
                if failures > MOST_FAILURES:
                    break
                continue
            if not reached.state.tangent.stable or reached.state.factor < factor * (1 - self._accuracy):
                if small or self._peak_is_close(reached, length):
                    return self._failure(reached, length)
                suspect = length
                length = self._towards_peak(reached, length)
                continue
            strained = self._spread.share_of_limit(reached.state.balance) if self._spread else 0.0
            if strained > 1:
                if reached.state.factor - factor <= self._accuracy * factor or self._strained > 0.97:
                    return self._path("strain")
                length *= max((0.99 - self._strained) / (strained - self._strained), 0.1)
                continue
            self._accept(reached)
            self._strained, failures = strained, 0
            if lands and not self._to_failure:
                return self._path("none")
            suspect = suspect - length if suspect > 1.01 * length and reached.bend < SHARPEST_BEND / 2 else math.inf
            length = planned * self._growth(reached)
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
            self._report(1.0)
            if reached is None or (reached.bend > 3 * SHARPEST_BEND and reached is not first):
                length, failures = length / 2, failures + 1
            elif reached.state.factor > path.factor * (1 + self._accuracy):
                break
            else:
                self._accept(reached)
                strained = self._spread and self._spread.share_of_limit(self._state.balance) > 1
                if self._state.factor < lowest * path.factor or strained:
                    break
                length = min(length * self._growth(reached) * (1.5 if self._plastic else 1.0), self._longest())
                failures = 0
            reached = self._advance(length)
        return replace(path, steps=self._steps)

    def _unit(self, vector: np.ndarray) -> np.ndarray:
        return vector / np.linalg.norm(vector * self._weights)

    def _longest(self) -> float:
        turning = np.abs(self._heading[self._turns]).max()
        rise = max(self._usual_rise, 0.25 * abs(self._state.factor))
        return min(LARGEST_TURN / max(turning, 1e-300), rise / max(abs(self._heading[-1]), 1e-300))

    def _is_abrupt(self, reached: _Reached, length: float) -> bool:
        """A snap-through that lies wholly within a step shows as a bend of the path, or as a jump in stiffness."""
        before, after = (np.linalg.norm(state.rate * self._weights[:-1]) for state in (self._state, reached.state))
        turned = length * np.abs(self._heading[self._turns]).max()
        stiffened = reached.state.tangent.stable and before > 2 * after and turned > SMALLEST_SNAP
        return bool(reached.bend > 2 * SHARPEST_BEND or stiffened)

    def _growth(self, reached: _Reached) -> float:
        by_effort = math.sqrt(7 / reached.state.iterations)
        return max(0.5, min(2.0, max(by_effort, 1.0), SHARPEST_BEND / max(reached.bend, 1e-9)))

    def _advance(self, length: float) -> _Reached | None:
        return self._reach(length, self._heading * self._weights**2)

    def _landing(self) -> _Reached | None:
        """The state under exactly the full load."""
        normal = np.zeros(len(self._heading))
        normal[-1] = 1.0
        return self._reach((1 - self._state.factor) / self._heading[-1], normal, 1 - self._state.factor)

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


def _softest(state: Equilibrium, weights: np.ndarray) -> np.ndarray:
    """The motion that the nearly singular tangent hardly resists, by inverse iteration."""
    motion = np.random.default_rng(0).standard_normal(len(weights))
    for _ in range(12):
        motion = state.tangent.solve((motion * weights**2)[:, None])[:, 0]
        motion /= np.linalg.norm(motion * weights)
    return motion
