"""A file's units, as factors that turn its numbers into kN, m, kg and rad."""

import math

from .files import Entity, File, instances, optional, toolkit

_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


def in_si(unit: Entity) -> float:
    """One `unit` in N, m, kg and rad."""
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(in_si(element.Unit) ** element.Exponent for element in unit.Elements)
    if unit.is_a("IfcConversionBasedUnit"):
        return unit.ConversionFactor.ValueComponent.wrappedValue * in_si(unit.ConversionFactor.UnitComponent)
    if not unit.is_a("IfcSIUnit"):
        return 1.0
    # ETABS and SAP2000 call a square millimetre a micro square metre.
    power = 1 if unit.Prefix in ("MICRO", "NANO") else _POWERS.get(unit.Name, 1)
    prefix = toolkit("util.unit").get_prefix_multiplier(unit.Prefix) ** power
    return prefix * (1e-3 if unit.Name == "GRAM" else 1.0)


def _unit_type(unit: Entity) -> str:
    """AxisVM files its unit of moment as that of the moment of inertia."""
    with_force = any(element.Unit.UnitType == "FORCEUNIT" for element in optional(unit, "Elements") or ())
    return "TORQUEUNIT" if with_force and unit.UnitType == "MOMENTOFINERTIAUNIT" else unit.UnitType


class Units:
    """A derived unit that the file does not state follows from its units of force and length."""

    def __init__(self, file: File) -> None:
        projects = instances(file, "IfcProject")
        assignment = projects[0].UnitsInContext if projects else None
        units = assignment.Units if assignment else ()
        self._stated = {_unit_type(unit): in_si(unit) for unit in units if not unit.is_a("IfcMonetaryUnit")}
        self.length_is_stated = "LENGTHUNIT" in self._stated
        self.force_is_stated = "FORCEUNIT" in self._stated
        self.length = self._stated.get("LENGTHUNIT", 1.0)
        self.force = self._kilo("FORCEUNIT", 1e-3)
        self.moment = self._kilo("TORQUEUNIT", self.force * self.length)
        self.line_force = self._kilo("LINEARFORCEUNIT", self.force / self.length)
        self.line_moment = self._kilo("LINEARMOMENTUNIT", self.force)
        self.spring = self._kilo("LINEARSTIFFNESSUNIT", self.force / self.length)
        self.rotational_spring = self._kilo("ROTATIONALSTIFFNESSUNIT", self.moment)
        self.stress = self._kilo("PRESSUREUNIT", self.force / self.length**2)
        self.modulus = self._kilo("MODULUSOFELASTICITYUNIT", self.stress)
        self.shear_modulus = self._kilo("SHEARMODULUSUNIT", self.modulus)
        self.bedding = self._kilo("MODULUSOFLINEARSUBGRADEREACTIONUNIT", self.force / self.length**2)
        self.twist_bedding = self._kilo("MODULUSOFROTATIONALSUBGRADEREACTIONUNIT", self.force)
        self.density = self._stated.get("MASSDENSITYUNIT", 1.0)
        self.area = self._stated.get("AREAUNIT", self.length**2)
        self.inertia = self._stated.get("MOMENTOFINERTIAUNIT", self.length**4)
        self.warping = self._stated.get("WARPINGCONSTANTUNIT", self.inertia**1.5)
        self.angle = self._stated.get("PLANEANGLEUNIT", 1.0)

    def _kilo(self, unit_type: str, otherwise: float) -> float:
        return 1e-3 * self._stated[unit_type] if unit_type in self._stated else otherwise
