"""Section constants from the sectionproperties package, as an independent check."""

import numpy as np
from sectionproperties.analysis import Section
from sectionproperties.pre.geometry import Geometry
from shapely import Polygon


def analysed(rings: list[np.ndarray], largest_element: float = 0.0) -> Section:
    """The rings, given in m, analysed in mm. Its x and y are our y and z. `largest_element` is in mm2; 0 is coarse."""
    geometry = Geometry(Polygon(rings[0] * 1e3, [ring * 1e3 for ring in rings[1:]]))
    section = Section(geometry.create_mesh(mesh_sizes=largest_element, min_angle=25))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    return section
