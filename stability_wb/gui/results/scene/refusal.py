"""Showing in the 3D view why a model was refused: the items at fault, and a mechanism in motion."""

from typing import Any

import FreeCADGui
import numpy as np
from pivy import coin

from ....language import tr
from ....presentation import palette
from ....presentation.picture import Key, Legend, Strokes
from ....solver.errors import ModelError
from .animation import Swing
from .cards import label_card, legend_card
from .nodes import (
    fill,
    group,
    image_node,
    screen_corner,
    separated,
    strokes_node,
    unlit_metres,
    unpickable,
    with_fields,
)

MOST_NAMED = 8


class RefusalMarks:
    """Lies over the model until `remove`, and is not part of the document."""

    def __init__(self, doc: Any, document: dict[str, Any], error: ModelError) -> None:
        nodes = {name: np.array(point, float) for name, point in document.get("nodes", {}).items()}
        members = {name: entry["nodes"] for name, entry in document.get("members", {}).items()}
        self.doc_name = doc.Name
        self.swing = Swing(self._pose)
        self.moving = coin.SoCoordinate3()
        self._rest = self._motion = np.empty((0, 3))
        spots = [(name, nodes[name]) for name in error.nodes if name in nodes]
        lines = [(name, [nodes[n] for n in members[name] if n in nodes]) for name in error.members if name in members]
        ends = np.array([(points[0], points[-1]) for _, points in lines if points]).reshape(-1, 2, 3)
        marks, keys = [unlit_metres()], []
        if spots or len(ends):
            marks += [strokes_node(Strokes(ends, palette.RED, 6)), _dots([*(p for _, p in spots), *ends[:, 0]])]
            keys.append(Key(palette.RED, tr("Named in the message"), "line"))
        if error.motion:
            marks.append(self._mechanism(nodes, members, error.motion))
            keys.append(Key(palette.ORANGE, tr("Moves without resistance"), "line"))
            self._pose(1.0)
            self.swing.start()
        named = [*((name, np.mean(points, axis=0)) for name, points in lines if points), *spots][:MOST_NAMED]
        marks += [image_node(label_card(name, palette.RED), point) for name, point in named]
        legend = Legend(tr("Mechanism") if error.motion else tr("The model was refused"), keys=tuple(keys))
        self.root = group(group(unpickable(), *marks, kind=coin.SoAnnotation), screen_corner(legend_card(legend)))
        views = FreeCADGui.getDocument(doc.Name).mdiViewsOfType("Gui::View3DInventor") if keys else []
        self._scenes = [view.getSceneGraph() for view in views]
        for scene in self._scenes:
            scene.addChild(self.root)

    def remove(self) -> None:
        self.swing.stop()
        for scene in self._scenes:
            if scene.findChild(self.root) >= 0:
                scene.removeChild(self.root)
        self._scenes = []

    def _mechanism(self, nodes: dict[str, np.ndarray], members: dict[str, list[str]], motion: Any) -> coin.SoNode:
        """Members as lines, and a cross at each node that turns: a spinning bar would else seem to stand still."""
        size = float(np.linalg.norm(np.ptp(list(nodes.values()), axis=0))) or 1.0
        moves = {name: np.array(motion.get(name, np.zeros(6)), float) for name in nodes}
        pairs = [pair for row in members.values() for pair in zip(row, row[1:]) if not motion.keys().isdisjoint(pair)]
        rest = [nodes[name] for pair in pairs for name in pair]
        shifts = [moves[name][:3] for pair in pairs for name in pair]
        furthest = max(float(np.linalg.norm(move[:3])) for move in moves.values())
        turn = max(float(np.linalg.norm(move[3:])) for move in moves.values())
        if furthest < 0.05 * size * turn:
            for name in motion.keys() & nodes.keys():
                for arm in 0.04 * size * np.stack([np.eye(3), -np.eye(3)], axis=1).reshape(-1, 3):
                    rest.append(nodes[name] + arm)
                    shifts.append(moves[name][:3] + np.cross(moves[name][3:], arm))
        self._rest = np.reshape(rest, (-1, 3))
        self._motion = np.reshape(shifts, (-1, 3)) / (max(furthest / (0.06 * size), turn / 0.6) or 1.0)
        lines = coin.SoIndexedLineSet()
        fill(lines.coordIndex, separated(np.arange(len(rest)).reshape(-1, 2)))
        colour = with_fields(coin.SoMaterial, diffuseColor=palette.ORANGE)
        return group(colour, with_fields(coin.SoDrawStyle, lineWidth=4), self.moving, lines)

    def _pose(self, share: float) -> None:
        fill(self.moving.point, self._rest + share * self._motion)


def _dots(points: list[np.ndarray]) -> coin.SoNode:
    coordinates = coin.SoCoordinate3()
    fill(coordinates.point, np.array(points))
    colour = with_fields(coin.SoMaterial, diffuseColor=palette.RED)
    return group(colour, with_fields(coin.SoDrawStyle, pointSize=12), coordinates, coin.SoPointSet())
