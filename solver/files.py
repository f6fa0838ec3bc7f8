"""Writing files so that a failure never leaves half of one."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(target: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path beside `target`, which takes its place once the block has succeeded."""
    given, target = os.fspath(target), Path(target)
    if target.exists() and not target.is_file():  # a device or a pipe must stay what it is
        yield target
        return
    real = target.resolve()
    scratch = real.with_name(f".{uuid.uuid4().hex[:12]}{target.suffix}")
    try:
        yield scratch
        os.replace(scratch, real)
    except OSError as error:
        if error.filename in (None, str(scratch)):
            error.filename = given
        raise
    finally:
        scratch.unlink(missing_ok=True)
