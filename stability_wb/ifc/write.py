"""Writing a model and its results to IFC."""

import os
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..solver.errors import ModelError
from ..solver.files import replacing
from ..solver.model import Model, build_model
from ..solver.results import Results
from .author import Author
from .colours import colour, covered_items, our_colours, restore_styles
from .files import Entity, File, Source, instances, parse, read_bytes, reading
from .identity import identifiers
from .ownership import our_roots, remove_with_parts
from .physical import physical_entities
from .splice import spliced
from .stored_model import store_document, stored_styles
from .twins import Twins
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
    if not model.members:
        raise ModelError("The model has no members, and plates alone cannot be written to IFC.")
    if results is not None and _substance(results.model) != _substance(model):
        raise ModelError("The results are outdated: the model has changed since they were computed. Run it again.")
    with reading("The source"):
        if source is None:
            file, made = file_with_bodies(model)
            _add(file, model, results, {name: [element] for name, element in made.items()}, colours)
            data = file.to_string().encode()
        else:
            data = _added_to(source, model, results, colours)
    _save(data, Path(target))


def _added_to(source: Source, model: Model, results: Results | None, colours: bool) -> bytes:
    if isinstance(source, str | os.PathLike):
        data, name = read_bytes(source), Path(source).name
    else:
        data, name = source.to_string().encode(), "The source"
    file = parse(data, name)
    last_id = max(entity.id() for entity in file)
    touched = _remove_earlier_data(file)
    touched |= _add(file, model, results, _elements(file, model), colours)
    return spliced(data, file, last_id, touched)


def _substance(model: Model) -> dict[str, Any]:
    return {key: value for key, value in model.to_dict().items() if key not in ("title", "notes")}


def _remove_earlier_data(file: File) -> set[int]:
    """Returns the ids of all that is removed or changed."""
    kept = stored_styles(file)
    colours = our_colours(file)
    covered = covered_items(colours)
    return remove_with_parts(file, our_roots(file) + colours) | restore_styles(file, kept, covered)


def _elements(file: File, model: Model) -> dict[str, list[Entity]]:
    """What each member came from: an element, or a curve member and the element that this one runs through."""
    physical, twins = physical_entities(file), Twins(file)
    products = {member.GlobalId: member for member in instances(file, "IfcStructuralCurveMember")}
    products |= dict(zip(identifiers(physical), physical))
    named = {element.Name: element for element in physical}
    found = {}
    for name, member in model.members.items():
        if origin := products.get(member.ifc_guid) or named.get(name):
            found[name] = [origin]
            ends = np.array([member.start_point, member.end_point])
            if not origin.is_a("IfcElement") and (twin := twins.find(*ends)):
                found[name].append(products[twin.guid])
    if not found:
        raise ModelError("None of the model's members comes from the source IFC file: no GlobalId matches.")
    return found


def _add(
    file: File, model: Model, results: Results | None, elements: dict[str, list[Entity]], colours: bool
) -> set[int]:
    """Returns the ids of the styles that gave way to our colours."""
    author = Author(file, "".join(str(project.GlobalId) for project in instances(file, "IfcProject")), owned=True)
    frame = FrameWriter(author, model, elements)
    loads = LoadWriter(frame)
    result_groups: list[Entity] = []
    combinations, kept_styles = [], []
    if results is None:
        combinations = [loads.combination(name, factors) for name, factors in model.combinations.items()]
    else:
        for name, result in results.combinations.items():
            combinations.append(loads.combination(name, result.factors))
            result_groups += filter(None, [combinations[-1] and loads.reactions(combinations[-1], result)])
        outcomes = describe_results(author, results, elements)
        if colours:
            kept_styles = colour(author, {e: outcome for e, outcome in outcomes.items() if e.is_a("IfcElement")})
    load_groups = list(filter(None, combinations)) or list(loads.cases.values())
    analysis_model = frame.analysis_model(load_groups, result_groups)
    store_document(author, analysis_model, model.to_dict(), kept_styles)
    return {styled for styled, _ in kept_styles}


def _save(data: bytes, target: Path) -> None:
    try:
        with replacing(target) as scratch:
            if target.suffix.lower() == ".ifczip":
                with zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr(f"{target.stem}.ifc", data)
            else:
                scratch.write_bytes(data)
    except OSError as error:
        raise ModelError(f"'{target}' cannot be written: {error.strerror}.", kind="file") from error
