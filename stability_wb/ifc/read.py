"""From an IFC file to an analysis model."""

from collections import Counter
from dataclasses import replace

from ..idealise import Idealised, LeftOut, add_defaults, idealise
from ..solver.errors import ModelError, listed
from .analysis_view import NoUsableView, holds_our_view, read_analysis_view
from .bearings import find_bearings
from .elements import element_notes
from .files import File, Source, as_file, instances, reading
from .options import VIEWS, Options, Table
from .physical import read_elements
from .units import Units


def has_analysis_view(file: File) -> bool:
    return bool(instances(file, "IfcStructuralCurveMember"))


def read_ifc(source: Source, options: Options | None = None) -> Idealised:
    """Read a path or an open file. The document's notes list all that was assumed or left out. Raises ModelError."""
    options = options or Options()
    sections, grades = Table(options.sections), Table(options.grades)
    options = replace(options, sections=sections, grades=grades)
    if options.view not in VIEWS:
        raise ModelError(f"The view '{options.view}' is unknown. Choose one of: {', '.join(VIEWS)}.")
    warnings: list[str] = []
    file = as_file(source, warnings)
    if options.view == "analysis" and not has_analysis_view(file):
        raise ModelError("The IFC file has no structural analysis view: it holds no IfcStructuralCurveMember.")
    analytical = options.view != "physical" and has_analysis_view(file)
    if analytical:
        try:
            with reading("The structural analysis view"):
                result = read_analysis_view(file, options)
        except NoUsableView as error:
            if options.view == "analysis" or not instances(file, "IfcElement"):
                raise
            warnings.append(f"Warning: {error} The physical elements are read instead.")
            analytical = False
    if not analytical:
        result = _read_physical(file, options)
    with reading("The model"):
        chosen = {guid.partition("#")[0] for guid in (*options.include, *options.exclude)}
        strangers = sorted(chosen - {product.GlobalId for product in instances(file, "IfcProduct")}) if chosen else []
        if unused := [*sections.unused, *grades.unused, *strangers]:
            warnings.append(f"Warning: nothing in the file is called {listed(unused)}, so that choice has no effect.")
        if not Units(file).length_is_stated:
            warnings.append("Warning: the file states no unit of length, so metres are assumed.")
        result.document["notes"][:0] = [warning for warning in warnings if warning not in result.document["notes"]]
        if options.defaults and not (analytical and holds_our_view(file)):
            add_defaults(result.document, () if analytical else find_bearings(file, result))
            if free := [end.node for end in result.loose_ends if end.node not in result.document["supports"]]:
                result.document["notes"].append(f"Member ends that are joined to nothing: {listed(free)}.")
    return result


def _read_physical(file: File, options: Options) -> Idealised:
    elements = read_elements(file, options)
    bars = [bar for element in elements if not element.left_out for bar in element.bars]
    result = idealise(bars, options.tolerance, options.reach, options.propose_hinges)
    result.left_out[:0] = [LeftOut(e.name, e.guid, e.left_out) for e in elements if e.left_out]
    if not result.document["members"]:
        reasons = Counter(item.reason for item in result.left_out).most_common(5)
        cause = "Left out: " + "; ".join(f"{count} ({reason})" for reason, count in reasons)
        raise ModelError(f"The IFC file has no steel members. {cause if reasons else 'It holds no elements'}.")
    result.document["notes"][:0] = element_notes(elements)
    if title := next((project.Name for project in instances(file, "IfcProject")), None):
        result.document["title"] = str(title)
    return result
