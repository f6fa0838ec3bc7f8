"""The units in which inputs are kept and shown."""

from dataclasses import dataclass
from functools import cached_property

import FreeCAD


@dataclass(frozen=True)
class Unit:
    dimension: str  # its name in solver.model.units
    model: str  # the model file's unit, as FreeCAD spells it
    metric: str
    imperial: str
    property_type: str = "App::PropertyQuantity"
    typical: float = 0.0  # for lengths: the size in m whose unit in FreeCAD's unit system is used

    @cached_property
    def one(self) -> FreeCAD.Units.Quantity:
        return FreeCAD.Units.Quantity(f"1 {self.model}")


NUMBER = Unit("NUMBER", "", "", "", "App::PropertyFloat")
LENGTH = Unit("LENGTH", "m", "m", "ft", "App::PropertyDistance", typical=20.0)
SIZE = Unit("LENGTH", "m", "mm", "in", "App::PropertyDistance", typical=0.005)
DEGREES = Unit("DEGREES", "deg", "°", "°", "App::PropertyAngle")
ROTATION = Unit("ANGLE", "rad", "mrad", "mrad", "App::PropertyAngle")
DIMENSION = Unit("LENGTH", "m", "mm", "in")
SURFACE = Unit("AREA", "m^2", "m²", "ft²")
MODULUS = Unit("VOLUME", "m^3", "cm³", "in³")
LINE_MASS = Unit("LINE_MASS", "kg/m", "kg/m", "kg/m")
AREA = Unit("AREA", "m^2", "cm²", "in²")
INERTIA = Unit("INERTIA", "m^4", "cm⁴", "in⁴")
WARPING_CONSTANT = Unit("WARPING_CONSTANT", "m^6", "cm⁶", "in⁶")
FORCE = Unit("FORCE", "kN", "kN", "kip")
MOMENT = Unit("MOMENT", "kN*m", "kNm", "kip·ft")
LINE_FORCE = Unit("LINE_FORCE", "kN/m", "kN/m", "kip/ft")
LINE_MOMENT = Unit("FORCE", "kN", "kNm/m", "kip·ft/ft")
PRESSURE = Unit("STRESS", "kPa", "kN/m²", "psf")
STRESS = Unit("STRESS", "kPa", "MPa", "ksi")
ROTATION_SPRING = Unit("MOMENT", "kN*m", "kNm/rad", "kip·ft/rad")
WARPING_SPRING = Unit("WARPING_SPRING", "kN*m^3", "kNm³", "kip·ft³")
DENSITY = Unit("DENSITY", "kg/m^3", "kg/m³", "kg/m³")
TEMPERATURE = Unit("TEMPERATURE", "K", "K", "K")
GRADIENT = Unit("GRADIENT", "K/m", "K/m", "K/ft")
EXPANSION = Unit("EXPANSION", "1/K", "1/K", "1/K")
