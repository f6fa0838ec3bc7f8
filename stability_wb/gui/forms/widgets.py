"""Small widgets that every panel uses."""

from collections.abc import Callable, Mapping

from PySide import QtCore, QtGui

from ..command import solver_text


def plain_label(text: str = "", wrap: bool = True) -> QtGui.QLabel:
    """Shows a name that looks like HTML as it is."""
    label = QtGui.QLabel()
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def warning_label() -> QtGui.QLabel:
    label = plain_label()
    label.setStyleSheet("QLabel { background: #fde3e1; color: #8a1010; padding: 6px; border-radius: 3px; }")
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    label.hide()
    return label


def say(label: QtGui.QLabel, text: str) -> None:
    label.setText(solver_text(text))
    label.setVisible(bool(text))


def row(*widgets: QtGui.QWidget, layout: type = QtGui.QHBoxLayout) -> QtGui.QWidget:
    holder = QtGui.QWidget()
    box = layout(holder)
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(4)
    for widget in widgets:
        box.addWidget(widget)
    return holder


def combo_box(options: Mapping[str, str], changed: Callable[..., object]) -> QtGui.QComboBox:
    """Its longest text does not widen the panel."""
    box = QtGui.QComboBox()
    box.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(5)
    box.setSizePolicy(QtGui.QSizePolicy.Expanding, QtGui.QSizePolicy.Fixed)
    for key, text in options.items():
        box.addItem(text, key)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
    box.activated.connect(changed)
    return box


def button(text: str, action: Callable[[], object], tip: str = "") -> QtGui.QPushButton:
    made = QtGui.QPushButton(text)
    made.setAutoDefault(False)
    made.setToolTip(tip)
    made.clicked.connect(lambda *_: action())
    return made


def delayed(milliseconds: int, action: Callable[[], object], parent: QtCore.QObject) -> QtCore.QTimer:
    """Each `start` postpones the action. It is dropped with `parent`."""
    timer = QtCore.QTimer(parent)
    timer.setSingleShot(True)
    timer.setInterval(milliseconds)
    timer.timeout.connect(action)
    return timer
