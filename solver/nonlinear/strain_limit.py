"""How far the strains are from their limit."""

import numpy as np

from .system import Balance, System


class SpreadStrain:
    """The strain at a hinge grows without bound as the mesh is refined. Its mean over the section's depth does not."""

    def __init__(self, system: System) -> None:
        layout, mesh = system.layout, system.layout.mesh
        self._sections, self._limit = system.sections, layout.settings.strain_limit
        self._lengths = system.weights.ravel()
        self._edges = np.append(0.0, np.cumsum(self._lengths))
        depths = np.array([s.shape.h if s.shape else 1.0 for s in layout.sections])[layout.section_of.ravel()]
        first, last = (np.repeat(self._edges[3 * mesh.first[mesh.member + i]], 3) for i in (0, 1))
        self._window = np.minimum(depths, last - first)
        start = np.clip((self._edges[:-1] + self._edges[1:] - self._window) / 2, first, last - self._window)
        self._bounds = np.stack([start, start + self._window])

    def share_of_limit(self, balance: Balance) -> float:
        strains = self._sections.largest_strains(balance.strains).ravel()
        before, after = np.interp(self._bounds, self._edges, np.append(0.0, np.cumsum(strains * self._lengths)))
        return float(((after - before) / self._window).max()) / self._limit
