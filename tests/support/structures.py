"""Small models for the solver's tests, as the data of a model file."""

import copy
import math

import numpy as np

from stability_wb import solver
from stability_wb.solver.results import FORCES
from stability_wb.solver.sections import find_section

E, G = 210e6, 81e6
PIN = {"ux": True, "uy": True, "uz": True}
FIXED = {**PIN, "rx": True, "ry": True, "rz": True}
FORKS = {"A": {**PIN, "rx": True}, "B": {"uy": True, "uz": True, "rx": True}}
HINGED = {"release_start": ["ry", "rz"], "release_end": ["ry", "rz"]}
STIFF = {"A": 10.0, "Iy": 1.0, "Iz": 1.0, "It": 1.0}


def bar(nodes, section="HEB 200", material="S235", **more):
    return {"nodes": list(nodes), "section": section, "material": material, **more}


def structure(nodes, members, supports, loads, method="second_order", analysis=None, **more):
    return {
        "nodes": nodes,
        "members": members,
        "supports": copy.deepcopy(supports),
        "load_cases": {"L": {"loads": loads}},
        "combinations": {"C": {"L": 1.0}},
        "analysis": {"method": method, **(analysis or {})},
        **more,
    }


def beam(length, loads, section="IPE 300", supports=FORKS, member=None, **more):
    """The member 'M' along X, from A to B."""
    members = {"M": bar("AB", section, **(member or {}))}
    return structure({"A": [0, 0, 0], "B": [length, 0, 0]}, members, supports, loads, **more)


def column(height, loads, supports, section="HEB 200", member=None, analysis=None, **more):
    """The member 'M' from A up to B, in the plane XZ."""
    members = {"M": bar("AB", section, **(member or {}))}
    nodes = {"A": [0, 0, 0], "B": [0, 0, height]}
    return structure(nodes, members, supports, loads, analysis={"plane": "XZ", **(analysis or {})}, **more)


def portal(loads, span=8.0, height=4.0, feet=PIN, post="HEB 200", girder="IPE 300", analysis=None, **more):
    nodes = {"A": [0, 0, 0], "B": [0, 0, height], "C": [span, 0, height], "D": [span, 0, 0]}
    members = {"left": bar("AB", post), "beam": bar("BC", girder), "right": bar("DC", post)}
    analysis = {"plane": "XZ", **(analysis or {})}
    return structure(nodes, members, {"A": feet, "D": feet}, loads, analysis=analysis, **more)


def space_frame(seed, method="second_order", **analysis):
    """One irregular storey with most kinds of section, joint and load."""
    random = np.random.default_rng(seed)
    corners = [(0, 0), (6, 0), (6, 5), (0, 5)]
    nodes = {f"F{i}": [x, y, 0.0] for i, (x, y) in enumerate(corners)}
    for i, (x, y) in enumerate(corners):
        nodes[f"T{i}"] = (np.array([x, y, 4.0]) + random.uniform(-0.4, 0.4, 3)).tolist()
    members = {f"post{i}": bar([f"F{i}", f"T{i}"], "HEB 200", roll=random.uniform(0, 90)) for i in range(4)}
    for i, section in enumerate(("IPE 300", "UPE 200", "RHS 200x100x6", "IPE 240")):
        members[f"beam{i}"] = bar([f"T{i}", f"T{(i + 1) % 4}"], section)
    members["beam1"]["release_end"] = ["ry", "rz"]
    members["beam3"]["spring_start"] = {"ry": 4000.0}
    members["brace"] = bar(["F0", "T1"], "L 100x100x10", **HINGED)
    loads = [{"node": f"T{i}", "F": [*random.uniform(-5, 5, 2), -random.uniform(50, 150)]} for i in range(4)]
    loads += [
        {"member": "beam0", "q": [0, 0, -6], "q_end": [0, 0, -12], "height": "top"},
        {"member": "beam1", "at": 2.0, "F": [0.5, 0, -4], "height": "top"},
        {"member": "beam2", "q": [1, 0.5, -5], "from": 1.0, "to": 4.0, "offset": 0.05},
        {"node": "T3", "M": [1, -2, 0.5]},
    ]
    supports = {f"F{i}": FIXED if i % 2 else PIN for i in range(4)}
    return structure(nodes, members, supports, loads, method, analysis)


class Solved:
    """The results of a model, looked up by names."""

    def __init__(self, data, combination="C", executor=None):
        self.results = solver.run(solver.build_model(data), executor=executor)
        self.model = self.results.model
        self.combination = self.results.combinations[combination]
        self.alpha_cr = self.combination.alpha_cr

    def state(self, order=None):
        first, second = self.combination.first_order, self.combination.second_order
        return {1: first, 2: second}[order] if order else second or first

    def along(self, member, force, order=None):
        state, rows = self.state(order), self.results.stations.of(list(self.model.members).index(member))
        return state.x[rows] if force == "x" else state.forces[rows, FORCES.index(force)]

    def peak(self, member, force, order=None):
        return float(np.abs(self.along(member, force, order)).max())

    def moved(self, node, order=None):
        return self.state(order).displacements[list(self.model.nodes).index(node)]

    def reaction(self, node, order=None):
        return self.state(order).reactions[list(self.model.supports).index(node)]

    def value(self, member, column):
        return float(self.combination.columns[column][list(self.model.members).index(member)])

    def checks(self, member):
        return {check.name: check for check in self.combination.checks_of(list(self.model.members).index(member))}


def euler(section, length, axis="Iy"):
    return math.pi**2 * E * getattr(find_section(section), axis) / length**2


def fork_moment(section, length):
    """Timoshenko and Gere, Theory of Elastic Stability, Eq. (6-11)."""
    s = find_section(section)
    return math.pi / length * math.sqrt(E * s.Iz * (G * s.It + math.pi**2 * E * s.Iw / length**2))
