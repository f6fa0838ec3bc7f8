"""Which bars are braces, and which bar carries which."""

import numpy as np

from .boxes import Boxes
from .contacts import INSIDE, Contact
from .records import Bar

SLENDER = 250  # length over radius of gyration, beyond which a solid bar can carry nothing across it


def find_braces(boxes: Boxes, contacts: list[Contact]) -> np.ndarray:
    braces = np.array([_is_brace(bar, length) for bar, length in zip(boxes.bars, boxes.length)])
    for contact in contacts:
        if _is_cross_bracing(boxes, contact):
            braces[[contact.a.bar, contact.b.bar]] = True
    return braces


def carrying_order(boxes: Boxes, braces: np.ndarray) -> np.ndarray:
    """A weight for each bar: in a joint, the heaviest carries the others."""
    stiffness = np.array([max(bar.section.Iy, bar.section.Iz) for bar in boxes.bars])
    return stiffness * np.where(braces, 1e-6, np.where(boxes.steep, 20, 1))


def _is_brace(bar: Bar, length: float) -> bool:
    return bool(bar.member.get("tension_only")) or bar.role == "brace" or is_rod(bar, length)


def is_rod(bar: Bar, length: float) -> bool:
    """A round or flat bar that is too slender to take compression."""
    section = bar.section
    solid = section.shape is not None and section.shape.kind in ("round", "rectangle")
    return solid and slenderness(bar, length) > SLENDER and section.A < 3e-3 and bar.role != "purlin"


def slenderness(bar: Bar, length: float) -> float:
    return length * (bar.section.A / min(bar.section.Iy, bar.section.Iz)) ** 0.5


def _is_cross_bracing(boxes: Boxes, contact: Contact) -> bool:
    """Two like bars that cross near their middles, other than as a level grid of beams."""
    a, b = contact.a, contact.b
    if a.where != INSIDE or b.where != INSIDE or boxes.bars[a.bar].section != boxes.bars[b.bar].section:
        return False
    pair = [a.bar, b.bar]
    central = all(abs(place.station / boxes.length[place.bar] - 0.5) < 0.15 for place in (a, b))
    slopes = np.abs(boxes.x[pair, 2])
    shape = boxes.bars[a.bar].section.shape
    beam_like = shape is None or shape.kind not in ("L", "CHS", "round")
    grid = beam_like and (slopes.max() < 0.02 or slopes.min() < 0.02 and abs(boxes.x[a.bar] @ boxes.x[b.bar]) < 0.02)
    return central and not grid and not boxes.steep[pair].all() and slopes.max() < 0.999
