"""Which part of a structure a picture shows, and from where."""

from dataclasses import dataclass, field

import numpy as np

from ..language import tr
from ..presentation.picture import Picture
from ..presentation.surface import Skeleton

FEW_MEMBERS = 20  # up to which a picture is clear as it is
MANY_MEMBERS = 400  # from which the waves of single members cannot be seen in the whole
IN_PLANE = 1e-3  # of the structure's size


@dataclass(frozen=True, eq=False)
class Framing:
    """The masks run over the members."""

    focus: np.ndarray | None = None  # (n, 3): only their surroundings are shown
    shown: np.ndarray | None = None
    coloured: np.ndarray | None = None  # the others are grey lines
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Camera:
    """From points in space to points on the paper."""

    view: np.ndarray  # rows: right, up, and towards the viewer
    scale: float
    size: np.ndarray
    centre: np.ndarray = field(repr=False)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return (points @ self.view[:2].T - self.centre) * self.scale + self.size / 2

    def sees(self, pieces: np.ndarray) -> np.ndarray:
        """For (n, corners, 2) on the paper."""
        return ((pieces.max(axis=1) >= 0) & (pieces.min(axis=1) <= self.size)).all(axis=1)


def view_of(points: np.ndarray, twisted: bool) -> np.ndarray:
    """Square on to points that lie in a vertical plane, and else from above at a slant."""
    extent = np.ptp(points, axis=0)
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    across = np.array([0.0, 1.0]) if extent[1] <= IN_PLANE * extent.max() else np.linalg.eigh(plan.T @ plan)[1][:, 0]
    if not twisted and np.ptp(plan @ across) <= 3 * IN_PLANE * extent.max():
        return _looking((np.degrees(np.arctan2(-across[0], across[1])) + 89) % 180 - 89, 0)
    return _looking(52 if extent[1] > 1.3 * extent[0] else 32, 24)


def _looking(azimuth: float, elevation: float) -> np.ndarray:
    turn, tilt = np.radians([azimuth, elevation])
    right = np.array([np.cos(turn), np.sin(turn), 0.0])
    towards = np.array([np.sin(turn) * np.cos(tilt), -np.cos(turn) * np.cos(tilt), np.sin(tilt)])
    return np.array([right, np.cross(towards, right), towards])


def moving_part(skeleton: Skeleton, picture: Picture) -> Framing:
    """Members that stay still fade, and a local shape is enlarged."""
    if picture.shape is None or len(skeleton.members) <= FEW_MEMBERS:
        return Framing()
    movement = skeleton.largest(skeleton.movement(picture.shape))
    coloured, leading = movement > 0.08 * movement.max(), (movement > 0.3 * movement.max())[skeleton.station_member]
    if len(skeleton.members) >= MANY_MEMBERS and _is_local(skeleton, picture.shape):
        leader = int(movement.argmax())
        distance = np.linalg.norm(skeleton.stations.points - skeleton.middle(leader), axis=1)
        leading &= distance <= skeleton.lengths[leader]
    points = skeleton.stations.points[leading]
    size = float(np.linalg.norm(np.ptp(points, axis=0))) if len(points) else np.inf
    if size > 0.5 * skeleton.size:
        return Framing(coloured=coloured)
    margins = 0.15 * size * np.vstack([np.eye(3), -np.eye(3)])
    focus = np.vstack([points, points + picture.shape[leading, :3]])[:, None] + margins
    return Framing(focus.reshape(-1, 3), coloured=coloured, remark=tr("Detail"))


def _is_local(skeleton: Skeleton, shape: np.ndarray) -> bool:
    """Whether members bend between ends that nearly stay in place."""
    movement = skeleton.movement(shape)
    return bool(movement[[skeleton.starts, skeleton.ends]].max() < 0.3 * movement.max())


def frame_of(skeleton: Skeleton, member: int) -> np.ndarray:
    """Which members lie in the plane of that member's web."""
    ends = skeleton.stations.points[np.column_stack([skeleton.starts, skeleton.ends])]
    distance = np.abs((ends - skeleton.middle(member)) @ skeleton.stations.axes[member, 1])
    return (distance <= IN_PLANE * min(skeleton.size, 30.0)).all(axis=1)
