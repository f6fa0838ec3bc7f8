"""From bars to an analysis model: the steps of the idealisation, and the notes on them."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from ..solver.errors import ModelError, listed
from ..solver.model.model import FORMAT
from .boxes import Boxes
from .builder import Builder, node_names
from .contacts import COINCIDENT
from .duplicates import find_duplicates, find_laps
from .hinges import propose
from .joining import Joining
from .joints import SHORTEST_PIECE, Joint
from .library import unused_name
from .records import Bar, Change, Idealised, LeftOut, as_point
from .steadiness import moving_nodes

TOLERANCE = 0.05  # m between two bodies that still counts as touching
REACH = 0.5  # m that a brace may stop short of its joint; other members half of it, and twice on gussets
FARTHEST = 1e9  # m from the origin, beyond which a coordinate has lost its millimetres
LONGEST = 1e4  # m
_SUMMARIES = {
    "extended": "Member ends extended to their joints: {count}, by up to {size:.0f} mm.",
    "trimmed": "Member ends shortened to their joints: {count}, by up to {size:.0f} mm.",
    "offset": "Eccentric connections, kept as rigid arms: {count}, up to {size:.0f} mm long.",
    "crossing": "Places where two members cross and touch, taken as rigidly joined: {count}.",
    "kept_apart": "Places where a brace passes another member, not joined: {count}.",
    "hinge": "Ends of braces and purlins taken as hinged: {count}.",
    "tension_only": "Slender rods, flats and crossed braces taken to carry tension only: {names}.",
    "duplicate": "Members left out because they lie within another: {names}.",
}


def idealise(
    bars: Iterable[Bar], tolerance: float = TOLERANCE, reach: float = REACH, propose_hinges: bool = True
) -> Idealised:
    """Join bars whose bodies come within `tolerance`, or whose cut-back ends do within `reach`."""
    for name, value in (("tolerance", tolerance), ("reach", reach)):
        if not 0 <= value <= 2:
            raise ModelError(f"The joining {name} is {value:g} m. It must be between 0 and 2 m.")
    sifted = Idealised({"format": FORMAT, "notes": [], "nodes": {}, "members": {}})
    usable = _usable(bars, sifted)
    if not usable:
        return sifted
    boxes = _without_laps(_without_duplicates(Boxes(usable), sifted), sifted)
    joining = Joining(boxes, max(tolerance, COINCIDENT), reach)
    chains = joining.joints.settle()
    result = _hinged(boxes, joining, chains) if propose_hinges else Builder(boxes, joining, chains, {}).result
    result.changes[:0], result.left_out[:0] = sifted.changes, sifted.left_out
    result.document["notes"][:0] = sifted.document["notes"] + _summary(result)
    if seated := [boxes.bars[bar].name for bar in joining.seated]:
        result.document["notes"].append(
            f"{listed(seated)} would hang in the air, and are taken to sit on cleats on the members that they pass."
        )
    return result


def _usable(bars: Iterable[Bar], result: Idealised) -> list[Bar]:
    named: dict[str, Bar] = {}
    for bar in bars:
        length = math.dist(bar.start, bar.end)
        if not (length < LONGEST and math.hypot(*bar.start) < FARTHEST):
            raise ModelError(
                f"The bar '{bar.name}' is over {LONGEST / 1e3:g} km long, or has an impossible coordinate. "
                "Check its placement and the unit of length."
            )
        if length < SHORTEST_PIECE:
            result.left_out.append(LeftOut(bar.name, bar.guid, "it has no length"))
            result.document["notes"].append(f"'{bar.name}' is left out: it has no length.")
        else:
            name = unused_name(bar.name, named)
            named[name] = bar if name == bar.name else replace(bar, name=name)
    return list(named.values())


def _without_duplicates(boxes: Boxes, result: Idealised) -> Boxes:
    bars, duplicates = boxes.bars, find_duplicates(boxes)
    for index, original in sorted(duplicates.items()):
        _leave_out_within(bars[index], bars[original].name, result)
    return Boxes([bar for index, bar in enumerate(bars) if index not in duplicates]) if duplicates else boxes


def _leave_out_within(bar: Bar, other: str, result: Idealised) -> None:
    text = f"'{bar.name}' lies within '{other}' and is left out"
    result.left_out.append(LeftOut(bar.name, bar.guid, f"it duplicates '{other}'"))
    result.changes.append(Change("duplicate", (bar.name, other), as_point(bar.start), as_point(bar.end), text))


def _without_laps(boxes: Boxes, result: Idealised) -> Boxes:
    laps, bars = find_laps(boxes), []
    for index, bar in enumerate(boxes.bars):
        if index not in laps:
            bars.append(bar)
        elif laps[index][1] - laps[index][0] < 2 * TOLERANCE:
            result.left_out.append(LeftOut(bar.name, bar.guid, "it is a sleeve between two members"))
            result.document["notes"].append(f"'{bar.name}' is left out: it is a sleeve between two members.")
        else:
            start, end = (as_point(boxes.point(index, station)) for station in laps[index])
            bars.append(replace(bar, start=start, end=end))
            for side, old, new in (("start", bar.start, start), ("end", bar.end, end)):
                if (cut := math.dist(old, new)) > COINCIDENT:
                    text = f"'{bar.name}' is trimmed by {1e3 * cut:.0f} mm at its {side}, where it laps another"
                    result.changes.append(Change("trimmed", (bar.name,), as_point(old), new, text))
    return Boxes(bars) if laps else boxes


def _hinged(boxes: Boxes, joining: Joining, chains: list[list[Joint]]) -> Idealised:
    """With the proposed hinges, less those that would make a mechanism of it."""
    proposals, names = propose(boxes, joining, chains), node_names(boxes, chains)
    first = result = Builder(boxes, joining, chains, proposals).result
    withdrawn: list[int] = []
    without_hinges = cache(lambda: Builder(boxes, joining, chains, {}).result.document)
    while (proposals or withdrawn) and (moving := moving_nodes(result.document, without_hinges)):
        involved = [bar for bar in proposals if not moving.isdisjoint(names[joint] for joint in chains[bar])]
        if not involved:  # the user's own hinges are to blame
            return first
        mildest = min(proposals[bar] for bar in involved)
        withdrawn += [bar for bar in involved if proposals[bar] == mildest]
        proposals = {bar: proposals[bar] for bar in proposals.keys() - withdrawn}
        result = Builder(boxes, joining, chains, proposals).result
    if withdrawn:
        result.document["notes"].append(
            f"Warning: {listed(boxes.bars[bar].name for bar in withdrawn)} stay rigidly joined, because hinges would "
            "leave a mechanism on pinned column feet. Check their connections, and look for missing bracing."
        )
    return result


def _summary(result: Idealised) -> list[str]:
    notes = []
    for kind, sentence in _SUMMARIES.items():
        if changes := [change for change in result.changes if change.kind == kind]:
            size = 1e3 * max(math.dist(change.from_point, change.to_point) for change in changes)
            notes.append(sentence.format(count=len(changes), size=size, names=listed(c.members[0] for c in changes)))
    if any(len(member["nodes"]) > 2 for member in result.document["members"].values()) or result.changes:
        notes.append("Joints are rigid wherever no hinge is given.")
    return notes
