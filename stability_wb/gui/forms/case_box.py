"""The choice of a load's case, which can also make a new one."""

from collections.abc import Callable
from typing import Any

from ...document.analysis import analysis_of, inputs
from ...document.kinds.loads import CATEGORIES
from ...document.objects import create, exact_labels
from ...document.targets import key_of, object_of
from ...idealise.library import unused_name
from ...language import tr
from ..drawing.painter import painter
from .widgets import combo_box


class CaseBox:
    def __init__(self, load: Any, changed: Callable[[], object]) -> None:
        self._load, self._analysis = load, analysis_of(load)
        self._made = ""  # the key of a case that was made here
        self.widget = combo_box({}, lambda *_: changed())
        self._fill()

    def apply(self) -> None:
        doc, chosen = self._load.Document, self.widget.currentData()
        case = self._new_case(chosen) if chosen in CATEGORIES else object_of(doc, chosen or "")
        if case is None or self._load in case.Group:
            return
        if home := self._load.getParentGroup():
            home.removeObject(self._load)
            if key_of(home) == self._made:
                doc.removeObject(home.Name)
        case.addObject(self._load)
        self._made = key_of(case) if chosen in CATEGORIES else ""
        painter().focus(case)
        self._fill()

    def _new_case(self, category: str) -> Any:
        """Cases of snow, and of wind, exclude each other until the user says otherwise."""
        label = unused_name(tr(CATEGORIES[category]), {case.Label for case in inputs(self._analysis, "load_case")})
        group = next((word for word in ("snow", "wind") if category.startswith(word)), None)
        with exact_labels():
            return create("load_case", self._analysis, label, Category=category, Exclusive=group)

    def _fill(self) -> None:
        self.widget.clear()
        for case in inputs(self._analysis, "load_case"):
            self.widget.addItem(case.Label, key_of(case))
        self.widget.insertSeparator(self.widget.count())
        for category, text in CATEGORIES.items():
            self.widget.addItem(tr("New case: {category}", category=tr(text)), category)
        self.widget.view().setMinimumWidth(self.widget.view().sizeHintForColumn(0) + 24)
        self.widget.setCurrentIndex(self.widget.findData(key_of(self._load.getParentGroup())))
