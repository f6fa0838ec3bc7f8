"""Records in a zip file of JSON and .npy parts. Nothing in it is ever run or unpickled."""

import dataclasses
import io
import json
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..errors import ModelError
from . import plates, records
from .packing import BITS, pack, unpack

FORMAT = 1
MOST_UNPACKED_BYTES = 16 * 2**30
Fields = Collection[tuple[str, str]]  # by the names of record and field
RECORD_TYPES: dict[str, Any] = {
    name: kind
    for module in (records, plates)
    for name, kind in vars(module).items()
    if isinstance(kind, type) and dataclasses.is_dataclass(kind)
}


def write_archive(file: IO[bytes], parts: Mapping[str, object]) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:

        def encode(value: Any, bits: int = 0) -> Any:
            if bits and np.isfinite(value).all():
                return {"packed": encode(pack(value, bits))}
            if isinstance(value, np.ndarray):
                name = f"{len(archive.filelist)}.npy"
                with archive.open(name, "w", force_zip64=True) as stream:
                    np.lib.format.write_array(stream, value, allow_pickle=False)
                return {"array": name}
            if (record := type(value).__name__) in RECORD_TYPES:
                names = [field.name for field in dataclasses.fields(value)]
                fields = {name: encode(getattr(value, name), BITS.get((record, name), 0)) for name in names}
                return {"record": record, "fields": fields}
            if isinstance(value, Mapping):
                return {"items": {key: encode(item) for key, item in value.items()}}
            if isinstance(value, list | tuple):
                return [encode(item) for item in value]
            return value.item() if isinstance(value, np.generic) else value

        archive.writestr("format.json", json.dumps(FORMAT))
        for name, part in parts.items():
            archive.writestr(f"{name}.json", json.dumps(encode(part)))


class ArchiveReader:
    """Holds the packed bytes, so that the file itself can be moved or replaced."""

    def __init__(self, path: Path) -> None:
        self._name = path.name
        with self.guard():
            self._archive = zipfile.ZipFile(io.BytesIO(path.read_bytes()))
            if sum(info.file_size for info in self._archive.infolist()) > MOST_UNPACKED_BYTES:
                raise ModelError(f"'{path.name}' unpacks to more than the limit of {MOST_UNPACKED_BYTES >> 30} GiB.")
            if (version := self.read("format")) > FORMAT:
                raise ModelError(
                    f"'{path.name}' has result format {version}, but this release reads up to format {FORMAT}. "
                    "Update Stability."
                )

    @contextmanager
    def guard(self) -> Iterator[None]:
        try:
            yield
        except ModelError:
            raise
        except OSError as error:
            raise ModelError(f"Cannot read '{self._name}': {error.strerror or error}.") from None
        except (
            zipfile.BadZipFile,
            zlib.error,
            LookupError,
            ValueError,
            TypeError,
            EOFError,
            RuntimeError,
            MemoryError,
        ):
            raise ModelError(f"'{self._name}' is damaged, or is not a .npz result file of Stability.") from None

    def read(self, part: str, without: Fields = ()) -> Any:
        def emptied(value: dict[str, Any]) -> dict[str, Any]:
            for record, field in without:
                if value.get("record") == record:
                    value["fields"][field] = None
            return value

        with self.guard():
            return self._decode(json.loads(self._archive.read(f"{part}.json"), object_hook=emptied))

    def _decode(self, value: Any) -> Any:
        if isinstance(value, list):
            return tuple(self._decode(item) for item in value)
        if not isinstance(value, dict):
            return value
        if "packed" in value:
            return unpack(*self._decode(value["packed"]))
        if "array" in value:
            with self._archive.open(value["array"]) as stream:
                return np.lib.format.read_array(stream, allow_pickle=False)
        items = {key: self._decode(item) for key, item in dict(value.get("fields") or value["items"]).items()}
        return RECORD_TYPES[value["record"]](**items) if "record" in value else items


class LazyRecords(Mapping[str, Any]):
    def __init__(self, reader: ArchiveReader, parts: Mapping[str, str]) -> None:
        self._reader, self._parts = reader, parts
        self._read = lru_cache(maxsize=8)(reader.read)

    def __getitem__(self, name: str) -> Any:
        return self._read(self._parts[name])

    def __contains__(self, name: object) -> bool:
        return name in self._parts

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def skimmed(self, without: Fields) -> Iterator[Any]:
        """All records in turn, with None in those fields, which saves unpacking them."""
        return (self._reader.read(part, without) for part in self._parts.values())
