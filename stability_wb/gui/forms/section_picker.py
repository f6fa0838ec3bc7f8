"""Searching the catalogue."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide import QtCore, QtGui

from ...document.members.library import Names
from ...language import tr
from ...solver.errors import ModelError
from ...solver.sections import catalogue, find_section
from .section_view import SectionView
from .widgets import combo_box, row


class SectionPicker(QtGui.QDialog):
    """Lists what holds all words of the search, after the section that the search spells, if it spells one."""

    def __init__(self, parent: QtGui.QWidget, analysis: Any, start: str, picked: Callable[[str], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Pick a section"))
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self._names = Names(analysis)
        own = {tr("Own sections"): list(self._names.sections)} if self._names.sections else {}
        self._families = own | catalogue()
        self.search = QtGui.QLineEdit()
        self.search.setPlaceholderText(tr("Search, for example HEB 200 or RHS 120x80x5"))
        self.search.setClearButtonEnabled(True)
        self.family = combo_box({"": tr("All families")} | {name: name for name in self._families}, self._filter)
        self.list, self.view = QtGui.QListWidget(), SectionView()
        self.list.setFixedWidth(200)
        self.buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        layout = QtGui.QVBoxLayout(self)
        top = row(self.search, self.family)
        top.layout().setStretch(0, 3)
        top.layout().setStretch(1, 1)
        for widget in (top, row(self.list, self.view), self.buttons):
            layout.addWidget(widget)
        self.resize(640, 420)
        self.search.textChanged.connect(self._filter)
        self.list.currentTextChanged.connect(self._show)
        self.list.itemActivated.connect(lambda *_: self.accept())
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: picked(self.list.currentItem().text()))
        self._filter()
        with suppress(ModelError):
            for item in self.list.findItems(self._names.section(start).name, QtCore.Qt.MatchFixedString):
                self.list.setCurrentItem(item)

    def _filter(self, *_: object) -> None:
        text, family = self.search.text(), self.family.currentData()
        names = self._families[family] if family else [name for each in self._families.values() for name in each]
        words = re.findall(
            r"[a-z]+|[\d.]+(?:x[\d.]+)*", re.sub(r"(?<=\d) ?[x*×] ?", "x", text.lower().replace(",", "."))
        )
        patterns = [re.compile(rf"(?<![\d.]){re.escape(word)}") for word in words]
        found = [name for name in names if all(pattern.search(name.lower()) for pattern in patterns)]
        with suppress(ModelError):
            found.insert(0, find_section(text).name)
        self.list.clear()
        self.list.addItems(list(dict.fromkeys(found)))
        self.list.setCurrentRow(0)
        self._show(found[0] if found else "")

    def _show(self, name: str) -> None:
        section, reason = None, tr("No section matches.")
        try:
            section = self._names.section(name) if name else None
        except ModelError as error:
            reason = str(error)
        self.view.show_section(section, reason)
        self.buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(section is not None)
