"""The physical elements of a file, as bars."""

from dataclasses import replace

from ..idealise import Body
from ..idealise.bridging import bridges
from ..solver.errors import ModelError
from .bodies import Bodies, TooSmall
from .elements import Element
from .files import MALFORMED, Entity, File, Source, as_file, instances, reading
from .grades import Grade, Grades, assumed_steel, chosen_grade
from .labels import LabelReader, Labels
from .naming import choose_section, unique_names
from .options import Options
from .profiles import named_sections
from .sorting import DOUBTFUL, is_cladding, is_member_class, reason_to_leave_out, role
from .units import Units

SMALLEST = 0.1  # m
_NO_MATTER = ("IfcFeatureElement", "IfcVirtualElement", "IfcElementAssembly")
_ROLLED = ("I", "U", "T", "L", "RHS", "box", "CHS")


def read_elements(source: Source, options: Options | None = None) -> list[Element]:
    """Every element of a path or an open file, whether it is taken as a member or left out."""
    file = as_file(source)
    with reading("The project's set-up"):
        entities = [e for e in instances(file, "IfcElement") if not any(e.is_a(other) for other in _NO_MATTER)]
        reader = _Reader(file, options or Options(), only_proxies=not any(map(is_member_class, entities)))
    elements = [reader.element(entity, name) for entity, name in zip(entities, unique_names(entities))]
    return _with_bridging_pieces(elements, (options or Options()).tolerance)


def _with_bridging_pieces(elements: list[Element], tolerance: float) -> list[Element]:
    doubtful = [index for index, e in enumerate(elements) if e.left_out == DOUBTFUL and len(e.bars) == 1]
    members = [bar for element in elements if not element.left_out for bar in element.bars]
    verdicts = bridges([elements[index].bars[0] for index in doubtful], members, tolerance)
    kept = {index for index, verdict in zip(doubtful, verdicts) if verdict}
    return [replace(element, left_out=None) if index in kept else element for index, element in enumerate(elements)]


class _Reader:
    def __init__(self, file: File, options: Options, only_proxies: bool) -> None:
        units = Units(file)
        self._options, self._only_proxies = options, only_proxies
        self._bodies, self._labels, self._grades = Bodies(file, units.length), LabelReader(), Grades(file, units)

    def element(self, entity: Entity, name: str) -> Element:
        element = Element(str(entity.GlobalId or f"#{entity.id()}"), name, entity.is_a())
        try:
            element = self._read(entity, element)
        except TooSmall:
            return replace(element, left_out="connection part")
        except ModelError:
            raise
        except MALFORMED:
            return replace(element, left_out="Warning: its data is damaged or its geometry cannot be built")
        return replace(element, left_out="by your choice") if element.guid in self._options.exclude else element

    def _read(self, entity: Entity, element: Element) -> Element:
        wanted, member = element.guid in self._options.include, is_member_class(entity)
        not_a_member = replace(element, left_out=f"an {element.ifc_class}")
        if not (wanted or member or entity.is_a("IfcBuildingElementProxy")):
            return not_a_member
        labels = self._labels.of(entity)
        grade = self._grade(element.guid, labels)
        hinted = member or self._only_proxies or grade.kind == "steel" or named_sections(labels.names)
        if not wanted and not hinted:
            return not_a_member
        if not wanted and is_cladding(entity, labels):
            return replace(element, left_out="cladding or railing")
        body, profile_name = self._bodies.of(entity, labels.profile, 0.0 if wanted else SMALLEST)
        if not (wanted or member or body and body.section.shape and body.section.shape.kind in _ROLLED):
            return not_a_member
        if body is None:
            return replace(element, left_out="Warning: it has no body in the shape of a bar")
        reason = None if wanted else reason_to_leave_out(body, labels, grade)
        if not reason and grade.kind not in ("", "steel") and body.in_catalogue and not wanted and not grade.known:
            grade = assumed_steel(grade.label)
        return self._with_bars(replace(element, left_out=reason), entity, body, labels, profile_name, grade)

    def _grade(self, guid: str, labels: Labels) -> Grade:
        grade = self._grades.of(labels.material, labels.grade_texts, labels.names)
        chosen = self._options.grades.get(guid) or self._options.grades.get(grade.label)
        return chosen_grade(chosen, grade.label) if chosen else grade

    def _with_bars(
        self, element: Element, entity: Entity, body: Body, labels: Labels, profile_name: str, grade: Grade
    ) -> Element:
        stated = [text for text in (profile_name.strip(), *labels.section_texts) if text]
        texts = (stated, labels.names) if body.section_end is None else ([], [])
        choice = choose_section(body.section, body.in_catalogue, *texts, element.guid, self._options.sections)
        assert choice is not None
        bars = body.bars(
            element.name,
            material=grade.name,
            material_entry=grade.entry,
            guid=element.guid,
            role=role(entity, labels),
            **({} if choice.section is body.section else {"section": choice.section}),
        )
        curved = "curved, and taken as a polygon of straight members" if len(bars) > 1 else ""
        return replace(
            element,
            bars=tuple(bars),
            section_label=choice.label,
            section_known=choice.known,
            grade_label=grade.label,
            grade_known=grade.known,
            remarks=tuple(filter(None, (choice.remark, grade.remark, body.remark, curved))),
        )
