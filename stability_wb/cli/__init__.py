"""The command `stability`."""

import os
import sys
from collections.abc import Sequence

from .arguments import parse
from .channel import end_with_stdin, tell_refusal

REFUSED, INTERRUPTED = 2, 130
_THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(arguments: Sequence[str] | None = None) -> int:
    options = parse(arguments)
    for name in _THREAD_VARIABLES:  # the solver's own batches use the cores better; this must precede numpy's import
        os.environ.setdefault(name, "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    if options.watch_stdin:
        end_with_stdin()
    from ..solver.errors import ModelError
    from . import commands

    try:
        return commands.run(options) if options.command == "run" else commands.convert(options)
    except ModelError as error:
        refusal = error
    except OSError as error:
        refusal = ModelError(
            f"'{error.filename}': {error.strerror}." if error.filename else f"{error.strerror or error}.", kind="file"
        )
    except ImportError as error:
        package = (error.name or "").partition(".")[0]
        refusal = ModelError(
            f"This needs the Python package '{package}'. Install it with: pip install {package}", kind="package"
        )
    except MemoryError:
        refusal = ModelError(
            "There is not enough memory for this model. Run fewer combinations at a time.", kind="memory"
        )
    except KeyboardInterrupt:
        return INTERRUPTED
    if options.progress:
        tell_refusal(refusal)
    print(f"stability: {refusal}", file=sys.stderr)
    return REFUSED
