"""glibc returns each large array to the system when it is freed, and faulting it in again costs much of a run."""

import ctypes
import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # of malloc.h
_LARGEST_MMAP_THRESHOLD = 32 << 20
_KEPT_BYTES = 256 << 20


def keep_freed_memory() -> None:
    _glibc("mallopt", _M_MMAP_THRESHOLD, _LARGEST_MMAP_THRESHOLD)
    _glibc("mallopt", _M_TRIM_THRESHOLD, _KEPT_BYTES)


def return_freed_memory() -> None:
    """Before a fork, since each worker would make its own copy of those pages."""
    _glibc("malloc_trim", 0)


def _glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
