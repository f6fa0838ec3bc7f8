"""The task panel of a hall."""

from typing import Any

from PySide import QtGui

from ...document.analysis import active_analysis
from ...document.hall import create_hall, home_of, update_hall
from ...document.kinds import KINDS
from ...document.objects import values_of
from ...language import tr
from ..command import busy, show_whole
from .form import Form
from .panel import Panel
from .previews import preview_for
from .widgets import say


class HallPanel(Panel):
    """A hall takes seconds to build, so the document follows on Apply and OK alone."""

    def __init__(self, doc: Any, hall: Any) -> None:
        kind = KINDS["hall"]
        super().__init__(doc, tr(kind.label), kind.name)
        self.obj = hall
        self.fields = Form(kind.fields, home_of(hall) if hall else active_analysis(doc), self._sketch)
        self._defaults = values_of(hall) if hall else {field.name: field.initial for field in kind.fields}
        self.fields.set_values(self._defaults)
        self.preview = preview_for("hall")
        self.layout.addWidget(self.preview.widget)
        self.layout.addWidget(self.fields.widget)
        self._sketch()

    def _sketch(self) -> None:
        try:
            self.preview.show(None, self._defaults | self.fields.values(), None)
        except ValueError as error:
            say(self.message, str(error))
        else:
            say(self.message, "")

    def getStandardButtons(self) -> Any:
        return super().getStandardButtons() | QtGui.QDialogButtonBox.Apply

    def clicked(self, which: Any) -> None:
        apply = QtGui.QDialogButtonBox.Apply
        if getattr(which, "value", which) == getattr(apply, "value", apply):
            self.confirm()

    def confirm(self) -> bool:
        try:
            values = self.fields.values()
            self.begin()
            with busy():
                self._build(values)
        except ValueError as error:
            say(self.message, str(error))
            return False
        return True

    def _build(self, values: dict[str, Any]) -> None:
        if self.obj is None:
            self.obj = create_hall(self.doc, **values)
            show_whole(self.doc)
        else:
            update_hall(self.obj, **values)
            self.doc.recompute()

    def restore(self) -> None:
        """What Apply built goes with the transaction."""
