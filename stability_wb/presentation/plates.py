"""Buckling shapes of plate panels, in place on their members."""

from typing import TYPE_CHECKING

import numpy as np

from ..language import tr
from ..solver.results import Results
from . import palette
from .numerals import alpha_text, fixed, utilisation_text
from .picture import Choice, Key, Label, Legend, Picture, Sheet, Strokes
from .surface import Skeleton

if TYPE_CHECKING:
    from ..solver.results.plates import PlateResult

STEPS = 41
MOST_LABELS = 8


def shown_plates(results: Results, choice: Choice) -> dict[str, "PlateResult"]:
    """The one that tips first comes first."""
    chosen = [item for item in results.plates.items() if item[0] == choice.plate] or results.plates.items()
    return dict(sorted(chosen, key=lambda item: next(iter(item[1].alpha_cr), np.inf)))


def plate_picture(results: Results, skeleton: Skeleton, choice: Choice) -> Picture:
    plates = shown_plates(results, choice)
    number = min(choice.mode, max(1, *(len(plate.shapes) for plate in plates.values())))
    sheets, labels = [], []
    for name, plate in plates.items():
        buckles = number <= len(plate.shapes)
        shape = plate.shapes[number - 1] if buckles else np.zeros(plate.points.shape[:2])
        motion = 0.1 * min(plate.a, plate.b) * choice.scale * shape[..., None] * plate.normal
        sheets.append(Sheet(plate.points, motion, (np.clip(shape, -1, 1) + 1) / 2 * (STEPS - 1)))
        text = f"α_cr = {alpha_text(plate.alpha_cr[number - 1])}" if buckles else tr("does not buckle")
        used = tr("not checked") if plate.not_checked else f"η = {utilisation_text(plate.utilisation)}"
        colour = palette.RED if (plate.utilisation or 0) > 1 else palette.GREY if plate.not_checked else None
        edge = plate.points[len(plate.points) // 2, [0, -1]]
        labels.append(Label(edge[edge[:, 2].argmax()], f"{name}: {text}, {used}", colour))

    colours = tuple(palette.gradient(STEPS))
    keys = [Key(colours[step], fixed(2 * step / (STEPS - 1) - 1, 1)) for step in range(STEPS - 1, -1, -8)]
    stiffeners = np.vstack([plate.stiffener_lines.reshape(-1, 2, 3) for plate in plates.values()])
    if len(stiffeners):
        keys.append(Key(palette.BLACK, tr("Stiffener"), "line"))
    names = {plate.member for plate in plates.values()}
    carriers = tuple(index for index, member in enumerate(skeleton.members) if member.name in names)
    strokes = (
        Strokes(stiffeners, palette.BLACK, 4),
        *(Strokes(_rim(plate), palette.BLACK, 2) for plate in plates.values()),
        *(Strokes(skeleton.edges(member), palette.GREY, 1.5) for member in carriers),
    )
    governing = dict.fromkeys(plate.combination for plate in plates.values() if plate.combination)
    lines = (*(governing if len(governing) == 1 else ()), tr("Share of the largest movement"))
    legend = Legend(tr("Plate buckling shape {number}", number=number), lines, tuple(keys), continuous=True)
    shown = tuple(labels[:MOST_LABELS])
    return Picture(legend, colours, strokes=strokes, labels=shown, sheets=tuple(sheets), outlined=carriers)


def _rim(plate: "PlateResult") -> np.ndarray:
    corners = plate.points[[0, -1, -1, 0], [0, 0, -1, -1]]
    return np.stack([corners, np.roll(corners, 1, axis=0)], axis=1)
