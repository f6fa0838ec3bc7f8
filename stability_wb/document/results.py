"""Results in a document. An object holds the result file of one run and never changes; a new run replaces it."""

import math
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import FreeCAD

from ..language import tr
from ..presentation import kinds
from .analysis import analysis_of
from .objects import Stateless, add_hidden, exact_labels, transaction

if TYPE_CHECKING:
    from ..solver.results import Results

FORMAT = 1
RESULTS, ENTRY = "results", "result_entry"
MOST_ENTRIES = 20  # in the tree, of modes and of panels each
_READ_ONLY = 1  # FreeCAD's editor mode


class Stored(Stateless):
    """The proxy of a result and of its entries in the tree. Documents record this module and class by name."""

    loaded: "Results | None" = None

    def __init__(self, obj: Any) -> None:
        obj.Proxy = self

    def onDocumentRestored(self, obj: Any) -> None:
        obj.setEditorMode("Label", _READ_ONLY)
        if FreeCAD.GuiUp:
            from ..gui.results.view_provider import attach_view

            attach_view(obj)


def role_of(obj: Any) -> str | None:
    role = getattr(obj, "StabilityType", None)
    return role if role in (RESULTS, ENTRY) and obj.TypeId != "App::Link" else None


def all_results(doc: Any) -> list[Any]:
    return [obj for obj in doc.findObjects("App::DocumentObjectGroup") if role_of(obj) == RESULTS]


def results_object(analysis: Any) -> Any:
    """The object that holds the results of an analysis, or None."""
    found = [obj for obj in all_results(analysis.Document) if analysis_of(obj) == analysis] if analysis else []
    return found[-1] if found else None


def entries(obj: Any) -> list[Any]:
    return [child for child in obj.Group if role_of(child) == ENTRY]


def repair_results(doc: Any) -> None:
    """Give back the proxies that a save without this add-on has erased."""
    for holder in all_results(doc):
        for obj in (holder, *entries(holder)):
            if not isinstance(obj.Proxy, Stored):
                Stored(obj).onDocumentRestored(obj)


def file_of(obj: Any) -> Path:
    """Save As renames the document's folder, and does not tell an object that waits for undo."""
    return Path(obj.Document.TransientDir, Path(obj.File).name)


def load(obj: Any) -> "Results":
    """Raises ModelError if the stored file is damaged or from a later release."""
    from ..solver.errors import ModelError
    from ..solver.results import load_results

    if obj.StabilityFormat > FORMAT:
        raise ModelError(tr("These results were stored by a later release. Update Stability, or run again."))
    if obj.Proxy.loaded is None:
        obj.Proxy.loaded = load_results(file_of(obj))
    return obj.Proxy.loaded


def is_outdated(obj: Any) -> bool:
    """Whether the analysis now differs from the model that was run."""
    from ..solver.errors import ModelError
    from .reader import read_analysis

    analysis = analysis_of(obj)
    try:
        return analysis is None or not same_model(read_analysis(analysis).document, load(obj).model.to_dict())
    except ModelError:
        return True


def same_model(a: Mapping[str, Any], b: Mapping[str, Any]) -> bool:
    """Apart from round-off, and from the words that depend on the interface's language."""
    return all(_same(a.get(key), b.get(key)) for key in {*a, *b} - {"notes", "title"})


def _same(a: Any, b: Any) -> bool:
    if a == b:
        return True
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(value, b[key]) for key, value in a.items())
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    return isinstance(a, int | float) and isinstance(b, int | float) and math.isclose(a, b, abs_tol=1e-13)


def store(analysis: Any, path: Path, sources: Mapping[str, str]) -> Any:
    """Replace the results of `analysis` in one step of undo. `sources` names each member's document object.

    The file is taken over. After an error the document is as it was.
    """
    from ..solver.results import load_results

    results = load_results(path)
    doc, earlier = analysis.Document, results_object(analysis)
    # FreeCAD renames a file in the document's folder. Any other it copies, and does not notice a full disk.
    path = Path(shutil.move(path, Path(doc.TransientDir, f"{uuid.uuid4().hex}.npz")))
    with transaction(doc, tr("Run analysis")), exact_labels():
        obj = _add(doc, "App::DocumentObjectGroupPython", "Results", RESULTS)
        obj.Label = tr("Results")
        add_hidden(obj, "App::PropertyFileIncluded", "File", (str(path), f"{obj.Name}.npz"))
        add_hidden(obj, "App::PropertyStringList", "Sources", [sources.get(name, "") for name in results.model.members])
        obj.Proxy.loaded = results
        for shows, mode, plate in _wanted_entries(results):
            entry = _add(doc, "App::FeaturePython", shows, ENTRY)
            add_hidden(entry, "App::PropertyString", "Show", shows)
            add_hidden(entry, "App::PropertyInteger", "Mode", mode)
            add_hidden(entry, "App::PropertyString", "Plate", plate)
            obj.addObject(entry)
        analysis.addObject(obj)
        for made in (*entries(obj), obj):
            made.Proxy.onDocumentRestored(made)
            made.purgeTouched()
        for old in (*entries(earlier), earlier) if earlier else ():
            doc.removeObject(old.Name)
    if earlier:
        earlier.Proxy.loaded = None  # it waits for undo, but need not fill the memory
    analysis.purgeTouched()
    return obj


def _wanted_entries(results: "Results") -> list[tuple[str, int, str]]:
    settings = results.model.analysis
    modes = max((len(overview.alpha_cr) for overview in results.overview.values()), default=0)
    wanted = {kinds.UTILISATION: settings.has_checks, kinds.PATH: settings.method in kinds.PATH_METHODS}
    return [
        *((shows, 1, "") for shows in wanted if wanted[shows] and results.overview),
        *((kinds.MODE, mode, "") for mode in range(1, min(modes, MOST_ENTRIES) + 1)),
        *((kinds.PLATE, 1, name) for name in list(results.plates)[:MOST_ENTRIES]),
    ]


def _add(doc: Any, freecad_type: str, name: str, role: str) -> Any:
    obj = doc.addObject(freecad_type, name)
    Stored(obj)
    add_hidden(obj, "App::PropertyString", "StabilityType", role)
    add_hidden(obj, "App::PropertyInteger", "StabilityFormat", FORMAT)
    return obj
