"""Coin nodes made from arrays."""

import struct
from collections.abc import Sequence

import FreeCAD
import numpy as np
from pivy import coin
from PySide import QtGui

from ....presentation.palette import Colour, ink_on
from ....presentation.picture import Strokes
from .cards import rgba_rows

# Shading is part of the colours, from a fixed light, and mild enough to leave each one recognisable.
SHADES = np.linspace(0.66, 1.0, 8)


def shaded(colours: Sequence[Colour]) -> np.ndarray:
    """Each colour in all SHADES."""
    return (np.array(colours)[:, None] * SHADES[:, None]).reshape(-1, 3)


def fill(field: coin.SoMField, values: np.ndarray) -> None:
    """Set a field of vectors or integers. Reading it in Coin's binary format is ten times as fast as lists."""
    packed = values.astype(">f4" if values.ndim == 2 else ">i4").tobytes()
    data = b"#Inventor V2.1 binary  \n" + struct.pack(">i", len(values)) + packed + bytes(4)
    stream = coin.SoInput()
    stream.setBuffer(data)
    if not (stream.isBinary() and field.read(stream, coin.SbName("values"))):
        field.setValues(0, len(values), values.tolist())
        field.setNum(len(values))


def separated(rows: np.ndarray) -> np.ndarray:
    """An index list, in which -1 ends each row."""
    return np.column_stack([rows, np.full(len(rows), -1)]).ravel()


def group(*children: coin.SoNode, kind: type = coin.SoSeparator) -> coin.SoGroup:
    node = kind()
    for child in children:
        node.addChild(child)
    return node


def with_fields(kind: type, **fields: object) -> coin.SoNode:
    node = kind()
    for name, value in fields.items():
        getattr(node, name).setValue(value)
    return node


def unpickable() -> coin.SoNode:
    return with_fields(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE)


def unlit_metres() -> coin.SoNode:
    """Colours stay as the legend shows them, from whichever side they are seen."""
    light = with_fields(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR)
    return group(light, with_fields(coin.SoScale, scaleFactor=(1000, 1000, 1000)), kind=coin.SoGroup)


def outside_bounds(*children: coin.SoNode) -> coin.SoNode:
    """Drawn on top, never picked, and left out when the view is fitted."""
    skip = coin.SoType.fromName("SoSkipBoundingGroup").createInstance()
    skip.mode = 1
    skip.addChild(group(unpickable(), *children, kind=coin.SoAnnotation))
    return skip


def strokes_node(strokes: Strokes) -> coin.SoNode:
    points, lines = coin.SoCoordinate3(), coin.SoIndexedLineSet()
    fill(points.point, strokes.segments.reshape(-1, 3))
    fill(lines.coordIndex, separated(np.arange(2 * len(strokes.segments)).reshape(-1, 2)))
    style = with_fields(coin.SoDrawStyle, lineWidth=strokes.width, linePattern=0xF0F0 if strokes.dashed else 0xFFFF)
    return group(with_fields(coin.SoMaterial, diffuseColor=strokes.colour), style, points, lines)


def image_node(image: QtGui.QImage, at: np.ndarray, corner: bool = False, below: bool = False) -> coin.SoNode:
    """Shown pixel for pixel: above a point, `below` it, or with its top left `corner` there."""
    node = coin.SoImage()
    node.image.setValue(coin.SbVec2s(image.width(), image.height()), 4, rgba_rows(image)[::-1].tobytes())
    node.horAlignment = coin.SoImage.LEFT if corner else coin.SoImage.CENTER
    node.vertAlignment = coin.SoImage.TOP if corner or below else coin.SoImage.BOTTOM
    return group(with_fields(coin.SoTranslation, translation=at.tolist()), node)


def on_screen(node: coin.SoNode) -> coin.SoNode:
    """Fixed to the view, which runs from -1 to 1 in x and y."""
    camera = with_fields(coin.SoOrthographicCamera, viewportMapping=coin.SoCamera.LEAVE_ALONE)
    # A pick that passes a camera takes its ray from it, and misses all later objects. An appearance is only rendered.
    rendered = with_fields(coin.SoVRMLAppearance, material=group(camera, node))
    return outside_bounds(rendered)


def screen_corner(image: QtGui.QImage) -> coin.SoNode:
    return on_screen(image_node(image, np.array([-0.985, 0.98, -2.0]), corner=True))


def ink() -> Colour:
    """Black or white, whichever shows on the user's background."""
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    if view.GetBool("Gradient", True) or view.GetBool("RadialGradient", False):
        packed = [view.GetUnsigned("BackgroundColor2", 0x333365FF), view.GetUnsigned("BackgroundColor3", 0xABABC1FF)]
    else:
        packed = [view.GetUnsigned("BackgroundColor", 0x1414A3FF)]
    red, green, blue = (float(np.mean([colour >> shift & 255 for colour in packed])) / 255 for shift in (24, 16, 8))
    return ink_on((red, green, blue))
