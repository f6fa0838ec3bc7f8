"""The methods of analysis in words. The report reads them without FreeCAD."""

from ..language import mark

CHECK_METHODS = {
    "sway_imperfections": mark("Sway imperfections and member checks"),
    "full_imperfections": mark("All imperfections and section checks"),
    "equivalent_member": mark("Equivalent members"),
    "amplified_sway": mark("Amplified sway"),
    "general_method": mark("General method"),
    "plastic_zone": mark("Plastic zones"),
}
METHODS = CHECK_METHODS | {
    "first_order": mark("First order, no checks"),
    "second_order": mark("Second order, no checks"),
    "large_displacement": mark("Large displacements, no checks"),
}
