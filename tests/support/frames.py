"""Small models for the tests of the result views."""

PINNED = dict.fromkeys(("ux", "uy", "uz", "rz"), True)
FORK = dict.fromkeys(("uy", "uz", "rx"), True)


def member(nodes, section, **more):
    return {"nodes": nodes.split(), "section": section, "material": "S235", **more}


def portal(load=10.0, **analysis):
    """A two-hinged frame of 8 m by 4 m, held sideways at its corners, under `load` in kN/m and 5 kN of wind."""
    return {
        "format": 1,
        "nodes": {"A": [0, 0, 0], "B": [0, 0, 4], "C": [8, 0, 4], "D": [8, 0, 0]},
        "members": {
            "left": member("A B", "HEB 200"),
            "beam": member("B C", "IPE 360", restraints=[{"at": 4, "y": True, "twist": True}]),
            "right": member("D C", "HEB 200"),
        },
        "supports": {"A": PINNED, "D": PINNED, "B": {"uy": True}, "C": {"uy": True}},
        "load_cases": {
            "G": {"loads": [{"member": "beam", "q": [0, 0, -load], "height": "top"}]},
            "W": {"category": "wind", "loads": [{"node": "B", "F": [5, 0, 0]}]},
        },
        "combinations": {"Gravity": {"G": 1.35}, "Wind": {"G": 1.35, "W": 1.5}},
        "analysis": analysis,
    }


def column(force=300.0, **analysis):
    """Euler's second case: 5 m long, with Iy = 5700 cm4 and Iz = 2000 cm4."""
    return {
        "format": 1,
        "sections": {"HEB 200": {"profile": "HEB 200", "Iy": "5700 cm4", "Iz": "2000 cm4"}},
        "nodes": {"foot": [0, 0, 0], "head": [0, 0, 5]},
        "members": {"column": member("foot head", "HEB 200")},
        "supports": {"foot": PINNED, "head": {"ux": True, "uy": True, "rz": True}},
        "load_cases": {"G": {"loads": [{"node": "head", "F": [0, 0, -force]}]}},
        "combinations": {"C": {"G": 1}},
        "analysis": analysis,
    }


def beam(**analysis):
    """6 m between forks under 10 kN/m, so M = 45 kNm and V = 30 kN."""
    return {
        "format": 1,
        "nodes": {"A": [0, 0, 0], "B": [6, 0, 0]},
        "members": {"beam": member("A B", "IPE 300")},
        "supports": {"A": FORK | {"ux": True}, "B": FORK},
        "load_cases": {"G": {"loads": [{"member": "beam", "q": [0, 0, -10]}]}},
        "combinations": {"C": {"G": 1}},
        "analysis": analysis,
    }


def girder():
    """A welded girder whose web has three panels."""
    model = beam(plane="XZ")
    model["sections"] = {"welded": {"shape": "I", "h": 1.24, "b": 0.3, "tw": 0.008, "tf": 0.02}}
    model["members"] = {"girder": member("A B", "welded")}
    model["load_cases"]["G"]["loads"] = [{"member": "girder", "q": [0, 0, -100]}]
    model["plates"] = {"Web": {"member": "girder", "transverse_stiffeners": [2, 4]}}
    return model
