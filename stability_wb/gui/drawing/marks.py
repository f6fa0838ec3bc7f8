"""Symbols as plain arrays in m, and the Coin nodes that show them."""

from collections import defaultdict
from typing import Any

import numpy as np
from pivy import coin

from ...presentation.palette import Colour
from ..results.scene.cards import label_card
from ..results.scene.nodes import fill, group, image_node, separated, unlit_metres, unpickable, with_fields

MOST_LABELS = 400
_MARKERS = {
    "dot": "CIRCLE_FILLED_5_5",
    "big dot": "CIRCLE_FILLED_9_9",
    "ring": "CIRCLE_LINE_9_9",
    "square": "SQUARE_LINE_9_9",
    "diamond": "DIAMOND_FILLED_9_9",
    "cross": "CROSS_9_9",
}


class Marks:
    """Lines, points and labels lie over the bodies, which would otherwise hide them. Faces do not."""

    def __init__(self) -> None:
        self.lines: dict[tuple[Colour, float], list[np.ndarray]] = defaultdict(list)
        self.points: dict[tuple[Colour, str], list[np.ndarray]] = defaultdict(list)
        self.faces: dict[tuple[Colour, float], list[np.ndarray]] = defaultdict(list)
        self.labels: list[tuple[np.ndarray, str]] = []

    def add_lines(self, segments: Any, colour: Colour, width: float = 2) -> None:
        self.lines[colour, width].append(np.reshape(segments, (-1, 2, 3)))

    def add_path(self, points: Any, colour: Colour, width: float = 2) -> None:
        self.add_lines(np.stack([points[:-1], points[1:]], axis=1), colour, width)

    def add_points(self, points: Any, colour: Colour, marker: str) -> None:
        self.points[colour, marker].append(np.reshape(points, (-1, 3)))

    def add_quads(self, corners: Any, colour: Colour, transparency: float = 0.0) -> None:
        self.faces[colour, transparency].append(np.reshape(corners, (-1, 4, 3)))

    def add_label(self, point: Any, text: str) -> None:
        self.labels.append((np.asarray(point, float), text))

    def node(self, pickable: bool = False) -> coin.SoNode:
        overlay = [unlit_metres()]
        overlay += (_lines(np.concatenate(parts), *style) for style, parts in self.lines.items())
        overlay += (_points(np.concatenate(parts), *style) for style, parts in self.points.items())
        overlay += [unpickable(), *(image_node(label_card(text), at) for at, text in self.labels[:MOST_LABELS])]
        hints = with_fields(coin.SoShapeHints, vertexOrdering=coin.SoShapeHints.COUNTERCLOCKWISE)
        faces = [_faces(np.concatenate(parts), *style) for style, parts in self.faces.items()]
        return group(
            *([] if pickable else [unpickable()]),
            group(with_fields(coin.SoScale, scaleFactor=(1000, 1000, 1000)), hints, *faces),
            group(*overlay, kind=coin.SoAnnotation),
        )


def _shape(points: np.ndarray, colour: Colour, *nodes: coin.SoNode, transparency: float = 0.0) -> coin.SoNode:
    coordinates = coin.SoCoordinate3()
    fill(coordinates.point, points.reshape(-1, 3))
    glow = tuple(0.25 * channel for channel in colour)  # so that a face turned from the light keeps its colour
    material = with_fields(coin.SoMaterial, diffuseColor=colour, emissiveColor=glow, transparency=transparency)
    return group(material, coordinates, *nodes)


def _indexed(kind: type, corners: np.ndarray) -> coin.SoNode:
    node, (count, each, _) = kind(), corners.shape
    fill(node.coordIndex, separated(np.arange(count * each).reshape(-1, each)))
    return node


def _lines(segments: np.ndarray, colour: Colour, width: float) -> coin.SoNode:
    style = with_fields(coin.SoDrawStyle, lineWidth=width)
    return _shape(segments, colour, style, _indexed(coin.SoIndexedLineSet, segments))


def _points(points: np.ndarray, colour: Colour, marker: str) -> coin.SoNode:
    return _shape(
        points, colour, with_fields(coin.SoMarkerSet, markerIndex=getattr(coin.SoMarkerSet, _MARKERS[marker]))
    )


def _faces(quads: np.ndarray, colour: Colour, transparency: float) -> coin.SoNode:
    return _shape(quads, colour, _indexed(coin.SoIndexedFaceSet, quads), transparency=transparency)
