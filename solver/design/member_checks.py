"""The buckling checks of the bays."""

from collections.abc import Callable, Collection
from dataclasses import fields, replace

import numpy as np

from .. import codes
from ..analysis.chains import V, W
from ..analysis.lengths import notably_compressed
from ..fem.stress import MY, MZ, N
from ..results import FORCES
from .assumptions import stiffness_factor
from .beams import Beams, beams_of
from .collector import Collector, Owners
from .frame import Frame
from .section_checks import k_mods
from .situation import Situation
from .struts import Struts
from .trials import Trials

SLIGHT = 1e-3  # of the critical force
StrutRule = Callable[[Situation, np.ndarray], Struts]


class BayActions:
    """`table` holds MemberActions as (bays, trials) before the rows are raveled."""

    def __init__(self, trials: Trials, strut_rule: StrutRule, first_order: bool = False) -> None:
        self.trials, self.frame = trials, trials.situations[0].frame
        frame, bays = self.frame, self.frame.bays
        own = [(situation, trials.forces[..., trials.of(i)]) for i, situation in enumerate(trials.situations)]
        struts, beams = [strut_rule(*pair) for pair in own], [beams_of(*pair) for pair in own]
        self.beams = Beams(*(np.hstack(part) for part in zip(*beams)))
        in_v, in_w = (segments.of[bays.element] for segments in frame.chains.segments)
        in_lateral, upright = frame.lateral_segments.of[bays.element], frame.lateral[bays.element, None] == V
        area, modulus = (value[bays.station, bays.element, None] for value in (frame.groups.area, frame.groups.modulus))

        def both(name: str) -> tuple[np.ndarray, np.ndarray]:
            z, y = (np.hstack([getattr(s, name)[d] for s in struts])[rows] for d, rows in ((V, in_v), (W, in_w)))
            return y, z

        (stress_y, stress_z), (sway_y, sway_z), (loose_y, loose_z) = both("flexural"), both("swaying"), both("loose")
        tips = self.beams.loose[in_lateral]
        self.gives_way = loose_y | loose_z | tips
        self.gives_way_in_plane = np.where(upright, loose_y, loose_z)
        varies_y, varies_z = frame.varying[W][in_w, None], frame.varying[V][in_v, None]
        B, Mz_twisted = _twisting(frame, trials) if first_order else np.zeros((2, *tips.shape))
        self.table = codes.MemberActions(
            **_forces(frame, trials),
            N_cr_y=stress_y * area,
            N_cr_z=stress_z * area,
            N_cr_T=np.hstack([s.torsional for s in struts])[in_v] * area,
            M_cr=self.beams.critical[in_lateral] * modulus,
            sway_y=sway_y,
            sway_z=sway_z,
            loose_y=loose_y | varies_y | (tips & ~upright),
            loose_z=loose_z | varies_z | (tips & upright),
            length_lt=np.broadcast_to(frame.lateral_segments.length[in_lateral, None], tips.shape),
            B=B,
            Mz_twisted=Mz_twisted,
        )

    def under(self, trials: Trials) -> codes.MemberActions:
        """The same critical forces, with the section forces of other trials."""
        return replace(self.table, **_forces(self.frame, trials))

    def unbowed(self) -> np.ndarray:
        """Where compression comes from the imperfections alone, so that no bow was put there."""
        frame, table = self.frame, self.table
        bowed = np.stack(
            [notably_compressed(frame.structure, frame.chains, s.stress) for s in self.trials.situations], axis=1
        )
        pressed = SLIGHT * np.minimum(table.N_cr_y, table.N_cr_z) < table.N
        return pressed & ~bowed[frame.bays.element][:, self.trials.owner]

    def beyond_bows(self) -> np.ndarray:
        """Where half sines between the held points are not the shape in which a bay would buckle."""
        table, frame = self.table, self.frame
        p, element = frame.structure.properties, frame.bays.element
        # Where the shear centre is off the centroid, twisting shares the lowest mode with bending.
        coupled = ((p.ys != 0) | (p.zs != 0))[element, None]
        twists = table.N_cr_T < np.where(coupled, 1.001, 0.999) * np.minimum(table.N_cr_y, table.N_cr_z)
        return self.gives_way | self.unbowed() | (twists & (table.N > 0)) | frame.has_bedding[element, None]

    def critical_moments(self) -> np.ndarray:
        """(members, trials): each member's largest moment times the lowest factor of its segments, or NaN."""
        frame, mesh = self.frame, self.frame.structure.mesh
        moment = np.where(
            frame.lateral[:, None] == V, *(np.abs(self.trials.extremes[1][c]).max(axis=0) for c in (MY, MZ))
        )
        alpha = np.minimum.reduceat(self.beams.alpha[frame.lateral_segments.of], mesh.first[:-1])
        return np.where(np.isfinite(alpha), alpha, np.nan) * np.maximum.reduceat(moment, mesh.first[:-1])

    def check(
        self,
        collector: Collector,
        wanted: np.ndarray,
        table: codes.MemberActions | None = None,
        names: Callable[[str], Collection[str]] | None = None,
    ) -> None:
        """`wanted` marks bays and trials. `names` gives the checks to keep from a section's major axis."""
        table, code = table or self.table, self.frame.structure.model.code
        wanted = np.broadcast_to(wanted, table.N.shape)
        for group, bays, members, places in self.frame.bays.by_group:
            if not (mask := wanted[bays].ravel()).any():
                continue
            columns = {field.name: getattr(table, field.name)[bays] for field in fields(table)}
            rows = codes.MemberActions(**{key: value.reshape(-1, *value.shape[2:]) for key, value in columns.items()})
            k_mod = k_mods(self.trials, group, bays.stop - bays.start)
            factor, owners = stiffness_factor(code, group.material), Owners(members, places)
            for check in codes.check_member(group.section, group.material, code, rows, k_mod=k_mod, stiffness=factor):
                if names is None or check.name in names(codes.major_axis(group.section)):
                    shown = check.utilisation if mask.all() else np.where(mask, check.utilisation, np.nan)
                    collector.add(replace(check, utilisation=shown), owners, self.trials)


def _twisting(frame: Frame, trials: Trials) -> list[np.ndarray]:
    """The largest bimoment, and the largest My times the twist."""
    twist = frame.structure.mesh.basis.at_stations("t", trials.equilibrium.local)
    bimoment = trials.checked[1][FORCES.index("B")]
    return [frame.bays.extremes(np.abs(values))[1] for values in (bimoment, twist * trials.forces[MY])]


def _forces(frame: Frame, trials: Trials) -> dict[str, np.ndarray]:
    bays, peaks = frame.bays, trials.checked[1]
    (least_y, most_y), (least_z, most_z) = bays.extremes(peaks[MY]), bays.extremes(peaks[MZ])
    compression = -bays.extremes(peaks[N])[0]
    about_y, about_z = bays.diagrams(trials.forces, MY, W), bays.diagrams(trials.forces, MZ, V)
    upright = frame.lateral[bays.element] == V
    lateral = bays.diagrams(trials.forces, MY, V)
    if not upright.all():
        lateral[~upright] = bays.diagrams(trials.forces, MZ, W)[~upright]
    return {
        "N": np.where(compression > 1e-9 * np.abs(peaks[:3]).max(), compression, 0.0),
        "My": np.maximum(most_y, -least_y),
        "Mz": np.maximum(most_z, -least_z),
        "My_sign": np.where(most_y >= -least_y, 1.0, -1.0),
        "diagram_y": about_y,
        "diagram_z": about_z,
        "diagram_lt": lateral,
    }
