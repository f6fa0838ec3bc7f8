"""Limit loads and processor times, beside OpenSees' corotational force-based fibre beams.

From the project's folder: OPENBLAS_NUM_THREADS=1 PYTHONPATH=. python benchmarks/plastic_zone.py

Both get the same fibres, residual stresses and sway, and go on until the load has passed its peak. OpenSees runs with
our mesh, and with a lean one. It is told which displacement to control and where the peak will be, and takes
STEPS_TO_PEAK steps to get there. Our time is that of the whole run, with buckling modes, checks and results.
"""

import time
from collections.abc import Callable
from itertools import pairwise, product

import numpy as np
import openseespy.opensees as ops

from stability_wb import solver
from stability_wb.solver.model import DOFS, LineLoad, Member, Model, NodeLoad, member_axes
from stability_wb.solver.nonlinear.steel import fibre_set

STEPS_TO_PEAK = 40
REPEATS = 5
FIXED = dict.fromkeys(DOFS, True)


def frame(
    bays: tuple[int, int], storeys: int, sizes: tuple[float, float], sections: tuple[str, str], loads: dict[str, float]
) -> dict:
    """Fixed at its feet, with `wind` on each floor, `weight` on each column's head and `q` on each beam."""
    (span, height), (post, girder) = sizes, sections
    grid = list(product(range(bays[0] + 1), range(bays[1] + 1), range(storeys + 1)))
    nodes = {str(point): [span * point[0], span * point[1], height * point[2]] for point in grid}
    members, applied = {}, []
    for i, j, k in grid:
        for kind, other in (("post", (i, j, k - 1)), ("x", (i - 1, j, k)), ("y", (i, j - 1, k))):
            if k and other in grid:
                name, section = f"{kind} {i} {j} {k}", post if kind == "post" else girder
                members[name] = {"nodes": [str(other), str((i, j, k))], "section": section, "material": "S235"}
                if kind != "post" and loads["q"]:
                    applied.append({"member": name, "q": [0, 0, -loads["q"]]})
        if k:
            wind = loads["wind"] * (i == 0) * (1 + j)
            applied.append({"node": str((i, j, k)), "F": [wind, 0, -loads["weight"] * (k == storeys)]})
    sway = {"members": [name for name in members if name.startswith("post")], "sway": [0.0025, 0, 0]}
    return {
        "nodes": nodes,
        "members": members,
        "supports": {str(point): FIXED for point in grid if not point[2]},
        "load_cases": {"L": {"loads": applied}},
        "combinations": {"C": {"L": 1}},
        "analysis": {"method": "plastic_zone", "imperfections": [sway]} | ({} if bays[1] else {"plane": "XZ"}),
    }


MODELS = {
    "Portal": frame((1, 0), 1, (4, 5), ("HEB 300", "HEA 340"), {"wind": 35, "weight": 2800, "q": 0}),
    "Six storeys, two bays": frame((2, 0), 6, (6, 3.75), ("HEB 240", "IPE 360"), {"wind": 20, "weight": 0, "q": 45}),
    "Two storeys in space": frame((1, 1), 2, (5, 4), ("SHS 200x10", "SHS 200x10"), {"wind": 8, "weight": 900, "q": 0}),
}


class OpenSees:
    """Plane models lie in its X and Y."""

    def __init__(self, model: Model, pieces: int, points: int) -> None:
        self._model, self._plane = model, model.analysis.plane
        self._axes, self._dofs = ([0, 2], [0, 2, 4]) if self._plane else ([0, 1, 2], range(6))
        self._tags, self._sections = iter(range(1, 10**7)), dict[str, int]()
        ops.wipe()
        ops.model("basic", "-ndm", len(self._axes), "-ndf", len(self._dofs))
        self.nodes = {name: self._node(np.array(point)) for name, point in model.nodes.items()}
        for name in model.supports:
            ops.fix(self.nodes[name], *[1] * len(self._dofs))
        elements = {name: self._member(member, pieces, points) for name, member in model.members.items()}
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for load in model.load_cases["L"].loads:
            if isinstance(load, NodeLoad):
                ops.load(self.nodes[load.node], *np.array((*load.F, *load.M))[self._dofs].tolist())
            elif isinstance(load, LineLoad):
                ops.eleLoad("-ele", *elements[load.member], "-type", "-beamUniform", load.q[2])

    def limit(self, node: str, step: float) -> float:
        ops.system("BandGeneral")
        ops.numberer("RCM")
        ops.constraints("Plain")
        ops.test("EnergyIncr", 1e-9, 30)
        ops.algorithm("Newton")
        ops.integrator("DisplacementControl", self.nodes[node], 1, step)
        ops.analysis("Static")
        highest = 0.0
        for _ in range(2 * STEPS_TO_PEAK):
            if ops.analyze(1) or ops.getTime() < 0.97 * highest:
                break
            highest = max(highest, ops.getTime())
        return highest

    def _node(self, point: np.ndarray) -> int:
        leaning = point + (0.0025 * point[2], 0, 0)
        ops.node(tag := next(self._tags), *leaning[self._axes].tolist())
        return tag

    def _member(self, member: Member, pieces: int, points: int) -> list[int]:
        places = np.linspace(member.start_point, member.end_point, pieces + 1)
        chain = [self.nodes[member.nodes[0]], *map(self._node, places[1:-1]), self.nodes[member.nodes[-1]]]
        web = [] if self._plane else member_axes(places[-1] - places[0], 0.0)[2].tolist()
        ops.geomTransf("Corotational", turning := next(self._tags), *web)
        ops.beamIntegration("Lobatto", rule := next(self._tags), self._section(member), points)
        tags = [next(self._tags) for _ in range(pieces)]
        for tag, ends in zip(tags, pairwise(chain)):
            ops.element("forceBeamColumn", tag, *ends, turning, rule)
        return tags

    def _section(self, member: Member) -> int:
        section, material = member.section, member.material
        if section.name not in self._sections:
            cells = fibre_set(section, material, None, False, (0, 1) if self._plane else None)
            ops.uniaxialMaterial("Steel01", steel := next(self._tags), cells.fy, material.E, 1e-4)
            stressed = [next(self._tags) for _ in cells.area]
            for tag, stress in zip(stressed, cells.residual.tolist()):
                ops.uniaxialMaterial("InitStrainMaterial", tag, steel, stress / material.E)
            self._sections[section.name] = next(self._tags)
            ops.section(
                "Fiber", self._sections[section.name], *([] if self._plane else ["-GJ", material.G * section.It])
            )
            for tag, area, lever in zip(stressed, cells.area.tolist(), cells.levers.tolist()):
                ops.fiber(*((lever[1], 0.0) if self._plane else (-lever[2], lever[1])), area, tag)
        return self._sections[section.name]


def fastest(work: Callable[[], float]) -> str:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        factor = work()
        times.append(time.process_time() - start)
    return f"{factor:.4f} in {min(times):.2f} s"


def row(name: str, model: Model) -> str:
    results = solver.run(model)
    path, top = results.combinations["C"].path, list(model.nodes)[-1]
    assert path is not None
    station = np.linalg.norm(results.stations.points - model.nodes[top], axis=1).argmin()
    step = float(path.shapes[path.limit_step, station, 0]) / STEPS_TO_PEAK
    cells = [
        fastest(lambda: solver.run(model).combinations["C"].limit_factor or 0.0),
        fastest(lambda: OpenSees(model, 12 if model.analysis.plane else 20, 3).limit(top, step)),
        fastest(lambda: OpenSees(model, 6, 4).limit(top, step)),
    ]
    return f"| {name} | {' | '.join(cells)} |"


if __name__ == "__main__":
    ops.logFile("/dev/null", "-noEcho")
    print("| Frame | Stability | OpenSees, the same mesh | OpenSees, 6 elements a member |\n|---|---|---|---|")
    for title, data in MODELS.items():
        print(row(title, solver.build_model(data)), flush=True)
