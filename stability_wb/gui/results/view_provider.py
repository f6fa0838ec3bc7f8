"""How results appear in the tree and in the 3D view. Documents record this module and its classes by name."""

from typing import TYPE_CHECKING, Any

from pivy import coin

from ...document import results as stored
from ...document.analysis import activate, analysis_of
from ...document.objects import Stateless, exact_labels
from ...language import tr
from ...presentation import kinds
from ..command import guarded, icon_path, missing_packages
from ..proxies import set_proxy
from .events import events
from .selection import element_name

if TYPE_CHECKING:
    from ...presentation.picture import Choice
    from .scene.display import Display

GOVERNING, AT_THE_LIMIT = "(governing)", -1
# The view's properties, and the fields of Choice that they keep.
_PROPERTIES = {
    "Show": "kind",
    "Combination": "combination",
    "Mode": "mode",
    "Force": "force",
    "Reaction": "reaction",
    "Theory": "theory",
    "Figure": "figure",
    "Plate": "plate",
    "Step": "step",
    "Scale": "scale",
}
# What stands for None.
_BLANKS = {"combination": GOVERNING, "figure": "", "plate": "", "step": AT_THE_LIMIT}


def attach_view(obj: Any) -> None:
    from .watching import watcher

    kind = ResultsView if stored.role_of(obj) == stored.RESULTS else EntryView
    if not isinstance(obj.ViewObject.Proxy, kind):
        set_proxy(obj.ViewObject, kind())
    watcher().look_at(obj.Document)


class _View(Stateless):
    def attach(self, view: Any) -> None:
        self.view = view
        self.root = coin.SoSeparator()
        view.addDisplayMode(self.root, "Result")

    def getDisplayModes(self, view: Any) -> list[str]:
        return ["Result"]

    def getDefaultDisplayMode(self) -> str:
        return "Result"

    def doubleClicked(self, view: Any) -> bool:
        from .commands import show_results

        if analysis := analysis_of(view.Object):
            activate(analysis)
        guarded(tr("Results"), show_results)
        return True


class EntryView(_View):
    """A line in the tree. Selecting it shows its picture."""

    def getIcon(self) -> str:
        shows = getattr(getattr(self, "view", None) and self.view.Object, "Show", None)
        return icon_path("result_utilisation" if shows == kinds.UTILISATION else "result_mode")

    def show_picture(self) -> None:

        entry, holder = self.view.Object, self.view.Object.getParentGroup()
        if stored.role_of(holder) == stored.RESULTS:
            holder.ViewObject.Proxy.choose(kind=entry.Show, mode=entry.Mode, plate=entry.Plate or None)


class ResultsView(_View):
    outdated = False
    problem = ""  # why there is no display
    _display: "Display | None" = None
    _choosing = False

    def getIcon(self) -> str:
        return icon_path("results_outdated" if self.outdated else "results")

    @property
    def display(self) -> "Display | None":
        """None, with `problem` set, if the results cannot be read."""
        if self._display is None and not self.problem:
            self.problem = missing_packages() or self._load()
        return self._display

    def _load(self) -> str:
        from ...solver.errors import ModelError
        from .scene.display import Display

        try:
            self._display = Display(stored.load(self.view.Object))
        except ModelError as error:
            return str(error)
        self.root.addChild(self._display.scene.root)
        self._add_properties(self._display)
        return ""

    def release(self) -> None:
        """Free the memory. The results are read again when they are next needed."""
        if self._display is not None:
            self._display.swing.stop()
            self.root.removeAllChildren()
            self._display = None

    def _add_properties(self, display: "Display") -> None:
        from ...presentation.picture import FIRST, HIGHEST, first_choice, offered_kinds
        from ...solver.results import FORCES, REACTIONS

        types: dict[str, tuple[str, Any]] = {
            "Show": ("Enumeration", offered_kinds(display.results)),
            "Combination": ("Enumeration", list(dict.fromkeys([GOVERNING, *display.results.overview]))),
            "Mode": ("IntegerConstraint", (1, 1, 1000, 1)),
            "Force": ("Enumeration", list(FORCES)),
            "Reaction": ("Enumeration", list(REACTIONS)),
            "Theory": ("Enumeration", [HIGHEST, FIRST]),
            "Figure": ("String", ""),
            "Plate": ("String", ""),
            "Step": ("Integer", AT_THE_LIMIT),
            "Scale": ("FloatConstraint", (1.0, 0.05, 20.0, 0.1)),
        }
        missing = [name for name in types if name not in self.view.PropertiesList]
        self._choosing = True
        for name in missing:
            self.view.addProperty(f"App::Property{types[name][0]}", name, "Stability", "")
            setattr(self.view, name, types[name][1])
        start = first_choice(display.results)
        self._assign({_PROPERTIES[name]: getattr(start, _PROPERTIES[name]) for name in missing})

    @property
    def choice(self) -> "Choice":
        from ...presentation.picture import Choice

        values = {field: getattr(self.view, name) for name, field in _PROPERTIES.items()}
        values |= {field: None for field, blank in _BLANKS.items() if values[field] == blank}
        # FreeCAD does not save a property's limits.
        values |= {"scale": min(max(values["scale"], 0.05), 20.0), "mode": max(values["mode"], 1)}
        values["step"] = values["step"] and max(values["step"], 0)
        return Choice(**values)

    def choose(self, **changes: Any) -> None:
        """Change fields of the Choice, and show the picture."""
        if self.display is not None:
            self._assign(changes)
            if not self.view.Visibility:
                self.view.Visibility = True
        self.refresh()

    def _assign(self, changes: dict[str, Any]) -> None:
        self._choosing = True
        try:
            for name, field in _PROPERTIES.items():
                if field not in changes:
                    continue
                value = _BLANKS[field] if changes[field] is None else changes[field]
                if (offered := self.view.getEnumerationsOfProperty(name)) and value not in offered:
                    value = offered[0]
                setattr(self.view, name, value)
        finally:
            self._choosing = False

    def onChanged(self, view: Any, name: str) -> None:
        if (name in _PROPERTIES or name == "Visibility") and not self._choosing:
            from .watching import watcher

            watcher().look_at(view.Object.Document)

    def mark(self, outdated: bool) -> None:
        if outdated != self.outdated:
            self.outdated = outdated
            self.view.signalChangeIcon()

    def refresh(self) -> None:
        """Bring the drawing and the labels in the tree into line with the properties."""
        from .watching import watcher

        if (display := self.display) is not None:
            if self.view.Visibility:
                display.show(self.choice, self.outdated)
            else:
                display.swing.stop()
            self._relabel(display)
        watcher().veil(self.view.Object.Document)
        events.results_changed.emit()

    def _relabel(self, display: "Display") -> None:
        from ...presentation.verdict import entry_label

        obj = self.view.Object
        labels = [(obj, tr("Results (outdated)") if self.outdated else tr("Results"))]
        labels += [(entry, entry_label(display.results, self.choice, entry)) for entry in stored.entries(obj)]
        for target, label in labels:
            if target.Label != label:
                with exact_labels():
                    target.Label = label
                target.purgeTouched()

    def getElementPicked(self, picked: coin.SoPickedPoint) -> str:
        member = self._display.scene.member_at(picked) if self._display else None
        return "" if member is None else element_name(member)

    def onDelete(self, view: Any, subnames: tuple[str, ...]) -> bool:
        for entry in stored.entries(view.Object):
            view.Object.Document.removeObject(entry.Name)
        return True

    def canDropObjects(self) -> bool:
        return False

    def canDragObjects(self) -> bool:
        return False
