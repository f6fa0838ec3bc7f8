"""Batches of work on an executor, with progress."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeVar

import numpy as np

Progress = Callable[[float, str], None]
Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_THREADS = 4  # beyond that they wait for the interpreter


class Workers:
    def __init__(self, progress: Progress | None, executor: Executor | None) -> None:
        self._progress, self._executor = progress, executor
        self._reached = 0.0

    def report(self, fraction: float, stage: str) -> None:
        self._reached = max(self._reached, fraction)
        if self._progress is not None:
            self._progress(self._reached, stage)

    def map(self, work: Callable[[Item], Result], items: Sequence[Item], stage: str, until: float) -> list[Result]:
        return list(self.each(work, items, stage, until))

    def each(self, work: Callable[[Item], Result], items: Sequence[Item], stage: str, until: float) -> Iterator[Result]:
        """The results in order, while the progress goes on to `until`."""
        start = self._reached
        self.report(start, stage)
        done = map(work, items) if self._executor is None or len(items) < 2 else self._executor.map(work, items)
        for count, result in enumerate(done, 1):
            self.report(start + (until - start) * count / len(items), stage)
            yield result


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@contextmanager
def workers_on(executor: Executor | None, progress: Progress | None) -> Iterator[Workers]:
    with _one_blas_thread():
        if executor is not None or usable_cores() == 1:
            yield Workers(progress, executor)
            return
        threads = ThreadPoolExecutor(min(usable_cores(), MOST_THREADS))
        try:
            yield Workers(progress, threads)
        finally:
            threads.shutdown(cancel_futures=True)


def _one_blas_thread() -> AbstractContextManager[object]:
    """On our small blocks, the threads of numpy's and scipy's BLAS wait for each other and double the time."""
    try:
        from threadpoolctl import threadpool_limits
    except ImportError:  # as in FreeCAD, where the command sets the environment instead
        return nullcontext()
    return threadpool_limits(1, "blas")


def batches(count: int, largest: int) -> list[np.ndarray]:
    """An even number of equal batches, or one. They do not depend on the machine, so neither do the results."""
    number = -(-count // max(largest, 1))
    number = min(number + number % 2 * (number > 1), count)
    return np.array_split(np.arange(count), number) if count else []
