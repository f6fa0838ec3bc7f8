"""Bars as a detailer would model them, for the tests of joining and of IFC."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from stability_wb.idealise import Bar
from stability_wb.solver import build_model, run
from stability_wb.solver.sections import find_section


def bar(name, start, end, section="IPE 300", up=None, cut=(0, 0), **fields):
    """`cut` takes so much off the start and the end."""
    start, end = np.array(start, float), np.array(end, float)
    run = (end - start) / np.linalg.norm(end - start)
    return Bar(name, tuple(start + cut[0] * run), tuple(end - cut[1] * run), up, find_section(section), **fields)


def portal(span=6.0, height=4.0, y=0.0, tag=""):
    """The beam stops 10 mm short of the column flanges, and its top is level with theirs."""
    return [
        bar(f"left{tag}", (0, y, 0), (0, y, height + 0.15), "HEB 200"),
        bar(f"beam{tag}", (0, y, height), (span, y, height), cut=(0.11, 0.11)),
        bar(f"right{tag}", (span, y, 0), (span, y, height + 0.15), "HEB 200"),
    ]


def hall(bays=3, span=15.0, eaves=6.0, rise=1.0, spacing=5.0, cleat=0.008, rafter="IPE 400", brace="RD 20"):
    """Pitched portals, single-span purlins on cleats, eaves struts, and crosses in the walls and roof of one bay."""
    depth, slope = find_section(rafter).shape.h, np.arctan2(rise, span / 2)
    bars = []
    for side, foot, sign in (("W", 0.0, 1), ("E", span, -1)):
        normal = np.array([-sign * np.sin(slope), 0, np.cos(slope)])

        def on_rafter(share, frame, foot=foot, sign=sign):
            return np.array([foot + sign * share * span / 2, frame * spacing, eaves + share * rise])

        for n in range(bays + 1):
            bars.append(
                bar(f"column {side}{n}", (foot, n * spacing, 0), on_rafter(0, n) + (0, 0, depth / 2), "HEA 300")
            )
            bars.append(bar(f"rafter {side}{n}", on_rafter(0, n), on_rafter(1, n), rafter, cut=(0.17, 0.02)))
        for n in range(bays):
            bars.append(bar(f"strut {side}{n}", on_rafter(0, n), on_rafter(0, n + 1), "SHS 100x100x5", cut=(0.2, 0.2)))
            for row, share in enumerate((0.2, 0.55, 0.9)):
                ends = [on_rafter(share, frame) + (depth / 2 + cleat + 0.07) * normal for frame in (n, n + 1)]
                bars.append(bar(f"purlin {side}{n}.{row}", *ends, "IPE 140", tuple(normal), cut=(0.005, 0.005)))
        for a, b in ((0, 1), (1, 0)):
            bars.append(bar(f"wall {side}{a}", (foot, a * spacing, 0), on_rafter(0, b), brace, cut=(0.35, 0.35)))
            bars.append(bar(f"roof {side}{a}", on_rafter(0, a), on_rafter(1, b), brace, cut=(0.4, 0.4)))
    return bars


def motion(degrees=0.0, shift=(0, 0, 0)):
    """A turn about the vertical and a shift, as a 4 x 4 matrix."""
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = Rotation.from_euler("z", degrees, degrees=True).as_matrix(), shift
    return matrix


def up_of(one):
    """Its z, by the convention of docs/file-format.md where it states none."""
    x = np.subtract(one.end, one.start) / np.linalg.norm(np.subtract(one.end, one.start))
    z = np.array(one.z_axis if one.z_axis is not None else (1.0, 0, 0) if abs(x[2]) > 0.999999 else (0, 0, 1.0))
    return (z - (z @ x) * x) / np.linalg.norm(z - (z @ x) * x)


def moved(bars, matrix):
    turn, shift = matrix[:3, :3], matrix[:3, 3]
    return [
        replace(b, start=tuple(turn @ b.start + shift), end=tuple(turn @ b.end + shift), z_axis=tuple(turn @ up_of(b)))
        for b in bars
    ]


def layout(document):
    """Who is joined to whom and how, without coordinates or node names."""
    users = {}
    for name, member in document["members"].items():
        for node in member["nodes"]:
            users.setdefault(node, set()).add(name)
    kinds = {n: (m.get("release_start"), m.get("tension_only")) for n, m in document["members"].items()}
    return sorted(map(sorted, users.values())), kinds


def first_order(document, modes=1):
    """The result of the first combination."""
    results = run(build_model(document | {"analysis": {"method": "first_order", "modes": modes}}))
    return next(iter(results.to_dict()["combinations"].values()))


def alpha_cr(document):
    return first_order(document)["alpha_cr"][0]
