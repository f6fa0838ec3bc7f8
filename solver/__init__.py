"""Buckling, second-order analysis and Eurocode checks of frames. docs/python-api.md describes this public API."""

from collections.abc import Callable
from concurrent.futures import Executor

from .errors import ModelError
from .model import Model, build_model, load_model
from .results import Results, load_results

__all__ = ["Model", "ModelError", "Results", "build_model", "load_model", "load_results", "run"]


def run(
    model: Model, progress: Callable[[float, str], None] | None = None, executor: Executor | None = None
) -> Results:
    """Analyse and check a model. Raises ModelError for a mechanism, or a model that is not fit to run.

    `progress(fraction, stage)` is called now and then; an exception from it ends the run. Batches of combinations go
    to `executor`, by default a few threads.
    """
    from .job import run_job  # models and results can be read without scipy

    return run_job(model, progress, executor)
