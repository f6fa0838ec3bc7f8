"""The task panel of an input, made from its kind's fields."""

from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ...document.analysis import active_analysis, analysis_of, create_analysis, inputs
from ...document.checks import check_values
from ...document.kinds import KINDS
from ...document.objects import assign_changed, create, exact_labels, kind_of, require_known_format, values_of
from ...document.targets import key_of, object_of, set_targets, targets_of
from ...idealise.library import unused_name
from ...language import tr
from ...solver.errors import ModelError
from ..drawing.painter import painter
from .case_box import CaseBox
from .form import Form
from .hall_panel import HallPanel
from .panel import Panel
from .previews import preview_for
from .targets import TargetBox
from .widgets import combo_box, delayed, plain_label, say

PAUSE = 300  # ms after the last key, before the document follows


def new_input(doc: Any, kind: str) -> None:
    if kind == "hall":
        HallPanel(doc, None).start()
        return
    if active_analysis(doc):
        painter().reading(active_analysis(doc))  # an analysis that cannot be read gets nothing new
    FreeCAD.setActiveTransaction(tr(KINDS[kind].label), True)
    analysis = active_analysis(doc) or create_analysis(doc)
    parent = _load_case(analysis) if KINDS[kind].is_load else analysis
    taken = {obj.Label for obj in inputs(analysis, kind)}
    with exact_labels():
        obj = create(kind, parent, unused_name(tr(KINDS[kind].label), taken))
    InputPanel(obj, is_new=True).start()


def edit_input(obj: Any) -> None:
    require_known_format(obj)
    if kind_of(obj) == "hall":
        HallPanel(obj.Document, obj).start()
    elif analysis_of(obj) is None:
        raise ModelError(tr("'{name}' is in no analysis. Drag it into one.", name=obj.Label))
    else:
        painter().reading(analysis_of(obj))  # an analysis that cannot be read opens no panel
        InputPanel(obj).start()


def _load_case(analysis: Any) -> Any:
    """The one that is drawn. The first has the self weight, which was assumed until now."""
    focus, cases = painter().focused(analysis), inputs(analysis, "load_case")
    if not cases:
        return create("load_case", analysis, tr("Dead load"), SelfWeight=True)
    return focus if focus in cases else cases[-1]


class InputPanel(Panel):
    def __init__(self, obj: Any, is_new: bool = False) -> None:
        self.kind, self.analysis = KINDS[obj.StabilityType], analysis_of(obj)
        super().__init__(obj.Document, tr(self.kind.label), self.kind.name)
        self.obj, self._key, self._is_new = obj, key_of(obj), is_new
        self._before = (obj.Label, values_of(obj), targets_of(obj) if self.kind.acts_on else [])
        self._soon = delayed(PAUSE, self.apply, self.form)
        self.fields = Form([f for f in self.kind.fields if f.page != "Mapping"], self.analysis, self._soon.start)
        self.fields.set_values(self._before[1])
        self.targets = TargetBox(self.analysis, self.kind, self._before[2], self.apply) if self.kind.acts_on else None
        self.preview = preview_for(self.kind.name)
        self._lay_out()

    def _lay_out(self) -> None:
        if self.kind.name != "analysis":
            self.layout.addWidget(plain_label(tr(self.kind.tip)))
        head = QtGui.QFormLayout()
        self.name = QtGui.QLineEdit(self.obj.Label)
        head.addRow(tr("Name"), self.name)
        self.case = CaseBox(self.obj, self.apply) if self.kind.is_load else None
        if self.case is not None:
            head.addRow(tr("Load case"), self.case.widget)
        self.presets = combo_box({"": tr("Own")} | {name: tr(name) for name in self.kind.presets}, self._use_preset)
        if self.kind.presets:
            head.addRow(tr("Type"), self.presets)
        self.layout.addLayout(head)
        if self.targets is not None and self.kind.name == "analysis":
            page = self.fields.pages["Model"].layout()
            page.addWidget(self.targets.widget, page.rowCount() - 1, 0, 1, 2)
        elif self.targets is not None:
            self.layout.addWidget(self.targets.widget)
        for part in filter(None, (self.fields, self.preview)):
            self.layout.addWidget(part.widget)

    def start(self) -> None:
        super().start()
        painter().focus(self.obj)
        if self.targets is not None and self._is_new:
            self.targets.take_selection(toggle=False)
        FreeCADGui.Selection.clearSelection()
        self._show_state()

    def forget(self) -> None:
        if self.targets is not None:
            self.targets.forget()

    def apply(self) -> bool:
        """Write the form into the document. False if it holds something that cannot be read."""
        self._soon.stop()
        try:
            values = self.fields.values()
        except ValueError as error:
            values, fault = {}, str(error)
        else:
            fault = ""
        self.begin()
        assign_changed(self.obj, values)
        if self.targets is not None and self.targets.targets != targets_of(self.obj):
            set_targets(self.obj, self.targets.targets)
        if self.case is not None:
            self.case.apply()
        self._show_state(fault)
        return not fault

    def _show_state(self, fault: str = "") -> None:
        values, reading = values_of(self.obj), painter().reading(self.analysis)
        if self.targets is not None:
            self.targets.show(self._key)
            self.targets.widget.setHidden(bool(values.get("WholeDocument")))
        if self.preview is not None:
            self.preview.show(self.obj, values, reading)
        matching = [name for name, preset in self.kind.presets.items() if preset.items() <= values.items()]
        self.presets.setCurrentIndex(self.presets.findData(matching[0] if matching else ""))
        say(self.message, fault or (self._problem() if self.targets is None or self.targets.targets else ""))

    def _problem(self) -> str:
        problems = painter().reading(self.analysis).problems
        return "\n".join(problem.text for problem in problems if problem.source == self.obj.Name)

    def _use_preset(self, *_: object) -> None:
        self.fields.set_values(self.kind.presets.get(self.presets.currentData(), {}))
        self.apply()

    def confirm(self) -> bool:
        if not self.apply():
            return False
        label = " ".join(self.name.text().split()) or self.obj.Label
        try:
            check_values(self.obj, label)
        except ModelError as error:
            fault = str(error)
        else:
            fault = self._problem()
        say(self.message, fault)
        if not fault:
            self._rename(label)
        return not fault

    def _rename(self, label: str) -> None:
        """A new input that keeps the name of its kind is named after its section, where it has one."""
        if self._is_new and label == self._before[0] and self.kind.name == "member":
            label = self.obj.Section or self.obj.Material or label
        if label != self.obj.Label:
            with exact_labels():
                self.obj.Label = label

    def restore(self) -> None:
        obj = object_of(self.doc, self._key)
        if obj is not None and self._is_new:
            self.doc.removeObject(obj.Name)
        elif obj is not None:
            _, values, targets = self._before
            assign_changed(obj, values)
            if self.kind.acts_on and targets != targets_of(obj):
                set_targets(obj, targets)
