"""What all symbols need to know about the model that they are drawn on."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...document.frame import member_section
from ...document.reading import Reading
from ...solver.errors import ModelError
from ...solver.sections import Section
from ..results.scene.nodes import ink

SUPPORT, RESTRAINT, HINGE = (0.1, 0.62, 0.4), (0.0, 0.6, 0.6), (0.95, 0.55, 0.05)
LOAD, IMPERFECTION, CHANGE = (0.85, 0.3, 0.1), (0.6, 0.3, 0.8), (0.6, 0.3, 0.8)
FAULT, PICKED, STEEL = (0.9, 0.05, 0.1), (1.0, 0.24, 0.94), (0.55, 0.65, 0.77)


class Sheet:
    """`size` is that of a symbol: small beside the members, yet visible when the whole model is in view."""

    def __init__(self, reading: Reading, options: Mapping[str, Any]) -> None:
        self.reading, self.options, self.lines, self.ink = reading, options, reading.lines, ink()
        self.nodes = {name: np.array(point, float) for name, point in reading.frame["nodes"].items()}
        extent = np.linalg.norm(np.ptp(list(self.nodes.values()), axis=0)) if self.nodes else 1.0
        lengths = [line.length for line in self.lines.values()] or [1.0]
        size = min(extent / 32, max(np.percentile(lengths, 75) / 6, extent / 200))
        self.size = float(size or 0.1) * min(max(options["SymbolScale"], 0.05), 20)

    def section(self, member: str, key: str = "section") -> Section | None:
        try:
            return member_section(self.reading.frame, member, key)
        except ModelError:
            return None

    def points(self, entry: Mapping[str, Any], positions: Any) -> np.ndarray:
        """Where an entry acts, at these distances from its member's start."""
        line, height = self.lines[entry["member"]], entry.get("height", "shear_centre")
        y = z = 0.0
        if section := self.section(entry["member"]):
            y, z = section.ys, section.zs
            if height in ("top", "bottom", "centroid"):
                y, z = 0.0, getattr(section, height, None) or 0.0
        z += 0.0 if isinstance(height, str) else height
        origin = line.start + (y + entry.get("offset", 0.0)) * line.axes[1] + z * line.axes[2]
        return origin + np.multiply.outer(positions, line.axes[0])


def across(direction: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Two unit vectors that make a right-handed set with a unit `direction`."""
    first = np.cross(direction, np.eye(3)[np.abs(direction).argmin()])
    first /= np.linalg.norm(first)
    return first, np.cross(direction, first)
