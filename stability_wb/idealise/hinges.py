"""Hinges for the ends of braces and purlins."""

from enum import IntEnum

from .boxes import Boxes
from .joining import Joining
from .joints import Joint
from .roles import is_rod, slenderness

_OWN_CHOICE = ("release_start", "release_end", "spring_start", "spring_end", "tension_only")
_SLENDER_DIAGONAL = 80
_SLACK_CROSS = 300  # the slenderness beyond which the compressed diagonal of a cross counts for nothing


class Proposal(IntEnum):
    """In the order in which they are given up if the structure cannot stand with them."""

    PURLIN = 1
    BRACE = 2
    ROD = 3


RELEASES = {Proposal.PURLIN: ("ry",), Proposal.BRACE: ("ry", "rz")}


def propose(boxes: Boxes, joining: Joining, chains: list[list[Joint]]) -> dict[int, Proposal]:
    """For each bar that spans between stronger members, what both of its ends become.

    In a structure without bracing the purlins stay rigid, since they may be all that keeps its frames upright.
    """
    spanning = [index for index, chain in enumerate(chains) if _spans(boxes, joining, index, chain)]
    diagonals = {index for index in spanning if _is_diagonal(boxes, joining, index, chains[index])}
    braced = joining.braces.any() or bool(diagonals)
    crossed = {
        place.bar
        for contact in joining.kept_apart
        if joining.braces[contact.a.bar] and joining.braces[contact.b.bar]
        for place in (contact.a, contact.b)
    }
    proposals = {}
    for index in spanning:
        bar, chain = boxes.bars[index], chains[index]
        shape, length, single_span = bar.section.shape, boxes.length[index], len(chain) == 2
        tie = single_span and shape is not None and shape.kind == "L" and not boxes.steep[index]
        slack = is_rod(bar, length) or index in crossed and slenderness(bar, length) > _SLACK_CROSS
        if slack and single_span:
            proposals[index] = Proposal.ROD
        elif joining.braces[index] or index in diagonals or braced and tie:
            proposals[index] = Proposal.BRACE
        elif braced and (bar.role == "purlin" or _lies_on_top(boxes, joining, index, chain)):
            proposals[index] = Proposal.PURLIN
    return proposals


def _spans(boxes: Boxes, joining: Joining, bar: int, chain: list[Joint]) -> bool:
    """Whether two stronger members carry its ends, and the user has not said how."""
    if not chain or any(key in boxes.bars[bar].member for key in _OWN_CHOICE):
        return False
    carriers = {chain[0].carrier, chain[-1].carrier} - {bar}
    return len(carriers) == 2 and all(not joining.braces[c] and joining.order[c] > joining.order[bar] for c in carriers)


def _is_diagonal(boxes: Boxes, joining: Joining, bar: int, chain: list[Joint]) -> bool:
    """A slender tube or angle that carries nothing, and runs askew to a stronger member at each of its ends."""
    one = boxes.bars[bar]
    if one.drawn or len(chain) > 2 or one.section.shape is None or one.section.shape.kind in ("I", "U", "outline"):
        return False
    stronger = ([other for other in joint.places if joining.order[other] > joining.order[bar]] for joint in chain)
    askew = all(any(0.25 < abs(boxes.x[bar] @ boxes.x[other]) < 0.97 for other in others) for others in stronger)
    return askew and one.role != "column" and slenderness(one, boxes.length[bar]) > _SLENDER_DIAGONAL


def _lies_on_top(boxes: Boxes, joining: Joining, bar: int, chain: list[Joint]) -> bool:
    """Whether the bar is level, carries no beam, and passes outside the much stronger members at both of its ends."""
    carried = (other for joint in chain if joint.carrier == bar for other in joint.places if other != bar)
    if abs(boxes.x[bar, 2]) > 0.1 or not all(joining.braces[other] for other in carried):
        return False
    for joint in (chain[0], chain[-1]):
        centre = boxes.centre[joint.carrier]
        arm = boxes.point(bar, boxes.station(bar, joining.joints.point(joint))) - centre
        beside = abs(boxes.axes[joint.carrier, 1:] @ arm) > boxes.half[joint.carrier, 1:]
        if not beside.any() or boxes.bars[joint.carrier].section.Iy < 2 * boxes.bars[bar].section.Iy:
            return False
    return True
