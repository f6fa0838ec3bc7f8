"""Values along the members in a form that compresses several times better than floats do."""

import numpy as np

# By record and field: a column's peak is divided into 2**BITS steps. Buckling shapes are only drawn.
BITS = {("State", "forces"): 20, ("State", "shape"): 20, ("Figure", "shape"): 20, ("Mode", "shape"): 13}


def pack(values: np.ndarray, bits: int) -> tuple[np.ndarray, np.ndarray]:
    """From finite (stations, columns) to bytes (4, columns, stations), and each column's step. Zeros stay zeros."""
    steps = np.abs(values).max(axis=0, initial=0.0).astype(float) / 2**bits
    rises = np.diff(np.rint(values / np.where(steps > 0, steps, 1.0)).T, prepend=0).astype(np.int32)
    # With the sign in the lowest bit, the high bytes of small rises are all zero.
    folded = np.ascontiguousarray((rises << 1) ^ (rises >> 31), "<i4")
    return np.ascontiguousarray(np.moveaxis(folded[..., None].view(np.uint8), -1, 0)), steps


def unpack(planes: np.ndarray, steps: np.ndarray) -> np.ndarray:
    folded = np.ascontiguousarray(np.moveaxis(planes, 0, -1)).view("<i4")[..., 0]
    counts = np.cumsum((folded >> 1) ^ -(folded & 1), axis=1)
    return np.ascontiguousarray(counts.T * steps, np.float32)
