"""Making entities in a file's own schema and units."""

import time
import uuid
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .. import __version__
from .files import Entity, File, instances, optional, toolkit
from .ownership import APPLICATION
from .units import Units

PROPERTY_FORMAT = 1
_NAMESPACE = uuid.UUID("6f1c7d0e-52b4-4b6b-9a55-3d0a8c1e7b42")


class Author:
    """With `owned`, what it makes is marked as ours to replace."""

    def __init__(self, file: File, seed: str, owned: bool) -> None:
        self.file, self.units, self.old_schema = file, Units(file), file.schema == "IFC2X3"
        self._seed, self._made = seed, dict[str, int]()
        self._compress = toolkit("guid").compress
        self._history = self._owner_history() if owned else None
        contexts = [c for c in instances(file, "IfcGeometricRepresentationContext") if not optional(c, "ParentContext")]
        spatial = [context for context in contexts if context.CoordinateSpaceDimension == 3]
        self.context = (
            spatial[0]
            if spatial
            else self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes(np.zeros(3)))
        )

    def new(self, ifc_class: str, *values: Any, **named: Any) -> Entity:
        return self.file.create_entity(ifc_class, *values, **named)

    def root(self, ifc_class: str, name: str | None = None, **named: Any) -> Entity:
        """Its GlobalId follows from its class and name, so that writing again gives the same."""
        key = f"{self._seed}/{ifc_class}/{name}"
        self._made[key] = self._made.get(key, 0) + 1
        named.setdefault("GlobalId", self._compress(uuid.uuid5(_NAMESPACE, f"{key}/{self._made[key]}").hex))
        return self.new(ifc_class, OwnerHistory=self._history, Name=name and name[:255], **named)

    def length(self, metres: float) -> float:
        return float(f"{metres / self.units.length:.14g}")

    def point(self, point: Iterable[float]) -> Entity:
        return self.new("IfcCartesianPoint", [self.length(value) for value in point])

    def direction(self, vector: Iterable[float]) -> Entity:
        return self.new("IfcDirection", [round(float(value), 12) + 0.0 for value in vector])

    def axes(self, origin: Iterable[float], z: Any = (0, 0, 1), x: Any = (1, 0, 0)) -> Entity:
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def shape(self, ifc_class: str, identifier: str, kind: str, item: Entity) -> Entity:
        representation = self.new(ifc_class, self.context, identifier, kind, [item])
        return self.new("IfcProductDefinitionShape", Representations=[representation])

    def properties(self, values: Mapping[str, tuple[str, Any]]) -> list[Entity]:
        """From names to a type and a value. A value of None is left out."""
        return [
            self.new("IfcPropertySingleValue", Name=name, NominalValue=self.new(ifc_type, value))
            for name, (ifc_type, value) in values.items()
            if value is not None
        ]

    def describe(self, item: Entity, name: str, values: Mapping[str, tuple[str, Any]]) -> None:
        properties = self.properties({"Format": ("IfcInteger", PROPERTY_FORMAT), **values})
        definition = self.root("IfcPropertySet", name, HasProperties=properties)
        self.root("IfcRelDefinesByProperties", RelatedObjects=[item], RelatingPropertyDefinition=definition)

    def group(self, group: Entity, items: list[Entity]) -> None:
        if items:
            self.root("IfcRelAssignsToGroup", RelatedObjects=items, RelatingGroup=group)

    def _owner_history(self) -> Entity:
        organisation = self.new("IfcOrganization", Name="Stability")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", FamilyName="Unknown"), organisation)
        application = self.new("IfcApplication", organisation, __version__, "Stability workbench", APPLICATION)
        return self.new("IfcOwnerHistory", user, application, None, "NOCHANGE", CreationDate=int(time.time()))
