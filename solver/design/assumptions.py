"""What a run took for granted, and what it left out."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from .. import codes
from ..errors import listed
from ..fem.properties import StiffnessFactor
from ..fem.stress import N
from ..model import Code, LineLoad, LoadCase, Material, Model, NodeLoad, PointLoad
from ..results import CombinationResult
from .frame import Frame
from .paths_to_failure import PATH_METHODS

POOR_CONDITIONING = 1e-13
NOTABLE_ERROR = 0.01
LARGE_ROTATION = 0.2  # rad, where second-order theory is off by 2 %
SHALLOW = (1e-3, 0.25)  # sines of the slope
GROWING_THRUST = 1.15  # a two-bar truss is then at 0.6 of its snap-through load
NOT_CHECKED = (
    "Bolts, welds, bases and the sheeting's own strength are not checked, nor are holes, transverse forces on webs, "
    "shear lag, or eccentricities that the model does not have."
)


def design_stiffness(model: Model) -> StiffnessFactor | None:
    timber = any(member.material.kind == "timber" for member in model.members.values())
    return partial(stiffness_factor, model.code) if timber and model.analysis.has_checks else None


def stiffness_factor(code: Code, material: Material) -> float:
    return 1 / codes.timber_gamma_M(material, code) if material.kind == "timber" else 1.0


def assumptions(frame: Frame, results: Sequence[CombinationResult]) -> list[str]:
    structure = frame.structure
    model, settings, notes = structure.model, structure.model.analysis, []
    if not model.combinations:
        notes.append(f"{len(results)} combinations were generated from the load categories by EN 1990 (6.10).")
    if structure.held_pins.size:
        names = [structure.geometry.node_names[i] for i in structure.held_pins]
        notes.append(f"Only hinged ends meet at the node {listed(names)}, which is taken as held against spinning.")
    if structure.softest < POOR_CONDITIONING:
        notes.append("Warning: the model's stiffnesses differ so much that round-off may reach the results.")
    if rough := [r.name for r in results if any(mode.error > NOTABLE_ERROR for mode in r.modes or ())]:
        notes.append(
            f"Warning: a critical factor of {listed(rough)} may be over 1 % too high, as its waves are very short."
        )
    if settings.method not in PATH_METHODS and (far := [r.name for r in results if _turns_far(r)]):
        notes.append(
            f"Warning: rotations exceed {LARGE_ROTATION} rad in {listed(far)}, which is beyond second-order theory. "
            "Use the method 'large_displacement'."
        )
    if settings.method not in PATH_METHODS and (flat := _flattening(frame, results)):
        notes.append(
            f"Warning: the compression in the shallow members grows with their deflection in {listed(flat)}, so they "
            "may snap through before second-order theory shows it. Use the method 'large_displacement'."
        )
    if structure.stiffness_factor is not None:
        notes.append("Timber has its design stiffness, the mean moduli over gamma_M, in all results.")
        notes.append("Creep of timber is left out.")
    if settings.plane and (across := [c.name for c in model.load_cases.values() if _leaves_plane(frame, c)]):
        notes.append(f"Warning: loads of {listed(across)} act across the plane XZ, and no member carries that part.")
    if not settings.has_checks:
        return notes
    if settings.plane:
        notes.append("The analysis is in the plane XZ, so buckling out of that plane is not checked.")
    if settings.method != "equivalent_member" and settings.imperfections != "auto":
        notes.append(
            "The imperfections are not the automatic ones. The method holds only if they are those of the code."
        )
    if settings.imperfections == "eigenmode" and settings.method != "equivalent_member":
        notes.append("What the first mode leaves straight gets the automatic imperfections.")
        if model.code.section_check in ("plastic", "fibres") and settings.method != "plastic_zone":
            notes.append("Section checks that prove stability under the eigenmode use the linear interaction.")
    return [*notes, NOT_CHECKED]


def _leaves_plane(frame: Frame, case: LoadCase) -> bool:
    geometry = frame.structure.geometry
    for load in case.loads:
        if not isinstance(load, NodeLoad | PointLoad | LineLoad):
            continue
        vectors = np.array([load.q, load.q_end] if isinstance(load, LineLoad) else [load.F, load.M])
        if not isinstance(load, NodeLoad) and load.local:
            vectors = vectors @ geometry.axes[geometry.member_number[load.member]]
        across = [*vectors[:, 1], load.torque] if isinstance(load, LineLoad) else [vectors[0, 1], *vectors[1, ::2]]
        if np.abs(across).max() > 1e-3 * np.abs(vectors).max():
            return True
    return False


def _flattening(frame: Frame, results: Sequence[CombinationResult]) -> list[str]:
    """The combinations in which a shallow arch or truss has the largest compression, and it grows notably."""
    mesh = frame.structure.mesh
    slope = np.abs(mesh.axes[:, 0, 2])
    shallow = (slope > SHALLOW[0]) & (slope < SHALLOW[1])
    found = []
    for result in results if shallow.any() else ():
        if result.first_order is not None and result.second_order is not None:
            first, second = (-s.forces[:, N].reshape(len(mesh), -1) for s in (result.first_order, result.second_order))
            thrust = first[shallow].max()
            if thrust > 0.5 * np.abs(first).max() and second[shallow].max() > GROWING_THRUST * thrust:
                found.append(result.name)
    return found


def _turns_far(result: CombinationResult) -> bool:
    state = result.second_order
    return (
        state is not None
        and max(np.abs(state.displacements[:, 3:]).max(), np.abs(state.shape[:, 3]).max()) > LARGE_ROTATION
    )
