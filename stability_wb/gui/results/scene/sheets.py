"""Plate panels in the 3D view."""

from collections.abc import Sequence

import numpy as np
from pivy import coin

from ....presentation.palette import Colour
from ....presentation.picture import Sheet
from .nodes import SHADES, fill, group, separated, shaded, with_fields


class Sheets:
    def __init__(self, sheets: Sequence[Sheet], colours: Sequence[Colour]) -> None:
        self._rest = np.vstack([sheet.points.reshape(-1, 3) for sheet in sheets])
        self._motion = np.vstack([sheet.motion.reshape(-1, 3) for sheet in sheets])
        starts = np.cumsum([0, *(sheet.index.size for sheet in sheets)])
        quads = np.vstack([start + _quads(*sheet.index.shape) for start, sheet in zip(starts, sheets)])
        index = np.rint(np.concatenate([sheet.index.ravel() for sheet in sheets])).astype(int)

        material, faces = coin.SoMaterial(), coin.SoIndexedFaceSet()
        self._points = coin.SoCoordinate3()
        fill(material.diffuseColor, shaded(colours))
        fill(faces.coordIndex, separated(quads))
        fill(faces.materialIndex, separated((index[quads] + 1) * len(SHADES) - 1))
        binding = with_fields(coin.SoMaterialBinding, value=coin.SoMaterialBinding.PER_VERTEX_INDEXED)
        self.root = group(binding, material, self._points, faces)

    def pose(self, share: float) -> None:
        fill(self._points.point, self._rest + share * self._motion)


def _quads(rows: int, columns: int) -> np.ndarray:
    first = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    return first + np.array([0, columns, columns + 1, 1])
