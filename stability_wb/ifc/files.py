"""Opening IFC files, with a message that names the cause when that fails."""

import codecs
import importlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from ..solver.errors import ModelError

# ifcopenshell's classes, which cannot be named before it is imported.
File: TypeAlias = Any
Entity: TypeAlias = Any
Source: TypeAlias = str | os.PathLike[str] | File

LARGEST_UNPACKED = 2**31  # bytes
_SCHEMA = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)", re.IGNORECASE)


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


def as_file(source: Source) -> File:
    return open_ifc(source) if isinstance(source, str | os.PathLike) else source


def open_ifc(path: str | os.PathLike[str]) -> File:
    """Open an .ifc or .ifczip file. Raises ModelError."""
    ifcopenshell, path = toolkit(), Path(path)
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ModelError(f"'{path}' cannot be read: {error.strerror}.") from error
    text = _step_text(_unpacked(data, path.name) if data.startswith(b"PK") else data, path.name)
    try:
        file = ifcopenshell.file.from_string(text)
        empty = not file.by_type("IfcRoot")
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise ModelError(f"'{path.name}' is damaged and cannot be read as IFC: {error}") from error
    if empty:
        raise ModelError(f"'{path.name}' has no members: it holds no IFC objects at all, or its data is damaged.")
    return file


def instances(file: File, ifc_class: str) -> list[Entity]:
    """In the file's order; none if its schema lacks the class."""
    try:
        return sorted(file.by_type(ifc_class), key=lambda entity: entity.id())
    except RuntimeError:
        return []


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
            if entry.file_size > LARGEST_UNPACKED:
                raise ModelError(f"'{name}' unpacks to more than 2 GB. Export the steel structure alone.")
            return archive.read(entry)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ModelError(f"'{name}' is a truncated or damaged archive: {error}.") from error


def _step_text(data: bytes, name: str) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    text = text.lstrip()
    if not text:
        raise ModelError(f"'{name}' is empty.")
    if "ISO-10303-21" not in text[:4096]:
        hint = "It is XML: export it as a STEP .ifc file" if text[0] == "<" else "It does not begin with ISO-10303-21"
        raise ModelError(f"'{name}' is not an IFC file that can be read. {hint}.")
    if "END-ISO-10303-21" not in text[-4096:]:
        raise ModelError(f"'{name}' is truncated: it stops before END-ISO-10303-21. Export or copy it again.")
    schema = _SCHEMA.search(text)
    if schema is None or not schema[2].upper().startswith(("IFC2X3", "IFC4")):
        stated = f"its schema is '{schema[2][:40]}'" if schema else "it states no schema"
        raise ModelError(f"'{name}' is not an IFC2X3, IFC4 or IFC4X3 file: {stated}.")
    if schema[2].upper().startswith("IFC4X3_RC"):
        text = _SCHEMA.sub(r"\1IFC4X3_ADD2", text, count=1)
    # The standard allows only ASCII, and the parser drops the other letters that exporters write all the same.
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]", _escaped, text)


def _escaped(letter: re.Match[str]) -> str:
    code = ord(letter[0])
    return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"
