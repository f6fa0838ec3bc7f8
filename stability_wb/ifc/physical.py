"""The physical elements of a file, as bars."""

from dataclasses import replace

from ..idealise import Bar, Body
from ..idealise.bridging import bridges
from ..solver.errors import ModelError
from .bodies import Bodies, TooSmall
from .elements import Element
from .files import MALFORMED, Entity, File, Source, as_file, instances, reading
from .grades import Grade, Grades, assumed_steel
from .identity import identifiers, unique_names
from .labels import LabelReader
from .naming import as_named, choose_section, named_sections
from .options import Options
from .solids import parts_of, representations
from .sorting import DOUBTFUL, MASSIVE, is_cladding, is_member_class, reason_to_leave_out, role
from .units import Units
from .welded import welded_members

SMALLEST = 0.1  # m
_ROLLED = ("I", "U", "T", "L", "RHS", "box", "CHS")


def read_elements(source: Source, options: Options | None = None) -> list[Element]:
    """Every element of a path or an open file, whether it is taken as a member or left out."""
    file, options = as_file(source), options or Options()
    with reading("The project's set-up"):
        entities = physical_entities(file)
        reader = _Reader(file, options, only_proxies=not any(map(is_member_class, entities)))
        rows = list(zip(entities, identifiers(entities), unique_names(entities)))
    elements = _with_bridging_pieces([reader.element(*row) for row in rows], options.tolerance)
    if all(element.left_out for element in elements):  # then the file's word that they are steel decides
        return [replace(e, left_out=None) if e.left_out == MASSIVE and e.guid in reader.steel else e for e in elements]
    return elements


def physical_entities(file: File) -> list[Entity]:
    return [entity for entity in instances(file, "IfcElement") if _is_matter(entity)]


def _is_matter(entity: Entity) -> bool:
    """Not an opening, nor a whole whose parts are members or plates in their own right."""
    if entity.is_a("IfcElementAssembly"):
        return entity.Representation is not None and not entity.IsDecomposedBy
    if entity.IsDecomposedBy and is_member_class(entity) and any(map(is_member_class, parts_of(entity))):
        return any(shape.RepresentationIdentifier == "Body" for shape in representations(entity))
    return not entity.is_a("IfcFeatureElement") and not entity.is_a("IfcVirtualElement")


def _with_bridging_pieces(elements: list[Element], tolerance: float) -> list[Element]:
    doubtful = [index for index, e in enumerate(elements) if e.left_out == DOUBTFUL and len(e.bars) == 1]
    members = [bar for element in elements if not element.left_out for bar in element.bars]
    verdicts = bridges([elements[index].bars[0] for index in doubtful], members, tolerance)
    kept = {index for index, verdict in zip(doubtful, verdicts) if verdict}
    return [replace(element, left_out=None) if index in kept else element for index, element in enumerate(elements)]


class _Reader:
    def __init__(self, file: File, options: Options, only_proxies: bool) -> None:
        units = Units(file)
        self.steel: set[str] = set()  # the elements whose material says so
        self._options, self._only_proxies = options, only_proxies
        self._bodies, self._labels = Bodies(file, units), LabelReader()
        self._grades = Grades(file, units, options.grades)
        self._welded: dict[int, Body | None] = {}  # by step id: the whole body for a web, None for its flanges
        for (web, *flanges), body in welded_members(file, self._bodies.solids):
            self._welded |= {flange.id(): None for flange in flanges}
            self._welded[web.id()] = replace(body, remark=body.remark or "its plates are taken as one welded section")

    def element(self, entity: Entity, guid: str, name: str) -> Element:
        element = Element(guid, name, entity.is_a())
        try:
            element = self._read(entity, element)
        except TooSmall:
            return replace(element, left_out="connection part")
        except ModelError:
            raise
        except MALFORMED:
            return replace(element, left_out="Warning: its data is damaged or its geometry cannot be built")
        return replace(element, left_out="by your choice") if guid in self._options.exclude else element

    def _read(self, entity: Entity, element: Element) -> Element:
        wanted, welded = element.guid in self._options.include, self._welded.get(entity.id())
        if welded is None and entity.id() in self._welded and not wanted:
            return replace(element, left_out="a plate that counts in a welded section")
        certain = wanted or welded is not None or is_member_class(entity)
        if not certain and not (entity.is_a("IfcBuildingElementProxy") or entity.is_a("IfcElementAssembly")):
            return _not_a_member(element)
        labels = self._labels.of(entity)
        grade = self._grades.of(element.guid, labels)
        if grade.kind == "steel":
            self.steel.add(element.guid)
        if not (certain or self._only_proxies or grade.kind == "steel" or named_sections(labels.names)):
            return _not_a_member(element)
        if not wanted and is_cladding(entity, labels):
            return replace(element, left_out="cladding or railing")
        if welded is None:
            bodies, profile_name = self._bodies.of(entity, labels.profile, 0.0 if wanted else SMALLEST)
        else:
            bodies, profile_name, labels = [welded], "", replace(labels, section_texts=[], names=[])
        shape = bodies[0].section.shape if bodies else None
        if not (certain or shape and shape.kind in _ROLLED):
            return _not_a_member(element)
        if not bodies:
            return replace(element, left_out="Warning: it has no body in the shape of a bar")
        reason = None if wanted else reason_to_leave_out(bodies[0], labels, grade)
        if not (reason or wanted or grade.known) and grade.kind not in ("", "steel") and bodies[0].in_catalogue:
            grade = assumed_steel(grade.label)
        stated = [text for text in (profile_name.strip(), *labels.section_texts) if text]
        element = replace(element, left_out=reason, grade_label=grade.label, grade_known=grade.known)
        return self._with_bars(element, bodies, (stated, labels.names), grade, role(entity, labels))

    def _with_bars(
        self, element: Element, bodies: list[Body], texts: tuple[list[str], list[str]], grade: Grade, role: str
    ) -> Element:
        bars: list[Bar] = []
        choices, remarks = [], [grade.remark, "its solids are taken as separate members" if len(bodies) > 1 else ""]
        for number, body in enumerate(bodies, 1):
            stated, names = texts if body.section_end is None and len(bodies) == 1 else ([], [])
            body = as_named(body, [*stated, *names])
            choice = choose_section(
                body.section, body.in_catalogue, stated, names, element.guid, self._options.sections
            )
            assert choice is not None
            bars += body.bars(
                element.name if len(bodies) == 1 else f"{element.name}/{number}",
                material=grade.name,
                material_entry=grade.entry,
                guid=element.guid,
                role=role,
                **({} if choice.section is body.section else {"section": choice.section}),
            )
            curved = "curved, and taken as a polygon of straight members" if len(body.points) > 2 else ""
            choices.append(choice)
            remarks += [choice.remark, body.remark, curved]
        return replace(
            element,
            bars=tuple(bars),
            section_label=choices[0].label,
            section_known=choices[0].known,
            remarks=tuple(dict.fromkeys(filter(None, remarks))),
        )


def _not_a_member(element: Element) -> Element:
    return replace(element, left_out=f"an {element.ifc_class}")
