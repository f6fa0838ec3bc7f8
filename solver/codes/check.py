"""What the clauses take and what they give. All arrays are flat rows in kN and m."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from ..sections import Section, make_section

_KEPT = np.array([np.nan, 1.0])
_BOOK_VALUE = 1.05  # how far a table's rounded constant may exceed the computed one


@dataclass(frozen=True)
class SectionForces:
    """In principal axes. N is positive in tension."""

    N: np.ndarray
    Vy: np.ndarray
    Vz: np.ndarray
    Mx_primary: np.ndarray
    Mx_secondary: np.ndarray
    My: np.ndarray
    Mz: np.ndarray
    B: np.ndarray

    @classmethod
    def of(cls, **given: ArrayLike) -> "SectionForces":
        """From some of the forces, as numbers or rows; the others are zero."""
        columns = {**{field.name: 0.0 for field in fields(cls)}, **given}
        rows = np.broadcast_arrays(*(np.atleast_1d(np.asarray(column, float)) for column in columns.values()))
        return cls(**dict(zip(columns, rows)))

    def take(self, rows: np.ndarray | slice) -> "SectionForces":
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            rows = slice(None) if rows.all() else np.flatnonzero(rows)
        return SectionForces(**{name: column[rows] for name, column in vars(self).items()})


@dataclass(frozen=True)
class MemberActions:
    """One row for each stretch between held points and combination."""

    N: np.ndarray  # the largest compression, positive
    My: np.ndarray  # the largest magnitudes
    Mz: np.ndarray
    My_sign: np.ndarray
    N_cr_y: np.ndarray  # inf where that buckling is prevented
    N_cr_z: np.ndarray
    N_cr_T: np.ndarray
    M_cr: np.ndarray  # about the major axis
    diagram_y: np.ndarray  # (rows, 9) signed moments at equal spacing, over the whole span for that axis
    diagram_z: np.ndarray
    diagram_lt: np.ndarray
    sway_y: np.ndarray
    sway_z: np.ndarray
    loose_y: np.ndarray  # the held points give way
    loose_z: np.ndarray
    length_lt: np.ndarray
    # From twisting in first order. Both are 0 beside second-order forces, which hold its effect.
    B: np.ndarray
    Mz_twisted: np.ndarray  # the part of My that the twist turns about z


@dataclass(frozen=True)
class Check:
    name: str
    rule: str  # a key of RULES
    utilisation: np.ndarray  # NaN where the rule does not apply
    values: Mapping[str, np.ndarray]


class _ByRow(Mapping[str, np.ndarray]):
    """Spreads a constant over the rows only when it is asked for."""

    def __init__(self, values: Mapping[str, ArrayLike], shape: tuple[int, ...]) -> None:
        self._values, self._shape = values, shape

    def __getitem__(self, key: str) -> np.ndarray:
        value = np.asarray(self._values[key])
        if value.ndim == 0:  # as broadcast_to would, at a fifth of its cost
            return np.ndarray(self._shape, value.dtype, value, strides=(0,) * len(self._shape))
        return value if value.shape == self._shape else np.broadcast_to(value, self._shape)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


@dataclass(frozen=True)
class Rule:
    """A clause as it is printed. Results store the `id`, so it never changes.

    Each of `lines` reads "key = formula", where the formula names other values as {key}. A part in ⟨ ⟩ is left out
    if it is a term of zero or a factor of one. Of several lines for one key, the first whose values exist is printed.
    `confirmed` is false if any part is known only from memory. `resistance` is the symbol of the value of that name.
    """

    id: str
    clause: str
    title_en: str
    title_de: str
    lines: tuple[str, ...]
    confirmed: bool
    resistance: str = ""

    def title(self, language: str = "en") -> str:
        return self.title_de if language == "de" else self.title_en

    def check(
        self, name: str, utilisation: np.ndarray, values: Mapping[str, ArrayLike], applies: ArrayLike = True
    ) -> list[Check]:
        """A list of the one check, or an empty one if it applies to no row."""
        if not np.any(applies):
            return []
        return [self.checked(name, utilisation, values, applies)]

    def checked(
        self, name: str, utilisation: np.ndarray, values: Mapping[str, ArrayLike], applies: ArrayLike = True
    ) -> Check:
        # NaN means "does not apply" to the caller, so one that came from the input must fail instead.
        shown = np.fmin(utilisation, np.inf)
        if not np.all(applies):
            shown = shown * _KEPT.take(np.asarray(applies, bool).view(np.uint8))  # unlike where(), without branching
        return Check(name, self.id, shown, _ByRow({**values, "utilisation": shown}, shown.shape))


def resisting(section: Section) -> Section:
    """Without given constants that make it much stiffer than its shape, since they add no strength."""
    own = make_section(section.name, section.shape) if section.shape else section
    kept = {key: getattr(own, key) for key in ("A", "Iy", "Iz")}
    return replace(section, **{key: size for key, size in kept.items() if getattr(section, key) > _BOOK_VALUE * size})


def ratio(action: ArrayLike, resistance: ArrayLike) -> np.ndarray:
    """|action| / resistance: 0 without an action, and inf where no resistance is left."""
    with np.errstate(over="ignore"):
        return np.abs(action) / np.maximum(resistance, 1e-320)


def spread(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Put values that were found for the mask `rows` back among all rows."""
    if len(values) == len(rows):
        return values
    full = np.full(rows.shape, np.nan)
    full[rows] = values
    return full
