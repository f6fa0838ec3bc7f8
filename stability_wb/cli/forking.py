"""An executor for the command line on Linux, which sidesteps the interpreter's lock."""

import multiprocessing
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from typing import Any

from ..solver.workers import usable_cores
from .allocator import return_freed_memory

MOST_PROCESSES = 8
_inherited: list[Callable[[int], Any]] = []


def best_executor() -> Executor | None:
    """Elsewhere a fork is missing or unsafe, and the solver's threads do the work."""
    return ForkingExecutor() if sys.platform == "linux" and usable_cores() > 1 else None


class ForkingExecutor(Executor):
    """Each `map` forks its own workers, so they inherit the factorised model, and only results are pickled."""

    def map(self, fn: Callable[..., Any], *iterables: Iterable[Any], **_: Any) -> Iterator[Any]:  # type: ignore[override]
        calls = list(zip(*iterables))
        _inherited[:] = [lambda number: fn(*calls[number])]
        return_freed_memory()
        watched, kept_open = os.pipe()
        count = min(usable_cores(), MOST_PROCESSES, len(calls))
        pool = ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _end_with_parent, (watched, kept_open))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # the only other thread waits on a pipe
                results = pool.map(_call, range(len(calls)))
            yield from results
            pool.shutdown()
        finally:
            os.close(watched)
            os.close(kept_open)
            _inherited.clear()


def _call(number: int) -> Any:
    return _inherited[0](number)


def _end_with_parent(watched: int, kept_open: int) -> None:
    def wait() -> None:
        os.read(watched, 1)
        os._exit(1)

    os.close(kept_open)
    threading.Thread(target=wait, daemon=True).start()
