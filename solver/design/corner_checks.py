"""The check of each frame corner's web panel."""

from collections import defaultdict

import numpy as np

from .. import codes
from .collector import Collector, Owners
from .corners import panel_shear
from .trials import Trials


def check_corners(collector: Collector, trials: Trials) -> list[dict[str, float]]:
    """The checks are listed with the columns. Returns each situation's utilisation by node."""
    frame = trials.situations[0].frame
    alike = defaultdict(list)
    for panel in sorted(frame.panels, key=lambda panel: panel.member):
        alike[panel.column, panel.beam, panel.material, panel.stiffening].append(panel)
    found: list[dict[str, float]] = [{} for _ in trials.situations]
    for (column, beam, material, stiffening), panels in alike.items():
        shear = np.array([panel_shear(panel, trials.forces) for panel in panels])
        code = frame.structure.model.code
        check = codes.check_web_panel(
            column, beam, material, code, shear.ravel(), stiffening.doubler, stiffening.diagonal
        )
        collector.add(check, Owners(np.array([panel.member for panel in panels])), trials)
        worst = np.maximum.reduceat(check.utilisation.reshape(shear.shape), trials.starts, axis=1)
        for own, utilisations in zip(found, worst.T.tolist()):
            own |= zip((panel.node for panel in panels), utilisations)
    return found
