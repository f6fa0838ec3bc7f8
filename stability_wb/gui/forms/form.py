"""The editors of some fields, laid out on pages."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from PySide import QtGui

from ...document.fields import Field, Flag
from ...language import tr
from .editors import Editor, editor_for
from .widgets import plain_label


class Form:
    def __init__(self, fields: Iterable[Field], analysis: Any, changed: Callable[[], object]) -> None:
        self._changed, self._filling = changed, False
        self.editors = {field.name: editor_for(field, analysis, self._edited) for field in fields}
        self._labels: dict[str, QtGui.QLabel] = {}
        self.pages: dict[str, QtGui.QWidget] = {}
        for editor in self.editors.values():
            self._add_row(editor)
        self.widget = self._tabs() if len(self.pages) > 1 else next(iter(self.pages.values()), QtGui.QWidget())
        if len(self.pages) == 1:
            self.widget.layout().setContentsMargins(0, 0, 0, 0)

    def values(self) -> dict[str, Any]:
        """Those of the fields that apply. Raises ValueError, which names the field."""
        values = {}
        for name, editor in self.editors.items():
            try:
                if not editor.widget.isHidden():
                    values[name] = editor.get()
            except ValueError as error:
                raise ValueError(f"{tr(editor.field.label)}: {error}") from None
        return values

    def set_values(self, values: Mapping[str, Any]) -> None:
        self._filling = True
        try:
            for name in values.keys() & self.editors.keys():
                self.editors[name].set(values[name])
        finally:
            self._filling = False
        self._show_what_applies()

    def _edited(self) -> None:
        if not self._filling:
            self._show_what_applies()
            self._changed()

    def _show_what_applies(self) -> None:
        deciding = {}
        for name in {name for editor in self.editors.values() for name in editor.field.when}:
            with suppress(ValueError):
                deciding[name] = self.editors[name].get()
        for name, editor in self.editors.items():
            for widget in filter(None, (editor.widget, self._labels.get(name))):
                widget.setHidden(not editor.field.applies(deciding))

    def _add_row(self, editor: Editor) -> None:
        """A grid, since a form layout keeps the spacing of hidden rows."""
        field = editor.field
        if field.page not in self.pages:
            self.pages[field.page] = QtGui.QWidget()
            QtGui.QGridLayout(self.pages[field.page]).setColumnStretch(1, 1)
        grid = self.pages[field.page].layout()
        line = grid.rowCount()
        editor.widget.setObjectName(field.name)
        editor.widget.setToolTip(tr(field.tip))
        if not isinstance(field, Flag):
            label = self._labels[field.name] = plain_label(tr(field.label), wrap=False)
            label.setToolTip(tr(field.tip))
            grid.addWidget(label, line, 0, 1, 1 + editor.wide)
        if editor.wide or isinstance(field, Flag):
            grid.addWidget(editor.widget, line + editor.wide, 0, 1, 2)
        else:
            grid.addWidget(editor.widget, line, 1)

    def _tabs(self) -> QtGui.QTabWidget:
        tabs = QtGui.QTabWidget()
        tabs.setUsesScrollButtons(False)
        for title, page in self.pages.items():
            page.layout().setRowStretch(page.layout().rowCount(), 1)
            tabs.addTab(page, tr(title or "General"))
        return tabs
