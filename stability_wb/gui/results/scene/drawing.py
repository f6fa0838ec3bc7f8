"""Drawing a picture in the 3D view."""

from collections.abc import Sequence

import numpy as np
from pivy import coin

from ....presentation import palette
from ....presentation.picture import Label, Picture, Strokes
from ....presentation.surface import Mesh, Skeleton, vertices
from .cards import flag_card, legend_card
from .nodes import (
    SHADES,
    fill,
    group,
    image_node,
    ink,
    outside_bounds,
    screen_corner,
    separated,
    shaded,
    strokes_node,
    unlit_metres,
    unpickable,
    with_fields,
)
from .sheets import Sheets

LIGHT = np.array([0.27, -0.45, 0.85])
MOST_NAMED = 5


class Scene:
    """`root` holds the whole drawing."""

    def __init__(self) -> None:
        self._material, self._corners, self._faces = coin.SoMaterial(), coin.SoCoordinate3(), coin.SoIndexedFaceSet()
        self._centres, self._axes = coin.SoCoordinate3(), coin.SoIndexedLineSet()
        self._axis_style, self._bold = coin.SoDrawStyle(), coin.SoIndexedLineSet()
        self._extras, self._picked, self._labels, self._legend = (group() for _ in range(4))
        members = group(
            with_fields(coin.SoMaterialBinding, value=coin.SoMaterialBinding.PER_VERTEX_INDEXED),
            self._material,
            self._corners,
            self._faces,
            # From afar a profile is thinner than a pixel, but its axis still shows.
            self._axis_style,
            self._centres,
            self._axes,
            unpickable(),
            with_fields(coin.SoDrawStyle, lineWidth=6),
            self._bold,
        )
        members.renderCaching = coin.SoSeparator.OFF
        marks = outside_bounds(self._picked, self._labels)
        self.root = group(group(unlit_metres(), members, unpickable(), self._extras, marks), self._legend)
        self._drawn: tuple[Skeleton, Picture, Mesh] | None = None
        self._sheets: Sheets | None = None
        self._face_member = self._axis_member = np.empty(0, int)

    def draw(self, skeleton: Skeleton, picture: Picture) -> None:
        if skeleton.members:
            self._draw_members(skeleton, picture)
        self._sheets = Sheets(picture.sheets, picture.colours) if picture.sheets else None
        self.pose(1.0)
        strokes = list(picture.strokes)
        if picture.shape is not None:
            straight = skeleton.stations.points[np.column_stack([skeleton.starts, skeleton.ends])]
            strokes.append(Strokes(straight, palette.GREY, dashed=True))
        extras = [strokes_node(each) for each in strokes if len(each.segments)]
        _refill(self._extras, extras + ([self._sheets.root] if self._sheets else []))
        _refill(self._labels, list(map(_flag, picture.labels)))
        _refill(self._legend, [screen_corner(legend_card(picture.legend))])

    def _draw_members(self, skeleton: Skeleton, picture: Picture) -> None:
        mesh = skeleton.mesh(picture.shape, picture.index)
        self._drawn = skeleton, picture, mesh
        samples = mesh.samples
        if picture.index is None:
            colours, index, quads = [ink()], np.zeros(len(samples.member), int), mesh.quads[:0]
        else:
            index = np.rint(skeleton.interpolate(picture.index[:, None], samples)[:, 0]).astype(int) * len(SHADES)
            colours, quads = list(picture.colours), mesh.quads
        fill(self._material.diffuseColor, shaded(colours))
        _, axes = skeleton.frames(samples, picture.shape)
        facing = np.einsum("qi,qi->q", mesh.normals[: len(quads)], (axes @ LIGHT)[mesh.sample[quads[:, 0]]])
        shade = np.rint(np.minimum(abs(facing) / LIGHT[2], 1) * (len(SHADES) - 1)).astype(int)
        fill(self._faces.coordIndex, separated(quads))
        fill(self._faces.materialIndex, separated(index[mesh.sample[quads]] + shade[:, None]))
        pieces = np.flatnonzero((samples.fraction < 1) & ~np.isin(samples.member, picture.outlined))
        pieces = pieces[:, None] + np.arange(2)
        self._axis_style.lineWidth = 1 if picture.index is None else 2
        bold = pieces[np.isin(samples.member[pieces[:, 0]], picture.bold)]
        for lines, own in ((self._axes, pieces), (self._bold, bold)):
            fill(lines.coordIndex, separated(own))
            fill(lines.materialIndex, separated(index[own] + len(SHADES) - 1))
        self._face_member, self._axis_member = mesh.quad_member, samples.member[pieces[:, 0]]

    def pose(self, share: float) -> None:
        """Show this share of the picture's shape, between -1 and 1."""
        if self._sheets is not None:
            self._sheets.pose(share)
        if self._drawn is None:
            return
        skeleton, picture, mesh = self._drawn
        centres, axes = skeleton.frames(mesh.samples, None if picture.shape is None else share * picture.shape)
        fill(self._centres.point, centres)
        fill(self._corners.point, vertices(mesh, centres, axes))

    def highlight(self, members: Sequence[int]) -> None:
        _refill(self._picked, [])
        if self._drawn is None or not members:
            return
        skeleton, picture, mesh = self._drawn
        line = coin.SoIndexedLineSet()
        pieces = np.flatnonzero((mesh.samples.fraction < 1) & np.isin(mesh.samples.member, members))
        fill(line.coordIndex, separated(pieces[:, None] + np.arange(2)))
        colour = with_fields(coin.SoMaterial, diffuseColor=palette.PICKED)
        self._picked.addChild(group(colour, with_fields(coin.SoDrawStyle, lineWidth=4), self._centres, line))
        for member in members if len(members) <= MOST_NAMED else ():
            middle = (mesh.samples.first[member] + mesh.samples.first[member + 1]) // 2
            at = skeleton.middle(member) if picture.shape is None else self._centres.point[int(middle)].getValue()
            self._picked.addChild(_flag(Label(np.array(at), skeleton.members[member].name, palette.PICKED, True)))

    def member_at(self, picked: coin.SoPickedPoint) -> int | None:
        detail = picked.getDetail()
        if detail is not None and detail.isOfType(coin.SoFaceDetail.getClassTypeId()):
            return int(self._face_member[coin.cast(detail, "SoFaceDetail").getFaceIndex()])
        if detail is not None and detail.isOfType(coin.SoLineDetail.getClassTypeId()):
            return int(self._axis_member[coin.cast(detail, "SoLineDetail").getLineIndex()])
        return None


def _flag(label: Label) -> coin.SoNode:
    return image_node(flag_card(label.text, label.colour, label.below), label.point, below=label.below)


def _refill(parent: coin.SoGroup, children: list[coin.SoNode]) -> None:
    parent.removeAllChildren()
    for child in children:
        parent.addChild(child)
