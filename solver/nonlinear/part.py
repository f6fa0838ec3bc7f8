"""One frame or one line of members, taken from a model with the forces that the rest puts on it."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..analysis.buckling import pencil_of
from ..errors import ModelError, listed
from ..fem.mesh import Mesh
from ..fem.properties import Properties
from ..fem.stress import Stress
from ..fem.structure import Structure
from ..fem.unknowns import Unknowns
from ..model import Load, Model
from ..model.geometry import Geometry
from ..results import Mode, Stations
from .layout import Layout
from .linearised import Linearised
from .loading import Loading
from .sections import Sections
from .springs import Hold
from .system import System

NEGLIGIBLE = 0.1  # of 1 / alpha_cr, as for second-order effects in EN 1993-1-1, 5.2.1(3)
_HIGHEST = 1e3  # critical factor that is looked for
_STRAIGHT = 1e-3  # of the part's size


class Steadiness(NamedTuple):
    """The part's lowest critical factor."""

    within: float  # the model
    alone: float


class Part:
    """The members that the model's `part` names, or all. `members` and `nodes` are their numbers in the whole."""

    def __init__(self, structure: Structure) -> None:
        self._structure, whole = structure, structure.geometry
        chosen = set(structure.model.analysis.part or whole.member_names)
        self.members = np.array([i for i, name in enumerate(whole.member_names) if name in chosen])
        self.is_whole = len(self.members) == len(whole.members)
        if self.is_whole:
            self.nodes = np.arange(len(whole.points))
            self.layout = Layout(
                structure.unknowns, structure.held_pins, structure.rods.partners, structure.stiffness_factor
            )
            return
        geometry = Geometry(_cut_out(structure.model, chosen))
        self.nodes = np.array([whole.node_number[name] for name in geometry.node_names])
        mesh = structure.mesh
        kept = np.isin(mesh.member, self.members)
        nodes = np.where(mesh.model_node[kept] < 0, -1, np.searchsorted(self.nodes, mesh.model_node[kept]))
        mesh = Mesh(geometry, mesh.basis, np.searchsorted(self.members, mesh.member[kept]), mesh.x[kept], nodes)
        pins = np.flatnonzero(np.isin(self.nodes, structure.held_pins))
        rods, pairs = kept[structure.rods.elements], structure.rods.partners
        opposed = (np.cumsum(rods) - 1)[pairs[rods[pairs].all(axis=1)]]
        self.layout = Layout(Unknowns(mesh, Properties(mesh), pins), pins, opposed, structure.stiffness_factor)

    def system(self, sections: Sections, loading: Loading, displacements: np.ndarray, shape: np.ndarray) -> System:
        """With the forces of the rest, from the first-order `displacements` of the model with this initial shape."""
        layout, motions, cuts = self.layout, displacements[self.nodes].astype(float), self._cuts()
        free = layout.free[layout.of_nodes]
        moved = [Hold(node, np.eye(6)[i], motions[node, i]) for node in cuts for i in np.flatnonzero(free[node])]
        clamped = System(layout, sections, loading, moved)
        linear = Linearised(clamped)
        # The part keeps its own imperfection as a shape, so the forces that stand for that are not the rest's.
        pull = linear.forces[:, 1, :1] * (shape[:, 1, :3] - shape[:, 0, :3]) / layout.mesh.length[:, None]
        own = np.zeros(layout.size)
        np.add.at(own, layout.of_nodes[layout.mesh.node, :3], np.stack([pull, -pull], axis=1))
        unknowns = linear.unknowns + linear.response_to(own)
        loading = copy(loading)
        loading.vector = loading.vector.copy()
        for hold in moved:
            rows = layout.of_nodes[hold.node]
            loading.vector[rows] += clamped.node_springs.exerted(hold, unknowns[rows])
        holds = [Hold(node, direction, float(direction @ motions[node])) for node, direction in self._held(cuts)]
        return System(layout, sections, loading, holds)

    def steadiness(self, system: System, stress: Stress, modes: Sequence[Mode], stations: Stations) -> Steadiness:
        """Refuses a part that cannot stand alone, or that is much steadier alone than it is within the model."""
        names = self.layout.geometry.member_names
        try:
            linear = Linearised(system)
            stands = not linear.is_mechanism()
        except ArithmeticError:
            stands = False
        if not stands:
            raise ModelError(
                f"Analysis: the 'part' with the member {listed(names)} cannot stand alone. Add the members that "
                "hold it.",
                kind="mechanism",
                members=names,
            )
        own = linear.modes(np.ones(len(self.layout.mesh), bool), 1, _HIGHEST)
        alone, within = own[0][0] if own else _HIGHEST, self._critical_within(stress, modes, stations)
        if 1 / within - 1 / alone > NEGLIGIBLE:
            raise ModelError(
                f"Analysis: the 'part' with the member {listed(names)} buckles at the factor {within:.3g} within the "
                "model, and only later on its own. Add the members that sway with it, lean on it or brace it.",
                members=names,
            )
        return Steadiness(within, alone)

    def _critical_within(self, stress: Stress, modes: Sequence[Mode], stations: Stations) -> float:
        structure = self._structure
        inside = np.isin(stations.member, self.members)
        factors = []
        for mode in modes:
            moving = np.linalg.norm(mode.shape[:, :3], axis=1)
            if moving[inside].max() > 0.3 * moving.max():
                factors.append(mode.alpha)
        kept = np.tile(np.isin(structure.mesh.member, self.members), (6, 1))
        if (pencil := pencil_of(structure, stress.only(kept), structure.elastic_blocks())) is not None:
            factors += pencil.lowest(1).alphas.tolist()
        return min(factors, default=np.inf)

    def _cuts(self) -> dict[int, np.ndarray]:
        """The nodes that other members use, and those members' directions."""
        whole, numbers = self._structure.geometry, self.layout.geometry.node_number
        cuts: dict[int, list[np.ndarray]] = {}
        for other in np.setdiff1d(np.arange(len(whole.members)), self.members):
            for name in whole.members[other].nodes:
                if name in numbers:
                    cuts.setdefault(numbers[name], []).append(whole.axes[other, 0])
        return {node: np.array(cuts[node]) for node in sorted(cuts)}

    def _held(self, cuts: dict[int, np.ndarray]) -> list[tuple[int, np.ndarray]]:
        """A frame is held across its plane. A line has forks at its ends, and is held in its weak direction between."""
        geometry, none = self.layout.geometry, np.zeros(3)
        points = geometry.points - geometry.points.mean(axis=0)
        _, extents, axes = np.linalg.svd(np.vstack([points, none]), full_matrices=False)
        if extents[2] > _STRAIGHT * extents[0]:
            return []
        if extents[1] > _STRAIGHT * extents[0]:
            return _where_attached(cuts, axes[2])
        along, places = axes[0], points @ axes[0]
        ends = [node for node in (int(places.argmin()), int(places.argmax())) if node in cuts]
        section = geometry.members[0].section
        weak = geometry.principal_axes[0, 1 if section.Iz <= section.Iy else 2]
        held = _where_attached({node: others for node, others in cuts.items() if node not in ends}, weak)
        held += [
            (node, np.concatenate(pair)) for node in ends for pair in ((axes[1], none), (axes[2], none), (none, along))
        ]
        if not (np.abs(along) * (geometry.support_stiffness[:, :3] > 0) > 0.1).any():
            held += [(node, np.concatenate([along, none])) for node in (ends or list(cuts))[:1]]
        return held


def _where_attached(cuts: dict[int, np.ndarray], direction: np.ndarray) -> list[tuple[int, np.ndarray]]:
    return [
        (node, np.append(direction, np.zeros(3)))
        for node, others in cuts.items()
        if np.abs(others @ direction).max() > 0.3
    ]


def _cut_out(model: Model, chosen: set[str]) -> Model:
    members = {name: member for name, member in model.members.items() if name in chosen}
    used = {node for member in members.values() for node in member.nodes}

    def acts(load: Load) -> bool:
        return load.node in used if hasattr(load, "node") else not hasattr(load, "member") or load.member in chosen

    return replace(
        model,
        nodes={name: point for name, point in model.nodes.items() if name in used},
        members=members,
        supports={name: support for name, support in model.supports.items() if name in used},
        load_cases={
            name: replace(case, loads=tuple(filter(acts, case.loads))) for name, case in model.load_cases.items()
        },
    )
