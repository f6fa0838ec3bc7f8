"""The document objects of the workbench: one proxy, and the properties that the table of kinds gives it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import FreeCAD

from ..language import in_english, tr
from .fields import Drawing, Field, MaterialName, Reference, Rows, SectionName, Table
from .kinds import KINDS, Kind
from .targets import Target, set_targets
from .units import Unit

FORMAT = 1
_HIDDEN = 4  # FreeCAD's Prop_Hidden


class Stateless:
    """A proxy whose data is all in properties. FreeCAD 0.20 and 1.0 ask for its state by different names."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


class Input(Stateless):
    """The proxy of every input. Documents record this module and class by name."""

    def __init__(self, obj: Any) -> None:
        obj.Proxy = self

    def onDocumentRestored(self, obj: Any) -> None:
        if kind_of(obj):
            if obj.StabilityFormat <= FORMAT:
                _add_properties(obj)
            _attach_view(obj)

    def execute(self, obj: Any) -> None:
        if kind_of(obj) == "hall" and hasattr(obj, "Generated"):
            from .hall import check_hall

            check_hall(obj)

    def onBeforeChange(self, obj: Any, name: str) -> None:
        if name == "Label":
            self._former_label = obj.Label

    def onChanged(self, obj: Any, name: str) -> None:
        if name == "Label" and kind_of(obj) in ("section", "material") and not obj.Document.Transacting:
            _follow_rename(obj, getattr(self, "_former_label", ""))


class _HallBuilder:
    """Halls are built ahead of a recompute. FreeCAD 0.20 remembers the names of objects that are removed during one,
    and at every later recompute removes whatever bears them."""

    def slotBeforeRecomputeDocument(self, doc: Any) -> None:
        for obj in doc.findObjects("App::DocumentObjectGroup"):
            if kind_of(obj) == "hall" and hasattr(obj, "Generated"):
                # The recompute marks a hall whose parameters are at fault.
                with suppress(ValueError, ImportError):
                    from .hall import update_hall

                    update_hall(obj)


FreeCAD.addDocumentObserver(_HallBuilder())


def kind_of(obj: Any) -> str | None:
    # A link shows the properties of what it links to.
    kind = getattr(obj, "StabilityType", None)
    return kind if kind in KINDS and obj.TypeId != "App::Link" else None


def require_known_format(obj: Any) -> None:
    """Raises ModelError."""
    if getattr(obj, "StabilityFormat", FORMAT) > FORMAT:
        from ..solver.errors import ModelError

        raise ModelError(in_english("'{name}' was saved by a later release. Update Stability.", name=obj.Label))


def create(kind: str, parent: Any, label: str | None = None, targets: Iterable[Target] = (), **values: Any) -> Any:
    """Add an input to a group, or to a document. Values are in kN and m."""
    table = KINDS[kind]
    doc = getattr(parent, "Document", parent)
    freecad_type = "App::DocumentObjectGroupPython" if table.is_group else "App::FeaturePython"
    obj = doc.addObject(freecad_type, kind.title().replace("_", ""))
    Input(obj)
    add_hidden(obj, "App::PropertyString", "StabilityType", kind)
    add_hidden(obj, "App::PropertyInteger", "StabilityFormat", FORMAT)
    _add_properties(obj)
    obj.Label = label or tr(table.label)
    assign(obj, **values)
    if table.acts_on:
        set_targets(obj, targets)
    _attach_view(obj)
    if parent is not doc:
        parent.addObject(obj)
        parent.purgeTouched()
    obj.purgeTouched()
    return obj


def values_of(obj: Any) -> dict[str, Any]:
    return {field.name: field.get(obj) for field in KINDS[obj.StabilityType].fields}


def assign(obj: Any, **values: Any) -> None:
    kind = KINDS[obj.StabilityType]
    for name, value in values.items():
        kind.field_named(name).set(obj, value)


def assign_changed(obj: Any, values: Mapping[str, Any]) -> None:
    """Setting a property to the value that it has would still count as an edit."""
    stored = values_of(obj)
    assign(obj, **{name: value for name, value in values.items() if value != stored[name]})


def add_hidden(obj: Any, property_type: str, name: str, value: Any) -> None:
    if name not in obj.PropertiesList:
        obj.addProperty(property_type, name, "Stability", "", _HIDDEN)
    setattr(obj, name, value)


def repair(doc: Any) -> None:
    """Give back the proxies that a save without this add-on has erased."""
    for obj in doc.Objects:
        if kind_of(obj) and not isinstance(obj.Proxy, Input):
            Input(obj).onDocumentRestored(obj)


@contextmanager
def transaction(doc: Any, name: str) -> Iterator[None]:
    """One step of undo. After an error the document is as it was."""
    doc.openTransaction(name)
    try:
        yield
    except BaseException:
        doc.abortTransaction()
        raise
    doc.commitTransaction()


@contextmanager
def exact_labels() -> Iterator[None]:
    """Keep FreeCAD from numbering a label that another object has, as a load case and a combination may."""
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document")
    before = preferences.GetBool("DuplicateLabels", False)
    preferences.SetBool("DuplicateLabels", True)
    try:
        yield
    finally:
        preferences.SetBool("DuplicateLabels", before)


def _follow_rename(obj: Any, former: str) -> None:
    """Inputs name own sections and materials by their labels."""
    sort = SectionName if obj.StabilityType == "section" else MaterialName
    if obj.Document.Restoring or obj.getParentGroup() is None:
        return
    for other in (other for other in obj.Document.Objects if kind_of(other) not in (None, obj.StabilityType)):
        for field in KINDS[other.StabilityType].fields:
            if isinstance(field, sort) and field.get(other) == former:
                field.set(other, obj.Label)


def _add_properties(obj: Any) -> None:
    """Serves a new object, and one from an earlier release."""
    kind = KINDS[obj.StabilityType]
    present = set(obj.PropertiesList)
    if kind.acts_on and "Targets" not in present:
        add_hidden(obj, "App::PropertyStringList", "Targets", [])
    for field in kind.fields:
        _add_field(obj, kind, field, present)


def _add_field(obj: Any, kind: Kind, field: Field, present: set[str]) -> None:
    flags = _HIDDEN if isinstance(field, Drawing | Reference | Rows | Table) else 0
    for name, property_type, detail in field.properties():
        if name not in present:
            obj.addProperty(property_type, name, tr(field.page or kind.label), tr(field.tip or field.label), flags)
        if isinstance(detail, Unit) and property_type == "App::PropertyQuantity":
            setattr(obj, name, detail.one.Unit)  # which FreeCAD does not save
        elif isinstance(detail, list) and (
            name not in present or set(detail) - set(obj.getEnumerationsOfProperty(name))
        ):
            chosen = getattr(obj, name) if name in present else detail[0]
            setattr(obj, name, detail)
            setattr(obj, name, chosen)
    if next(field.properties())[0] not in present:
        field.set(obj, field.default)


def _attach_view(obj: Any) -> None:
    if FreeCAD.GuiUp:
        from ..gui.view_provider import InputView

        if not isinstance(obj.ViewObject.Proxy, InputView):
            InputView(obj.ViewObject)
            obj.Visibility = obj.ViewObject.Visibility = True  # FreeCAD hides what was saved without its window
