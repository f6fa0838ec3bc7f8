"""Colouring elements by utilisation, in a way that can be undone."""

from collections.abc import Iterator, Mapping
from typing import Any

from .author import Author
from .files import Entity, File, instances
from .solids import body_representations
from .write_results import Outcome

STYLE = "Stability utilisation"
# From harmless to worst: a name, the highest utilisation, and red, green, blue.
_BANDS = (
    ("up to 0.5", 0.5, (0.17, 0.48, 0.71)),
    ("up to 0.8", 0.8, (0.30, 0.69, 0.31)),
    ("up to 1.0", 1.0, (0.99, 0.75, 0.18)),
    ("not checked", None, (0.6, 0.6, 0.6)),
    ("failed or unstable", None, (0.84, 0.10, 0.11)),
)


def colour(author: Author, outcomes: Mapping[Entity, Outcome]) -> list[list[int]]:
    """Returns the step ids of each style that had to give way, and of its item."""
    bands: dict[Entity, int] = {}
    kept = []
    for element, outcome in outcomes.items():
        for item in (item for _, body in body_representations(element) for item in body.Items):
            bands[item] = max(bands.get(item, 0), _band(outcome))
            # A style inside a mapped item would hide the one on it.
            for covered in _with_mapped(item):
                for styled in covered.StyledByItem:
                    kept.append([styled.id(), covered.id()])
                    styled.Item = None
    styles = {band: _style(author, band) for band in set(bands.values())}
    for item, band in bands.items():
        author.new("IfcStyledItem", item, [styles[band]], STYLE)
    return kept


def our_colours(file: File) -> list[Entity]:
    return [styled for styled in instances(file, "IfcStyledItem") if styled.Name == STYLE]


def covered_items(colours: list[Entity]) -> dict[int, Entity]:
    return {item.id(): item for styled in colours if styled.Item for item in _with_mapped(styled.Item)}


def restore_styles(file: File, kept: list[Any], items: dict[int, Entity]) -> set[int]:
    """Returns their ids. In a file that another program has renumbered they match nothing, and stay unused."""
    detached = {styled.id(): styled for styled in instances(file, "IfcStyledItem") if styled.Item is None}
    restored = {styled: items[item] for styled, item in kept if styled in detached and item in items}
    for styled, item in restored.items():
        detached[styled].Item = item
    return set(restored)


def _with_mapped(item: Entity) -> Iterator[Entity]:
    yield item
    if item.is_a("IfcMappedItem"):
        for inner in item.MappingSource.MappedRepresentation.Items:
            yield from _with_mapped(inner)


def _band(outcome: Outcome) -> int:
    if outcome.verdict != "passed" or outcome.utilisation is None:
        return 4 if outcome.verdict in ("failed", "unstable") else 3
    return next(index for index, (_, limit, _) in enumerate(_BANDS) if limit and outcome.utilisation <= limit)


def _style(author: Author, band: int) -> Entity:
    name, _, rgb = _BANDS[band]
    shade = author.new("IfcColourRgb", None, *rgb)
    rendering = author.new("IfcSurfaceStyleRendering", shade, 0.0, ReflectanceMethod="NOTDEFINED")
    style = author.new("IfcSurfaceStyle", f"{STYLE} {name}", "BOTH", [rendering])
    return author.new("IfcPresentationStyleAssignment", [style]) if author.old_schema else style
