"""Hinges for the ends of braces and purlins."""

from .boxes import Boxes
from .joining import Joining
from .joints import Joint

_OWN_CHOICE = ("release_start", "release_end", "spring_start", "spring_end", "tension_only")


def propose_releases(boxes: Boxes, joining: Joining, chains: list[list[Joint]]) -> dict[int, list[str]]:
    """The releases for both ends of each bar that spans between stronger members.

    In a structure without bracing the purlins stay rigid, since they may be all that keeps its frames upright.
    """
    braced = joining.braces.any()
    proposals = {}
    for bar, chain in enumerate(chains):
        if not chain or any(key in boxes.bars[bar].member for key in _OWN_CHOICE):
            continue
        if not all(_is_carried(joining, bar, joint) for joint in (chain[0], chain[-1])):
            continue
        shape = boxes.bars[bar].section.shape
        tie = len(chain) == 2 and shape is not None and shape.kind == "L" and not boxes.steep[bar]
        if joining.braces[bar] or braced and tie:
            proposals[bar] = ["ry", "rz"]
        elif braced and (boxes.bars[bar].role == "purlin" or _lies_on_top(boxes, joining, bar, chain)):
            proposals[bar] = ["ry"]
    return proposals


def _is_carried(joining: Joining, bar: int, joint: Joint) -> bool:
    carrier = joint.carrier
    return carrier != bar and not joining.braces[carrier] and joining.order[carrier] > joining.order[bar]


def _lies_on_top(boxes: Boxes, joining: Joining, bar: int, chain: list[Joint]) -> bool:
    """Whether the bar is level, carries nothing, and passes outside the much stronger members at both of its ends."""
    if abs(boxes.x[bar, 2]) > 0.1 or any(joint.carrier == bar for joint in chain):
        return False
    for joint in (chain[0], chain[-1]):
        node = joining.joints.point(joint)
        arm = boxes.point(bar, boxes.station(bar, node)) - node
        beside = abs(boxes.axes[joint.carrier, 1:] @ arm) > boxes.half[joint.carrier, 1:]
        if not beside.any() or boxes.bars[joint.carrier].section.Iy < 2 * boxes.bars[bar].section.Iy:
            return False
    return True
