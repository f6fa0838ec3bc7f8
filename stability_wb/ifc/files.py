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

from ..solver.errors import ModelError, listed

# ifcopenshell's classes, which cannot be named before it is imported.
File: TypeAlias = Any
Entity: TypeAlias = Any
Source: TypeAlias = str | os.PathLike[str] | File

LARGEST = 10**9  # bytes, also when unpacked
_TOO_LARGE = "1 GB, the limit for an IFC file. Export the steel structure alone."
_LOGGED_ERROR = re.compile(r"^\[error\](?: \[[^]]*\])* (.{1,120})", re.MULTILINE | re.IGNORECASE)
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
    ifcopenshell, text = toolkit(), _step_text(data, name)
    try:
        ifcopenshell.get_log()
        file = ifcopenshell.file.from_string(text)
        empty = not file.by_type("IfcRoot")
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise ModelError(f"'{name}' is damaged and cannot be read as IFC: {error}") from error
    faults = _LOGGED_ERROR.findall(ifcopenshell.get_log())
    if faults and not _holds_last_entity(file, text):
        raise ModelError(f"'{name}' is damaged, and only part of it can be read: {faults[0]}.")
    if empty:
        raise ModelError(f"'{name}' has no members: it holds no IFC objects at all, or its data is damaged.")
    missing = {found[1]: None for fault in faults if (found := re.match(r"Instance reference (#\d+)", fault))}
    if missing and warnings is not None:
        warnings.append(
            f"Warning: the file refers to entities that it lacks or that cannot be read ({listed(missing)}), so "
            "members may be missing or misplaced."
        )
    return file


def _holds_last_entity(file: File, text: str) -> bool:
    """The parser gives up at a broken token, and keeps what came before."""
    known = {entity.id() for entity in file}
    return any(int(number) in known for number in re.findall(r"#(\d{1,18})\s*=", text[-200_000:])[-3:])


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
            if entry.file_size > LARGEST:
                raise ModelError(f"'{name}' unpacks to more than {_TOO_LARGE}")
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ModelError(f"'{name}' is not packed as an .ifczip must be. Unpack it, and open the .ifc file.")
            with archive.open(entry) as content:
                return content.read(entry.file_size)  # no further, even if the stated size is wrong
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ModelError(f"'{name}' is a truncated or damaged archive: {error}.") from error


def _step_text(data: bytes, name: str) -> str:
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
