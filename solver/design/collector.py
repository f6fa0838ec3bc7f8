"""Keeps, for each member and combination, the governing row of every named check."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from .. import codes
from ..results import CheckTable
from ..results.verdict import APART
from .shapes import Candidate
from .trials import Trials


class Owners:
    """Which members the places of a check belong to. A place that is shared appears once for each."""

    def __init__(self, members: np.ndarray, places: np.ndarray | None = None) -> None:
        """`members` is ascending."""
        self.members, self.starts, self.counts = np.unique(members, return_index=True, return_counts=True)
        self.places = places


class _Entry(NamedTuple):
    name: str
    rule: str
    member: np.ndarray
    situation: np.ndarray
    utilisation: np.ndarray
    values: dict[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Collected:
    """Of one situation."""

    checks: tuple[CheckTable, ...]
    utilisation: np.ndarray
    section_class: np.ndarray
    candidates: tuple[Candidate, ...]


class Collector:
    def __init__(self, trials: Trials, members: int) -> None:
        self._main = trials
        self._shape = (members, len(trials.situations))
        self._best: dict[str, np.ndarray] = defaultdict(partial(np.full, self._shape, -1.0))
        self._entries: list[_Entry] = []
        self._all_trials = [trials]
        self.by_trial = np.zeros((members, len(trials.owner)))  # the utilisation under each of the main trials

    def add(
        self,
        check: codes.Check,
        owners: Owners,
        trials: Trials,
        chosen: np.ndarray | None = None,
        x: np.ndarray | None = None,
    ) -> None:
        """The check's rows are (places, trials), raveled; `chosen` limits the trials, and `x` is like the rows."""
        chosen = np.arange(len(trials.owner)) if chosen is None else chosen
        utilisation = check.utilisation.reshape(-1, len(chosen))
        if owners.places is not None:
            utilisation = utilisation[owners.places]
        by_trial = np.fmax.reduceat(utilisation, owners.starts)
        if trials.candidates is self._main.candidates and check.name not in APART:
            block = np.ix_(owners.members, chosen)
            self.by_trial[block] = np.fmax(self.by_trial[block], by_trial)
        situations, starts, counts = np.unique(trials.owner[chosen], return_index=True, return_counts=True)
        largest = np.fmax.reduceat(by_trial, starts, axis=1)
        member, situation = np.nonzero(largest > self._best[check.name][np.ix_(owners.members, situations)])
        if not member.size:
            return
        value = largest[member, situation]
        column = _first_equal(by_trial.T, starts[situation], counts[situation], member, value)
        place = _first_equal(utilisation, owners.starts[member], owners.counts[member], column, value)
        rows = (place if owners.places is None else owners.places[place]) * len(chosen) + column
        values = {key: check.values[key][rows] for key in check.values if key != "utilisation"}
        values["figure"] = self._offset(trials) + chosen[column]
        if x is not None:
            values["x"] = x.ravel()[rows]
        entry = _Entry(check.name, check.rule, owners.members[member], situations[situation], value, values)
        self._best[check.name][entry.member, entry.situation] = value
        self._entries.append(entry)

    def collected(self, winners: np.ndarray, unchecked: list[int]) -> list[Collected]:
        """`winners` are the main trials that govern. The members `unchecked` have parts that no rule covers."""
        candidates, figure_number = self._figures(winners)
        overall = np.max(
            [np.full(self._shape, -1.0), *(b for name, b in self._best.items() if name not in APART)], axis=0
        )
        overall[unchecked] = -1.0
        classes = np.full(self._shape, np.nan)
        tables: list[list[CheckTable]] = [[] for _ in candidates]
        for entry in self._merged():
            entry.values["figure"] = figure_number[entry.values["figure"].astype(int)]
            entry.values["utilisation"] = entry.utilisation
            if "class" in entry.values:
                here = entry.member, entry.situation
                leads = (entry.utilisation == overall[here]) | np.isnan(classes[here])
                classes[entry.member[leads], entry.situation[leads]] = entry.values["class"][leads]
            values = np.array(list(entry.values.values()), np.float32)
            bounds = np.searchsorted(entry.situation, np.arange(len(tables) + 1)).tolist()
            for own, start, stop in zip(tables, bounds, bounds[1:]):
                if stop > start:
                    rows, clause = slice(start, stop), codes.RULES[entry.rule].clause
                    head = entry.name, entry.rule, clause, entry.member[rows].astype(np.int32), entry.utilisation[rows]
                    own.append(CheckTable(*head, tuple(entry.values), values[:, rows].copy()))
        utilisation = np.where(overall < 0, np.nan, overall)
        return [Collected(tuple(own), utilisation[:, i], classes[:, i], candidates[i]) for i, own in enumerate(tables)]

    def _offset(self, trials: Trials) -> int:
        """The trials of all solutions are numbered in one row."""
        offset = 0
        for known in self._all_trials:
            if known.candidates is trials.candidates:
                return offset
            offset += len(known.owner)
        self._all_trials.append(trials)
        return offset

    def _figures(self, winners: np.ndarray) -> tuple[list[tuple[Candidate, ...]], np.ndarray]:
        """The distinct candidates of each situation, the winner first, and each trial's number among them from 1."""
        distinct = [{} if (c := self._main.candidates[i]).perfect else {c.fingerprint: c} for i in winners]
        numbers = []
        for trials in self._all_trials:
            for candidate, owner in zip(trials.candidates, trials.owner):
                if not candidate.perfect:
                    distinct[owner].setdefault(candidate.fingerprint, candidate)
                numbers.append(np.nan if candidate.perfect else 1 + list(distinct[owner]).index(candidate.fingerprint))
        return [tuple(own.values()) for own in distinct], np.array(numbers, float)

    def _merged(self) -> Iterator[_Entry]:
        """One entry for each name and rule, with the rows that still govern, sorted by situation and member."""
        by_rule = defaultdict(list)
        for entry in self._entries:
            by_rule[entry.name, entry.rule].append(entry)
        for (name, rule), entries in by_rule.items():
            member, situation, utilisation = (np.concatenate(part) for part in list(zip(*entries))[2:5])
            rows = np.flatnonzero(utilisation == self._best[name][member, situation])
            rows = rows[np.lexsort((member[rows], situation[rows]))]
            values = {
                key: np.concatenate(
                    [e.values[key] if key in e.values else np.full(len(e.member), np.nan) for e in entries]
                )[rows]
                for key in dict.fromkeys(key for entry in entries for key in entry.values)
            }
            yield _Entry(name, rule, member[rows], situation[rows], utilisation[rows], values)


def _first_equal(
    table: np.ndarray, starts: np.ndarray, counts: np.ndarray, column: np.ndarray, value: np.ndarray
) -> np.ndarray:
    """For each search, the first of its rows start .. start + count in which the table's column holds the value."""
    offsets = np.cumsum(counts) - counts
    rows = np.arange(counts.sum()) + np.repeat(starts - offsets, counts)
    hits = table[rows, np.repeat(column, counts)] == np.repeat(value, counts)
    return np.minimum.reduceat(np.where(hits, rows, len(table)), offsets)
