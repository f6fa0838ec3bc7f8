"""The results of a run."""

import io
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files import replacing
from ..model import Model, build_model
from .archive import ArchiveReader, LazyRecords, write_archive
from .json_writer import write_json
from .plates import PlateResult
from .records import CombinationResult, Figure, MemberEnvelope, Overview, Stations

_SUMMARY = ("verdict", "notes", "stations", "overview", "members", "corners", "figures", "plates")


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """`verdict` is passed, failed, unstable, incomplete (a member could not be checked) or analysed (no checks)."""

    model: Model
    verdict: str
    notes: tuple[str, ...]  # assumptions and warnings, the model's own included
    stations: Stations
    overview: Mapping[str, Overview]  # by combination
    members: Mapping[str, MemberEnvelope]  # empty without checks
    corners: Mapping[str, MemberEnvelope]  # web panels by node; the check itself is listed with the column
    figures: Mapping[str, Figure]
    combinations: Mapping[str, CombinationResult]
    plates: Mapping[str, PlateResult] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Results {self.verdict}: {len(self.combinations)} combinations>"

    def to_dict(self) -> dict[str, Any]:
        """The content of the JSON result file."""
        buffer = io.BytesIO()
        write_json(self, buffer)
        return json.loads(buffer.getvalue())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write compact arrays if the name ends in .npz, and else JSON."""
        with replacing(path) as scratch, scratch.open("wb") as file:
            if scratch.suffix.lower() != ".npz":
                write_json(self, file)
                return
            summary = {key: getattr(self, key) for key in _SUMMARY}
            parts = {f"combination{i}": result for i, result in enumerate(self.combinations.values())}
            write_archive(file, {"model": self.model.source, "summary": summary, **parts})


def load_results(path: str | os.PathLike[str]) -> Results:
    """Read what `Results.save` wrote as .npz. Each combination is unpacked when first used. Raises ModelError."""
    reader = ArchiveReader(Path(path))
    with reader.guard():
        summary = reader.read("summary")
        parts = {name: f"combination{i}" for i, name in enumerate(summary["overview"])}
        model = build_model(json.loads(reader.read("model")))
        return Results(model=model, combinations=LazyRecords(reader, parts), **summary)
