"""Writing a model and its results to IFC."""

import os
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..solver.errors import ModelError
from ..solver.files import replacing
from ..solver.model import Model, build_model
from ..solver.results import Results
from .author import Author
from .colours import colour, our_colours, restore_styles
from .files import Entity, File, Source, as_file, instances, reading, toolkit
from .ownership import our_roots, remove_with_parts
from .stored_model import store_document, stored_styles
from .write_bodies import file_with_bodies
from .write_frame import FrameWriter
from .write_loads import LoadWriter
from .write_results import describe_results


def write_ifc(
    document: Mapping[str, Any],
    results: Results | None,
    target: str | os.PathLike[str],
    source: Source | None = None,
    colours: bool = False,
) -> None:
    """Write a copy of `source` with the model and results added, or without a source a new file with bodies.

    Data from an earlier call is replaced. `source` itself stays as it is, unless it is the target. Raises ModelError.
    """
    model = build_model(dict(document))
    if results is not None and _substance(results.model) != _substance(model):
        raise ModelError("The results are outdated: the model has changed since they were computed. Run it again.")
    with reading("The source"):
        if source is None:
            file, elements = file_with_bodies(model)
        else:
            file = as_file(source)
            file = toolkit().file.from_string(file.to_string()) if file is source else file
            _remove_earlier_data(file)
            elements = _elements(file, model)
        _add(file, model, results, elements, colours)
    _save(file, Path(target))


def _substance(model: Model) -> dict[str, Any]:
    return {key: value for key, value in model.to_dict().items() if key not in ("title", "notes")}


def _remove_earlier_data(file: File) -> None:
    kept = stored_styles(file)
    remove_with_parts(file, our_roots(file) + our_colours(file))
    restore_styles(file, kept)


def _elements(file: File, model: Model) -> dict[str, Entity]:
    """The element that each member came from. In a file with an analysis view alone, that is a curve member."""
    products = {e.GlobalId: e for kind in ("IfcStructuralCurveMember", "IfcElement") for e in instances(file, kind)}
    found = {name: products[m.ifc_guid] for name, m in model.members.items() if m.ifc_guid in products}
    named = {element.Name: element for element in instances(file, "IfcElement")}
    found |= {name: named[name] for name, m in model.members.items() if name not in found and name in named}
    if not found:
        raise ModelError("None of the model's members comes from the source IFC file: no GlobalId matches.")
    return found


def _add(file: File, model: Model, results: Results | None, elements: dict[str, Entity], colours: bool) -> None:
    author = Author(file, "".join(str(project.GlobalId) for project in instances(file, "IfcProject")), owned=True)
    frame = FrameWriter(author, model, elements)
    loads = LoadWriter(frame)
    combinations, result_groups, kept_styles = [], [], []
    if results is None:
        combinations = [loads.combination(name, factors) for name, factors in model.combinations.items()]
    else:
        for name, result in results.combinations.items():
            combinations.append(loads.combination(name, result.factors))
            result_groups += filter(None, [loads.reactions(combinations[-1], result)])
        outcomes = describe_results(author, results, elements)
        if colours:
            kept_styles = colour(author, {e: outcome for e, outcome in outcomes.items() if e.is_a("IfcElement")})
    analysis_model = frame.analysis_model(combinations or list(loads.cases.values()), result_groups)
    store_document(author, analysis_model, model.to_dict(), kept_styles)


def _save(file: File, target: Path) -> None:
    data = file.to_string().encode()
    try:
        with replacing(target) as scratch:
            if target.suffix.lower() == ".ifczip":
                with zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr(f"{target.stem}.ifc", data)
            else:
                scratch.write_bytes(data)
    except OSError as error:
        raise ModelError(f"'{target}' cannot be written: {error.strerror}.") from error
