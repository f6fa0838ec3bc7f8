"""The legend and the labels of the 3D view. They are painted on cards, and so read on any background."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PySide import QtCore, QtGui

from ....presentation import palette
from ....presentation.picture import Key, Legend

MARGIN = 8
POLE, ROW, SWATCH = 18, 17, 32
WIDEST_TEXT = 330


def qt_colour(colour: palette.Colour) -> QtGui.QColor:
    return QtGui.QColor.fromRgbF(*colour)


def rgba_rows(image: QtGui.QImage) -> np.ndarray:
    """(rows, columns, 4) bytes, from the top."""
    image = image.convertToFormat(QtGui.QImage.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4).copy()


def _font(bold: bool = False) -> QtGui.QFont:
    font = QtGui.QFont(QtGui.QApplication.font())
    font.setPixelSize(13 if bold else 12)
    font.setBold(bold)
    return font


def _fitted(text: str, font: QtGui.QFont) -> tuple[str, int]:
    metrics = QtGui.QFontMetrics(font)
    text = metrics.elidedText(" ".join(text.splitlines()), QtCore.Qt.ElideMiddle, WIDEST_TEXT)
    return text, metrics.horizontalAdvance(text)


@contextmanager
def _card(width: int, height: int, colour: palette.Colour) -> Iterator[tuple[QtGui.QImage, QtGui.QPainter]]:
    ratio = QtGui.QApplication.instance().devicePixelRatio()
    image = QtGui.QImage(round(width * ratio), round(height * ratio), QtGui.QImage.Format_ARGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(qt_colour(colour))
    painter = QtGui.QPainter(image)
    try:
        painter.setPen(qt_colour(palette.GREY))
        painter.drawRect(0, 0, width - 1, height - 1)
        yield image, painter
    finally:
        painter.end()


def flag_card(text: str, colour: palette.Colour | None = None, below: bool = False) -> QtGui.QImage:
    """A label on a short pole, so that it does not hide the point that it is about."""
    card = label_card(text, colour)
    ratio = card.devicePixelRatio()
    card.setDevicePixelRatio(1)
    pole, middle, thickness = round(POLE * ratio), card.width() // 2, round(ratio)
    image = QtGui.QImage(card.width(), card.height() + pole, QtGui.QImage.Format_ARGB32)
    image.fill(0)
    painter = QtGui.QPainter(image)
    painter.fillRect(middle - thickness, 0, thickness, image.height(), qt_colour(palette.WHITE))
    painter.fillRect(middle, 0, thickness, image.height(), qt_colour(palette.BLACK))
    painter.drawImage(0, pole * below, card)
    painter.end()
    return image


def label_card(text: str, colour: palette.Colour | None = None) -> QtGui.QImage:
    colour = colour or palette.WHITE
    text, width = _fitted(text, _font())
    with _card(width + MARGIN, 18, colour) as (image, painter):
        painter.setFont(_font())
        painter.setPen(qt_colour(palette.ink_on(colour)))
        painter.drawText(MARGIN // 2, 13, text)
    return image


def legend_card(legend: Legend) -> QtGui.QImage:
    steps = [key for key in legend.keys if legend.continuous and key.style == "fill"][::-1]
    above = [(legend.title, True, palette.BLACK, None), *((line, False, palette.BLACK, None) for line in legend.lines)]
    entries: list[tuple[str, bool, palette.Colour, Key | None]] = [
        *above,
        *[("", False, palette.BLACK, None)] * (2 if steps else 0),
        *((key.text, False, palette.BLACK, key) for key in legend.keys if key not in steps),
        *((warning, False, palette.RED, None) for warning in legend.warnings),
        *([(legend.footer, False, palette.BLUE, None)] if legend.footer else []),
    ]
    fitted = [_fitted(text, _font(bold)) for text, bold, _, _ in entries]
    width = max(160 * bool(steps), *(w + SWATCH * (entry[3] is not None) for (_, w), entry in zip(fitted, entries)))
    with _card(width + 2 * MARGIN, ROW * len(entries) + 2 * MARGIN, palette.WHITE) as (image, painter):
        for index, ((text, _), (_, bold, colour, key)) in enumerate(zip(fitted, entries)):
            top = MARGIN + ROW * index
            if key is not None:
                _paint_key(painter, key, QtCore.QRect(MARGIN, top + 2, SWATCH - 8, ROW - 3))
            painter.setFont(_font(bold))
            painter.setPen(qt_colour(colour))
            painter.drawText(MARGIN + SWATCH * (key is not None), top + 13, text)
        if steps:
            _paint_scale(painter, steps, QtCore.QRect(MARGIN, MARGIN + ROW * len(above) + 2, width, ROW - 3))
    return image


def _paint_scale(painter: QtGui.QPainter, steps: list[Key], box: QtCore.QRect) -> None:
    blend = QtGui.QLinearGradient(box.left(), 0, box.right(), 0)
    colours = palette.gradient(21)
    for at, colour in zip(np.linspace(0, 1, len(colours)).tolist(), colours):
        blend.setColorAt(at, qt_colour(colour))
    painter.fillRect(box, QtGui.QBrush(blend))
    painter.setFont(_font())
    painter.setPen(qt_colour(palette.BLACK))
    painter.drawText(box.left(), box.bottom() + 14, steps[0].text)
    painter.drawText(box.right() - _fitted(steps[-1].text, _font())[1], box.bottom() + 14, steps[-1].text)


def _paint_key(painter: QtGui.QPainter, key: Key, box: QtCore.QRect) -> None:
    if key.style != "fill":
        box = box.adjusted(0, 5, 0, -5)
    if key.style != "dashed":
        painter.fillRect(box, qt_colour(key.colour))
        return
    for left in range(box.left(), box.right(), 9):
        painter.fillRect(left, box.top(), 6, box.height(), qt_colour(key.colour))
