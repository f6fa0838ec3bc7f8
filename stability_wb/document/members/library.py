"""The sections and materials that inputs can name: the analysis's own, an imported model's, and the catalogue's."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import Part

from ...language import in_english
from ...solver.errors import ModelError
from ...solver.model.entry import Entry
from ...solver.model.read_library import Library
from ...solver.sections import Section
from ..analysis import inputs
from ..kinds import KINDS
from ..objects import values_of
from ..targets import object_of
from .solids import MM


class Names:
    def __init__(self, analysis: Any, frames: Iterable[Mapping[str, Any]] = ()) -> None:
        self.sections: dict[str, Any] = {}
        self.materials: dict[str, Any] = {}
        for frame in frames:
            self.sections |= frame.get("sections", {})
            self.materials |= frame.get("materials", {})
        own = inputs(analysis, "section", "material") if analysis is not None else []
        self._own_sections = {obj.Label: obj for obj in own if obj.StabilityType == "section"}
        self.sections |= dict.fromkeys(self._own_sections)
        for obj in own:
            if obj.StabilityType == "material":
                self.materials[obj.Label] = KINDS["material"].entry(values_of(obj))
        self._unknown: set[str] = set()
        self._found: dict[str, Section] = {}

    def section(self, name: str) -> Section:
        """Raises ModelError."""
        if name not in self._found:
            own = self._own_sections.get(name)
            entry = section_entry(own.Document, values_of(own)) if own else self.sections.get(name)
            self._found[name] = section_from(name, entry)
        return self._found[name]

    def has_section(self, name: str) -> bool:
        if name not in self._unknown:
            try:
                self.section(name)
            except ModelError:
                self._unknown.add(name)
        return name not in self._unknown

    def material(self, name: str) -> dict[str, Any] | None:
        """Its entry, or None for a grade. Raises ModelError."""
        entry = self.materials.get(name)
        library = Library(Entry({"materials": {name: entry} if entry is not None else {}}, "Model"), [])
        library.material(Entry({"material": name}, "Material"))
        return entry


def section_from(name: str, entry: Mapping[str, Any] | None) -> Section:
    """From its entry in a model file, or from the catalogue."""
    library = Library(Entry({"sections": {name: entry} if entry is not None else {}}, "Model"), [])
    return library.section(Entry({"section": name}, "Section"), "section")


def section_entry(doc: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    entry = KINDS["section"].entry(values)
    if values["Form"] not in ("profile", "constants"):
        entry["shape"] = values["Form"]
    if values["Form"] == "outline":
        entry["points"], *entry["holes"] = _rings(object_of(doc, values["Outline"] or ""))
    return entry


def _rings(obj: Any) -> list[list[list[float]]]:
    """The outer one first."""
    wires = [wire for wire in Part.getShape(obj, transform=False).Wires if wire.isClosed()] if obj else []
    if not wires:
        raise ModelError(in_english("An outline needs a sketch or a face with a closed edge."))
    rings = []
    for wire in sorted(wires, key=lambda wire: -wire.BoundBox.DiagonalLength):
        points = np.array([tuple(point) for point in wire.discretize(QuasiDeflection=0.05)])[:-1] * MM
        if np.ptp(points[:, 2]) > 1e-6:
            raise ModelError(in_english("The outline '{name}' must lie in its own XY plane.", name=obj.Label))
        rings.append(points[:, :2].round(7).tolist())
    return rings
