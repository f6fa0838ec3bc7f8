"""Looking through one result: verdict, choice of picture, tables and details."""

from typing import Any

from PySide import QtCore, QtGui

from ....language import tr
from ....presentation import kinds, palette
from ....presentation.cells import Row
from ....presentation.failure import shown_step
from ....presentation.picture import WITH_STATE, Choice, offered_kinds, shown_combination
from ....presentation.tables import TABLE_OF_PICTURE, TABLES, offered_tables
from ....presentation.verdict import verdict_of
from ....solver.results import Results
from ..scene.display import Display
from ..selection import picked_in_picture, select_members, selected_members
from ..view_provider import ResultsView
from . import details
from .banner import Banner, plain_label
from .controls import Controls, narrow_box
from .plot import PathPlot
from .table_view import TableView


def _drawn_force(choice: Choice) -> tuple[str, ...]:
    """It decides which combination governs."""
    return (choice.kind, choice.force, choice.reaction) if choice.kind in WITH_STATE else ()


class Browser(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view: ResultsView | None = None
        self._display: Display | None = None
        self._kind = self._page = ""
        self._loaded: tuple[Any, ...] = ()
        self._own_selection: list[int] | None = None
        self._picking = False

        self.verdict, self.controls, self.table = Banner(), Controls(), TableView()
        self.table_choice, self.caption = narrow_box(), plain_label()
        self.plot = PathPlot()
        self.details, self.assumptions, self.pages = QtGui.QTextBrowser(), QtGui.QTextBrowser(), QtGui.QTabWidget()
        self.pages.addTab(self.details, tr("Details"))
        self.pages.addTab(self.assumptions, "")
        self.pages.addTab(self.plot, tr("Load path"))
        heading = QtGui.QHBoxLayout()
        heading.addWidget(self.table_choice, 4)
        heading.addWidget(self.caption, 5)
        splitter = QtGui.QSplitter(QtCore.Qt.Vertical)
        splitter.addWidget(self.table)
        splitter.addWidget(self.pages)
        splitter.setSizes([400, 600])
        self._body = QtGui.QWidget()
        body = QtGui.QVBoxLayout(self._body)
        body.addWidget(self.controls)
        body.addLayout(heading)
        body.addWidget(splitter, 1)
        layout = QtGui.QVBoxLayout(self)
        layout.addWidget(self.verdict, 0, QtCore.Qt.AlignTop)
        layout.addWidget(self._body, 1)
        for each in (layout, body):
            each.setContentsMargins(0, 0, 0, 0)

        self.controls.chosen.connect(self._choose)
        self.controls.hidden.connect(self._show_model)
        self.controls.animate.toggled.connect(self._animate)
        self.table_choice.activated.connect(lambda *_: self._refresh())
        self.plot.picked.connect(lambda step: self._choose({"kind": kinds.PATH, "step": step}))
        self.table.picked.connect(self._rows_picked)
        self.table.horizontalHeader().sectionClicked.connect(lambda *_: self._mark_rows())

    def present(self, view: ResultsView | None) -> None:
        display = view.display if view else None
        if display is not self._display:
            self._kind, self._loaded, self._own_selection = "", (), None
        self.view, self._display = view, display
        self._body.setVisible(display is not None)
        if view is None:
            self.verdict.say(tr("No results yet"), palette.GREY, tr("Run the analysis to get them."))
        elif display is None:
            self.verdict.say(tr("The results cannot be read"), palette.ORANGE, view.problem)
        else:
            self._refresh()

    def _refresh(self) -> None:
        if self.view is None or self._display is None:
            return
        results, choice = self._display.results, self.view.choice
        verdict = verdict_of(results, self.view.outdated)
        self.verdict.say(verdict.title, verdict.colour, "\n".join(verdict.lines))
        self.controls.present(results, choice, self.view.view.Visibility, self._display.swing.running)
        if not self._loaded:
            self.pages.setCurrentIndex(0)
            self.table_choice.clear()
            for key in offered_tables(results):
                self.table_choice.addItem(tr(TABLES[key][0]), key)
            self.assumptions.setHtml(details.assumptions_page(results))
            self.pages.setTabText(1, tr("Assumptions ({count})", count=len(results.notes)))
        if choice.kind != self._kind and not self._picking:
            self.table_choice.setCurrentIndex(self.table_choice.findData(TABLE_OF_PICTURE[choice.kind]))
        self._present_path(results, choice)
        self._kind = choice.kind
        name = self.table_choice.currentData()
        wanted = (name, choice.combination, choice.theory, *_drawn_force(choice))
        # Loading again under the user's hand would lose the row that they have just picked.
        if wanted != self._loaded and not self._picking:
            table = TABLES[name][1](results, choice)
            self.table.load(table)
            self.caption.setText(table.caption)
        self._loaded = wanted
        self._mark_rows()
        if choice.kind == kinds.PLATE:
            page = details.plate_page(results, choice)
        elif len(self._display.picked) == 1:
            page = details.member_page(results, choice, self._display.picked[0])
        else:
            page = details.combination_page(results, choice)
        if page != self._page:  # setting it again would scroll to the top
            self._page = page
            self.details.setHtml(page)

    def _present_path(self, results: Results, choice: Choice) -> None:
        has_paths, tab = kinds.PATH in offered_kinds(results), self.pages.indexOf(self.plot)
        path = results.combinations[shown_combination(results, choice)].path if has_paths else None
        self.plot.present(path, shown_step(path, choice) if path else 0)
        self.pages.setTabVisible(tab, path is not None)
        if path and choice.kind == kinds.PATH != self._kind:
            self.pages.setCurrentIndex(tab)

    def _mark_rows(self) -> None:
        if self.view is None or self._display is None or self._picking:
            return
        rows, choice = self.table.content.rows, self.view.choice
        if self.table.content.table.by_member:
            names = {self._display.skeleton.members[index].name for index in self._display.picked}
            self.table.mark([number for number, row in enumerate(rows) if not names.isdisjoint(row.members)])
        elif not any(row.members for row in rows):
            path = self.plot.path
            current = (vars(choice) | {"step": path and shown_step(path, choice)}).items()
            self.table.mark([number for number, row in enumerate(rows) if row.choose and row.choose.items() <= current])

    def _choose(self, changes: dict[str, Any]) -> None:
        if self.view is not None:
            self.view.choose(**changes)

    def _show_model(self) -> None:
        if self.view is not None:
            self.view.view.Visibility = False
            self.view.refresh()

    def _animate(self, on: bool) -> None:
        if self._display is not None:
            (self._display.swing.start if on else self._display.swing.stop)()

    def _rows_picked(self, rows: list[Row]) -> None:
        if self.view is None or self._display is None:
            return
        names = {name for row in rows for name in row.members}
        members = [index for index, name in enumerate(self._display.results.model.members) if name in names]
        self._select(self.view.view.Object, members)
        self._display.pick(members)
        self._picking = True
        try:
            self.view.choose(**(rows[0].choose if rows else {}))
        finally:
            self._picking = False
        if self.view.choice.kind != kinds.PATH or members:
            self.pages.setCurrentIndex(0)

    def _select(self, obj: Any, members: list[int]) -> None:
        select_members(obj, members)
        self._own_selection = selected_members(obj)

    def follow_selection(self) -> None:
        if self.view is None or self._display is None:
            return
        obj = self.view.view.Object
        members = selected_members(obj)
        if members == self._own_selection:
            return
        self._own_selection = None
        if picked_in_picture(obj):
            self._select(obj, members)
        if tuple(members) != self._display.picked:
            self._display.pick(members)
            self.pages.setCurrentIndex(0)
            self._refresh()
