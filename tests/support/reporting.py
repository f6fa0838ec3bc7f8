"""Models for the tests of the report, and ways to read what it wrote."""

import copy
from functools import cache
from html.parser import HTMLParser

from frames import beam, column, portal
from plate_theory import girder

from stability_wb.solver import build_model, run

PANEL = {"a": 3, "b": 1, "t": 0.01, "material": "S355", "sigma_x": [1e5, -5e4], "tau": 2e4}


def changed(model, **keys):
    """A key such as members__beam__section reaches into the model."""
    model = copy.deepcopy(model)
    for path, value in keys.items():
        *parents, last = path.split("__")
        place = model
        for key in parents:
            place = place.setdefault(key, {})
        place[last] = value
    return model


def every_input():
    loads = [
        {"self_weight": True},
        {"member": "beam", "q": [0, 0, -2], "q_end": [0, 0, -4], "from": 1, "to": 5, "offset": 0.02, "torque": 0.1},
        {"member": "left", "at": 2, "F": [0, 0, 3], "M": [0, 1, 0], "axes": "local", "height": 0.1},
        {"member": "beam", "temperature": 20, "gradient_z": 5},
        {"node": "D", "settlement": {"uz": -0.005}},
    ]
    model = changed(
        portal(),
        load_cases__Q={"category": "imposed_B", "group": "floors", "loads": loads},
        members__beam__bedding={"twist": 5, "shear_panel": 3000, "height": "top"},
        members__beam__spring_end={"ry": 50000},
        members__right__section_end="HEB 240",
        members__rod={"nodes": ["A", "C"], "section": "RD 16", "material": "S235", "tension_only": True},
        code={"annex": "DE"},
        notes=["A note of the user's."],
    )
    del model["combinations"]
    return model


def row_of_frames(count):
    """Two-hinged frames at 5 m, joined by struts."""
    model = {"nodes": {}, "members": {}, "supports": {}, "load_cases": {"G": {"loads": []}}}
    one = portal()
    for i in range(count):
        model["nodes"] |= {f"{name}{i}": [x, 5 * i, z] for name, (x, _, z) in one["nodes"].items()}
        model["supports"] |= {f"{name}{i}": held for name, held in one["supports"].items() if name in "AD" or not i}
        for name, member in one["members"].items():
            model["members"][f"{name}{i}"] = member | {"nodes": [f"{node}{i}" for node in member["nodes"]]}
        for node in "BC" * bool(i):
            ends = [f"{node}{i - 1}", f"{node}{i}"]
            model["members"][f"strut{node}{i}"] = {"nodes": ends, "section": "CHS 88.9x4", "material": "S235"}
        model["load_cases"]["G"]["loads"].append({"member": f"beam{i}", "q": [0, 0, -10 - (i == 2)]})
    return model | {"combinations": {"C": {"G": 1.35}}}


MODELS = {
    "portal": lambda: portal(compare=["equivalent_member", "full_imperfections", "amplified_sway", "general_method"]),
    "failing": lambda: portal(40.0),
    "unstable": lambda: column(5000.0),
    "unchecked": lambda: changed(portal(), materials={"alu": {"E": "70 GPa"}}, members__left__material="alu"),
    "constants": lambda: changed(beam(), sections={"IPE 300": {"A": 5e-3, "Iy": 8e-5, "Iz": 6e-6, "It": 2e-7}}),
    "analysed": lambda: beam(method="first_order", modes=0),
    "tension": lambda: column(-100.0),
    "eigenmode": lambda: column(method="full_imperfections", imperfections="eigenmode"),
    "amplified": lambda: portal(method="amplified_sway", plane="XZ"),
    "timber": lambda: changed(
        column(50.0),
        sections={"HEB 200": {"shape": "rectangle", "h": 0.2, "b": 0.2}},
        members__column__material="GL24h",
    ),
    "inputs": every_input,
    "plastic": lambda: column(1000.0, method="plastic_zone"),
    "large": lambda: beam(method="large_displacement"),
    "plates": lambda: {
        "plates": {
            "P": PANEL | {"stiffeners": [{"y": 0.3, "A": 1e-3, "I": 3e-6}]},
            "T": PANEL | {"sigma_x": -1e5, "tau": 0},
        }
    },
    "girder": lambda: girder({"web": {"member": "girder", "transverse_stiffeners": [2, 10]}}),
    "frames": lambda: row_of_frames(14),
}


@cache
def results_of(name):
    return run(build_model(MODELS[name]()))


class Page(HTMLParser):
    """The text of an HTML file, its tags with their attributes, and its tables' rows."""

    def __init__(self, path):
        super().__init__()
        self.text, self.tags, self.rows, self._open = "", [], [], None
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append("")
        if tag in ("td", "th", "style"):
            self._open = tag

    def handle_endtag(self, tag):
        if tag == self._open:
            self._open = None
        self.text += "\n" * (tag != "sub")

    def handle_data(self, data):
        data = data.replace("\u00a0", " ")
        if self._open != "style":
            self.text += data
        if self._open in ("td", "th"):
            self.rows[-1][-1] += data
