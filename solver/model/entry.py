"""Typed access to one JSON object of a model, with errors that say where."""

import difflib
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NoReturn

from ..errors import ModelError, listed
from .units import Dimension, parse_quantity

Vector = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)
RIGID = float("inf")
LARGEST = 1e30  # keeps products of inputs far from overflow


def shown(value: object) -> str:
    text = repr(value) if not isinstance(value, int) or abs(value) < LARGEST else "a huge number"
    return text if len(text) <= 60 else text[:57] + "..."


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the likeliest of `choices`, or nothing."""
    by_lower = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower()[:100], by_lower, n=1, cutoff=0.7)
    return f" Did you mean '{by_lower[close[0]]}'?" if close else ""


class Entry:
    """A JSON object whose keys must all be known. `where` starts each message."""

    def __init__(self, data: object, where: str, keys: Collection[str] | None = None, members: Iterable[str] = ()):
        self.where = where
        self.members = tuple(members)
        if not isinstance(data, dict):
            self.refuse(f"expected an object in braces, found {shown(data)}.")
        self.data: dict[str, Any] = data
        for key in data:
            if not isinstance(key, str) or not key.strip() or not key.isprintable():
                self.refuse(f"{shown(key)} cannot be a name: it must be visible text on one line.")
            if keys is not None and key not in keys:
                self.refuse(f"unknown key '{key}'.{nearest(key, keys) or ' Known keys: ' + ', '.join(keys) + '.'}")

    def refuse(self, cause: str) -> NoReturn:
        raise ModelError(f"{self.where}: {cause}", members=self.members)

    def __contains__(self, key: str) -> bool:
        return self.data.get(key) is not None

    def required(self, key: str) -> Any:
        if key not in self:
            self.refuse(f"'{key}' is missing.")
        return self.data[key]

    def child(self, key: str, keys: Collection[str] | None = None) -> "Entry":
        return Entry(self.data[key] if key in self else {}, f"{self.where}, '{key}'", keys, self.members)

    def children(self, key: str, keys: Collection[str] | None) -> Iterator["Entry"]:
        for number, item in enumerate(self.sequence(key), 1):
            yield Entry(item, f"{self.where}, '{key}' no. {number}", keys, self.members)

    def sequence(self, key: str) -> list[Any]:
        value = self.data[key] if key in self else []
        if not isinstance(value, list | tuple):
            self.refuse(f"'{key}' must be a list in square brackets, not {shown(value)}.")
        return list(value)

    def text(self, key: str, default: str | None = None) -> str:
        value = self.required(key) if default is None or key in self else default
        if not isinstance(value, str):
            self.refuse(f"'{key}' must be text, not {shown(value)}.")
        return value

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.data[key] if key in self else default
        if not isinstance(value, bool):
            self.refuse(f"'{key}' must be true or false, not {shown(value)}.")
        return value

    def integer(self, key: str, default: int, lowest: int, highest: int) -> int:
        value = self.data[key] if key in self else default
        if isinstance(value, bool) or not isinstance(value, int | float) or value not in range(lowest, highest + 1):
            self.refuse(f"'{key}' must be a whole number from {lowest} to {highest}, not {shown(value)}.")
        return int(value)

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        return self.one_of(key, self.text(key, default), choices) if key in self or default is None else default

    def one_of(self, key: str, word: object, choices: Collection[str]) -> str:
        wanted = word.strip().lower() if isinstance(word, str) else None
        found = next((choice for choice in choices if choice.lower() == wanted), None)
        if found is None:
            self.refuse(f"'{key}' is {shown(word)}, but must be one of {listed(choices, 20)}.")
        return found

    def reference(self, noun: str, name: object, known: Collection[str]) -> str:
        if not isinstance(name, str) or name not in known:
            self.refuse(f"the {noun} {shown(name)} does not exist.{nearest(str(shown(name)).strip(chr(39)), known)}")
        return name

    def convert(self, key: str, value: object, dimension: Dimension) -> float:
        number = value
        if isinstance(value, str):
            try:
                number = parse_quantity(value, dimension)
            except (ValueError, OverflowError) as cause:
                self.refuse(f"cannot read {shown(value)} for '{key}': {cause}.")
        if isinstance(number, bool) or not isinstance(number, int | float):
            self.refuse(f"'{key}' must be a number ({dimension.name}), not {shown(value)}.")
        if not abs(number) < LARGEST:
            self.refuse(f"'{key}' must be a finite number of a sensible size, not {shown(value)}.")
        return float(number)

    def quantity(self, key: str, dimension: Dimension, default: float | None = None) -> float:
        if default is not None and key not in self:
            return default
        return self.convert(key, self.required(key), dimension)

    def positive(self, key: str, dimension: Dimension, default: float | None = None, or_zero: bool = False) -> float:
        value = self.quantity(key, dimension, default)
        if key in self and not (value >= 1 / LARGEST or (or_zero and value == 0)):
            self.refuse(f"'{key}' must be {'zero or ' * or_zero}positive, not {shown(self.data[key])}.")
        return value

    def vector(self, key: str, dimension: Dimension) -> Vector:
        if key not in self:
            return ZERO
        items = self.sequence(key)
        if len(items) != 3:
            self.refuse(f"'{key}' needs three components, not {len(items)}.")
        x, y, z = (self.convert(key, item, dimension) for item in items)
        return x, y, z

    def stiffness(self, key: str, dimension: Dimension) -> float:
        """True is rigid, false or absent is free, and anything else is a spring."""
        value = self.data.get(key)
        if value is None or isinstance(value, bool):
            return RIGID if value else 0.0
        return self.positive(key, dimension, or_zero=True)
