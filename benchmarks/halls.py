"""The benchmark halls of ../shared/bench, and a variant that is braced by crossed rods."""

import runpy
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parents[2] / "shared" / "bench"
SIZES = {"small": (10, 1), "large": (40, 3), "tenfold": (148, 9)}


def hall(size: str, combinations: int = 50, rods: bool = False, full: bool = False) -> dict[str, Any]:
    """`full` asks for the default job in place of second order alone."""
    model = runpy.run_path(str(BENCH / "make_hall.py"))["hall"](*SIZES[size], combinations)
    if full:
        del model["analysis"]
    return with_crossed_rods(model) if rods else model


def with_crossed_rods(model: dict[str, Any]) -> dict[str, Any]:
    at = {tuple(point): name for name, point in model["nodes"].items()}
    for name in [name for name, member in model["members"].items() if member["section"] == "brace"]:
        start, end = model["members"].pop(name)["nodes"]
        (x0, y0, z0), (x1, y1, z1) = model["nodes"][start], model["nodes"][end]
        for suffix, nodes in (("a", [start, end]), ("b", [at[x0, y1, z0], at[x1, y0, z1]])):
            model["members"][name + suffix] = {
                "nodes": nodes,
                "section": "RD 30",
                "material": "S355",
                "tension_only": True,
            }
    return model
