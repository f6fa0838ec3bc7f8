"""What the parts that steady a beam must provide."""

import numpy as np

from .. import codes
from ..analysis.chains import V, W
from .member_checks import BayActions

NOTABLE = 0.01  # of the plastic moment


def stabiliser_columns(actions: BayActions) -> dict[str, np.ndarray]:
    """(members, trials), for I-sections and channels in bending; else NaN.

    `S_required` and `C_theta_required` hold a beam fully (BB.2). `F_restraint` is a hundredth of its flange force, for
    each point at which it is held (5.3.3(4) with alpha_m = 1).
    """
    frame, table, forces = actions.frame, actions.table, actions.trials.forces
    structure, bays = frame.structure, frame.bays
    if structure.model.analysis.plane:
        return {}
    shape = len(structure.geometry.members), forces.shape[-1]
    columns = {key: np.full(shape, np.nan) for key in ("S_required", "C_theta_required", "F_restraint")}
    plastic = structure.model.code.section_check != "elastic"
    for group, own, members, places in bays.by_group:
        section, material, element = group.section, group.material, bays.element[own]
        if material.kind != "steel" or section.shape is None or section.shape.kind not in ("I", "U"):
            continue
        bent = table.My[own] > NOTABLE * (section.Wpl_y or 0.0) * group.strength
        if not bent.any():
            continue
        span = frame.chains.segments[W]
        panel = np.asarray(codes.shear_panel_values(section, material, span.length[span.of[element], None])["S_req"])
        values = {
            "S_required": panel,
            "F_restraint": (table.My[own] / (section.shape.h - section.shape.tf) + table.N[own] / 2) / 100,
        }
        if (bedded := frame.has_bedding[element, None]).any():
            held = frame.shear_panels[element, None] >= panel
            diagrams = table.diagram_y[own].reshape(-1, table.diagram_y.shape[-1])
            needed = codes.rotational_bedding_values(section, material, diagrams, np.repeat(held, shape[1]), plastic)
            values["C_theta_required"] = np.where(bedded, np.reshape(needed["C_theta_req"], (-1, shape[1])), np.nan)
        numbers, starts = np.unique(members, return_index=True)
        may_tip = bent & (frame.lateral[element, None] == V)
        for key, value in values.items():
            largest = np.fmax.reduceat(np.where(may_tip, value, np.nan)[places], starts)
            columns[key][numbers] = np.fmax(columns[key][numbers], largest)
    return {key: column for key, column in columns.items() if not np.isnan(column).all()}
