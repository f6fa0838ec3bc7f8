"""One model that uses every key of docs/file-format.md which concerns members."""

PIN = {"ux": True, "uy": True, "uz": True}
HOSTILE = "b'); #1=IFCWALL('\\X2\\ü名 😀 /* <b>"


def full_model():
    nodes = {}
    for tag, y in (("1", 0), ("2", 5)):
        nodes |= {f"A{tag}": [0, y, 0], f"B{tag}": [0, y, 4], f"C{tag}": [6, y, 4.5], f"D{tag}": [6, y, 0]}
    nodes |= {"P1": [3, 0, 4.25], "P2": [3, 5, 4.25], "Q": [0, 2.5, 4], "R": [-1, 2.5, 4]}
    hinged = {"release_start": ["ry", "rz"], "release_end": ["ry", "rz"]}
    members = {
        "left": (["A1", "B1"], "HEB 200", "S355", {"roll": 20, "spring_start": {"warping": True}}),
        "right": (["D1", "C1"], "slim", "S235", {"section_end": "deep"}),
        HOSTILE: (
            ["B1", "P1", "C1"],
            "IPE 300",
            "S235",
            {"bedding": {"twist": 4, "shear_panel": 900, "height": "top"}},
        ),
        "left 2": (["A2", "B2"], "RHS 200x100x8", "own", {}),
        "right 2": (["D2", "C2"], "CHS 168.3x8", "S235", {"overhang_end": 0.2}),
        "beam 2": (
            ["B2", "P2", "C2"],
            "mono",
            "S235",
            {"spring_end": {"ry": 9000}, "restraints": [{"at": 1.5, "y": 500, "height": "top"}]},
        ),
        "purlin": (["P1", "P2"], "UPE 160", "S235", {"offset_start": [0, 0.1, 0.23], "offset_end": [0, 0, 0.23]}),
        "eaves": (["B1", "Q", "B2"], "bare", "S235", {}),
        "joist": (["C1", "C2"], "plank", "GL24h", hinged),
        "bracket": (["Q", "R"], "zed", "S235", {}),
        "rod": (["A1", "B2"], "RD 20", "S235", {"tension_only": True}),
        "counter": (["A2", "B1"], "RD 20", "S235", {"tension_only": True}),
        "strut": (["D1", "C2"], "L 150x100x10", "S235", hinged),
    }
    plates = {"shape": "I", "b": 0.2, "tw": 0.008, "tf": 0.014}
    zed = [[-0.002, -0.1], [0.068, -0.1], [0.068, -0.096], [0.002, -0.096]]
    return {
        "format": 1,
        "title": "Halle 'Süd'",
        "notes": ["A note; with\na line break."],
        "code": {"annex": "DE", "gamma_M1": 1.1},
        "materials": {"own": {"kind": "steel", "E": "200 GPa", "G": "77 GPa", "fy": "300 MPa"}},
        "sections": {
            "slim": plates | {"h": 0.2},
            "deep": plates | {"h": 0.4},
            "mono": plates | {"h": 0.3, "b_bottom": 0.12},
            "bare": {"A": "30 cm2", "Iy": "900 cm4", "Iz": "700 cm4", "It": "1000 cm4", "Iw": "2000 cm6"},
            "plank": {"shape": "rectangle", "h": 0.24, "b": 0.1},
            "zed": {"shape": "outline", "points": [*zed, *([-y, -z] for y, z in zed)]},
        },
        "nodes": nodes,
        "members": {
            name: {"nodes": chain, "section": section, "material": material} | more
            for name, (chain, section, material, more) in members.items()
        },
        "supports": {
            "A1": PIN | {"rz": True, "warping": True},
            "D1": PIN | {"ry": 5000, "rz": True},
            "A2": PIN | {"rx": True, "ry": True, "rz": True},
            "D2": {"ux": True, "uy": True, "uz": 80000},
        },
        "load_cases": {
            "G": {"loads": [{"self_weight": True}, {"member": HOSTILE, "q": [0, 0, -6], "height": "top"}]},
            "S": {
                "category": "snow",
                "loads": [
                    {"member": "beam 2", "q": [0, 0, -2], "q_end": [0, 0, -5], "from": 1, "to": 4},
                    {"member": "purlin", "at": 2, "F": [0, 1, -3], "axes": "local"},
                    {"member": "eaves", "q": [0, 0.5, 0], "torque": 0.2, "axes": "local"},
                    {"node": "R", "F": [0, 0, -1], "M": [0, 0.1, 0]},
                ],
            },
            "W": {"category": "wind", "group": "wind", "loads": [{"node": "B1", "F": [4, 3, 0]}]},
            "T": {"category": "temperature", "loads": [{"member": "left 2", "temperature": 20, "gradient_z": 50}]},
            "U": {"category": "settlement", "loads": [{"node": "D1", "settlement": {"uz": -0.005}}]},
            "empty": {"loads": []},
        },
        "combinations": {"ULS": {"G": 1.35, "S": 1.5, "W": 0.9, "T": 0.9, "U": 1}, "Wind": {"G": 1, "W": 1.5}},
        "imperfections": {"lean": {"members": ["left", "right"], "sway": [0.005, 0, 0]}},
        "figures": {"leaning": {"lean": 1}},
        "corners": {"B1": {"doubler": 0.008}},
        "plates": {"web": {"a": 2, "b": 1, "t": 0.012, "material": "S235", "sigma_x": "50 MPa"}},
        "analysis": {"modes": 2, "axial_forces": "first_order", "figures": {"Wind": "leaning"}},
    }
