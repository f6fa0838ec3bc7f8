"""Opening IFC files, with a message that names the cause when that fails."""

import codecs
import importlib
import io
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from ..solver.errors import ModelError
from .step_text import parsable_text

# ifcopenshell's classes, which cannot be named before it is imported.
File: TypeAlias = Any
Entity: TypeAlias = Any
Source: TypeAlias = str | os.PathLike[str] | File

LARGEST = 10**9  # bytes, also when unpacked
_TOO_LARGE = "1 GB, the limit for an IFC file. Export the steel structure alone."


def toolkit(module: str = "") -> ModuleType:
    """ifcopenshell, or one of its modules."""
    try:
        return importlib.import_module(f"ifcopenshell.{module}".rstrip("."))
    except ImportError as error:
        raise ModelError(
            f"IFC files need the Python package ifcopenshell 0.8 or later, which cannot be imported ({error}). "
            "Install it with 'pip install ifcopenshell'.",
            kind="dependency",
        ) from error


def as_file(source: Source, warnings: list[str] | None = None) -> File:
    return open_ifc(source, warnings) if isinstance(source, str | os.PathLike) else source


def open_ifc(path: str | os.PathLike[str], warnings: list[str] | None = None) -> File:
    """Open an .ifc or .ifczip file. `warnings` gains a sentence if parts of it are damaged. Raises ModelError."""
    return parse(read_bytes(path), Path(path).name, warnings)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Unpacked, and in an encoding that ASCII can be added to."""
    path = Path(path)
    try:
        if path.stat().st_size > LARGEST:
            raise ModelError(f"'{path.name}' is larger than {_TOO_LARGE}")
        if not path.is_file():
            raise ModelError(f"'{path}' cannot be read: it is not a file.")
        data = path.read_bytes()
    except OSError as error:
        raise ModelError(f"'{path}' cannot be read: {error.strerror}.") from error
    if data.startswith(b"PK"):
        data = _unpacked(data, path.name)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data


def parse(data: bytes, name: str, warnings: list[str] | None = None) -> File:
    ifcopenshell, text = toolkit(), parsable_text(data, name, [] if warnings is None else warnings)
    try:
        file = ifcopenshell.file.from_string(text)
        empty = not file.by_type("IfcRoot")
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise ModelError(f"'{name}' cannot be read as IFC: its header or its data is damaged ({error}).") from error
    if empty:
        raise ModelError(f"'{name}' has no members: it holds no IFC objects at all, or its data is damaged.")
    return file


def instances(file: File, ifc_class: str) -> list[Entity]:
    """In the file's order; none if its schema lacks the class."""
    try:
        return sorted(file.by_type(ifc_class), key=lambda entity: entity.id())
    except RuntimeError:
        return []


_HAS_ATTRIBUTE: dict[tuple[str, str], bool] = {}


def optional(entity: Entity | None, attribute: str) -> Any:
    """An attribute that only some classes or schemas have. The toolkit takes long to find that one is missing."""
    if entity is None:
        return None
    key = entity.is_a(True), attribute
    if key not in _HAS_ATTRIBUTE:
        _HAS_ATTRIBUTE[key] = attribute in dir(entity)
    return getattr(entity, attribute) if _HAS_ATTRIBUTE[key] else None


def content(value: Any) -> Any:
    """An entity's attributes all the way down, as nested tuples without step ids."""
    if isinstance(value, tuple):
        return tuple(content(item) for item in value)
    if hasattr(value, "is_a"):
        return (value.is_a(), *(content(value[index]) for index in range(len(value))))
    return float(f"{value:.10g}") if isinstance(value, float) else value


# What ifcopenshell and our arithmetic raise where a required attribute is missing or of the wrong type.
MALFORMED = (AttributeError, TypeError, IndexError, RuntimeError, ArithmeticError, ValueError)


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Turn the failures that malformed entities cause into a ModelError about `what`."""
    try:
        yield
    except ModelError:
        raise
    except MALFORMED as error:
        raise ModelError(f"{what} is incomplete or damaged in the IFC file ({error}).") from error


def _unpacked(data: bytes, name: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".ifc")]
            if not entries:
                raise ModelError(f"'{name}' is an archive without an .ifc file in it.")
            entry = max(entries, key=lambda entry: entry.file_size)
            if entry.file_size > LARGEST:
                raise ModelError(f"'{name}' unpacks to more than {_TOO_LARGE}")
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ModelError(f"'{name}' is not packed as an .ifczip must be. Unpack it, and open the .ifc file.")
            with archive.open(entry) as content:
                return content.read(entry.file_size)  # no further, even if the stated size is wrong
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ModelError(f"'{name}' is a truncated or damaged archive: {error}.") from error
