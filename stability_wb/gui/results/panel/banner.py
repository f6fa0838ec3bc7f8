"""A coloured headline with plain text under it."""

from PySide import QtCore, QtGui

from ....presentation import palette


def plain_label(text: str = "") -> QtGui.QLabel:
    label = QtGui.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    label.setMinimumWidth(1)  # a long name without spaces must not widen the panel
    return label


class Banner(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.text = plain_label(), plain_label()
        self.lines = QtGui.QVBoxLayout(self)
        self.lines.setContentsMargins(0, 0, 0, 0)
        self.lines.setSpacing(3)
        self.lines.addWidget(self.title)
        self.lines.addWidget(self.text)

    def say(self, title: str, colour: palette.Colour, text: str) -> None:
        self.title.setText(title)
        self.text.setText(text)
        colours = f"background: {palette.css(colour)}; color: {palette.css(palette.ink_on(colour))}"
        self.title.setStyleSheet(f"{colours}; font-weight: bold; padding: 6px; border-radius: 3px")
        self.show()
