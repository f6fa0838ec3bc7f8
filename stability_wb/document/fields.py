"""Fields: one description of an input gives its properties, its form and its place in the model file.

A field's value is what the model file holds, in kN and m.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from ..language import mark
from .units import NUMBER, Unit

# Name, FreeCAD's type, and the unit or the enumeration's items.
Property = tuple[str, str, Unit | list[str] | None]


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    key: str = ""  # its dotted path in the model file's entry, if it goes there as it is
    _: KW_ONLY
    default: Any = None
    when: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)  # the values of other fields that it needs
    page: str = ""
    tip: str = ""

    property_type = "App::PropertyString"

    @property
    def initial(self) -> Any:
        """The value in a new object."""
        return self.default

    def properties(self) -> Iterator[Property]:
        yield self.name, self.property_type, None

    def get(self, obj: Any) -> Any:
        return getattr(obj, self.name)

    def set(self, obj: Any, value: Any) -> None:
        setattr(obj, self.name, value)

    def applies(self, values: Mapping[str, Any]) -> bool:
        return all(values[name] in allowed for name, allowed in self.when.items())


@dataclass(frozen=True)
class Text(Field):
    blank: str = ""  # what an empty text means

    def get(self, obj: Any) -> str | None:
        return getattr(obj, self.name).strip() or None

    def set(self, obj: Any, value: str | None) -> None:
        setattr(obj, self.name, value or "")


class SectionName(Text):
    pass


class MaterialName(Text):
    pass


@dataclass(frozen=True)
class Reference(Text):
    """The key of another input."""

    kind: str = ""


class Drawing(Text):
    """The key of a flat object in the document."""


class Lines(Field):
    property_type = "App::PropertyStringList"

    def set(self, obj: Any, value: list[str] | None) -> None:
        setattr(obj, self.name, list(value or ()))


class Flag(Field):
    property_type = "App::PropertyBool"

    def set(self, obj: Any, value: bool | None) -> None:
        setattr(obj, self.name, bool(value))


@dataclass(frozen=True)
class Integer(Field):
    lowest: int = 1
    highest: int = 1000
    property_type = "App::PropertyInteger"


@dataclass(frozen=True)
class Choice(Field):
    """One of `options`, which maps values to labels. The value "default" leaves the key out."""

    options: Mapping[str, str] = field(default_factory=dict)

    @property
    def initial(self) -> str:
        return self.default or next(iter(self.options))

    def properties(self) -> Iterator[Property]:
        yield self.name, "App::PropertyEnumeration", list(self.options)

    def set(self, obj: Any, value: str | None) -> None:
        setattr(obj, self.name, value or next(iter(self.options)))


@dataclass(frozen=True)
class Choices(Lines):
    options: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Quantity(Field):
    unit: Unit = NUMBER
    blank: str = ""  # if given, zero stands for "left out", and this says what that means

    def properties(self) -> Iterator[Property]:
        yield self.name, self.unit.property_type, self.unit

    def get(self, obj: Any) -> float | None:
        value = _number(obj, self.name, self.unit)
        return None if self.blank and not value else value

    def set(self, obj: Any, value: float | None) -> None:
        _set_number(obj, self.name, self.unit, value or 0.0)


@dataclass(frozen=True)
class Vector(Field):
    unit: Unit = NUMBER

    def properties(self) -> Iterator[Property]:
        for axis in "XYZ":
            yield self.name + axis, self.unit.property_type, self.unit

    def get(self, obj: Any) -> list[float]:
        return [_number(obj, self.name + axis, self.unit) for axis in "XYZ"]

    def set(self, obj: Any, value: list[float] | None) -> None:
        for axis, component in zip("XYZ", value or (0, 0, 0)):
            _set_number(obj, self.name + axis, self.unit, component)


@dataclass(frozen=True)
class Either(Field):
    """One of `options`, or a number. The last option is the one that stands for the number."""

    unit: Unit = NUMBER
    options: Mapping[str, str] = field(default_factory=dict)

    def properties(self) -> Iterator[Property]:
        yield self.name, "App::PropertyEnumeration", list(self.options)
        yield f"{self.name}Value", self.unit.property_type, self.unit

    def get(self, obj: Any) -> Any:
        return self.join(getattr(obj, self.name), _number(obj, f"{self.name}Value", self.unit))

    def set(self, obj: Any, value: Any) -> None:
        option, number = self.split(value)
        setattr(obj, self.name, option)
        _set_number(obj, f"{self.name}Value", self.unit, number)

    def join(self, option: str, number: float) -> Any:
        return number if option == list(self.options)[-1] else option

    def split(self, value: Any) -> tuple[str, float]:
        if value is None or isinstance(value, str):
            return value or next(iter(self.options)), 0.0
        return list(self.options)[-1], value


@dataclass(frozen=True)
class Stiffness(Either):
    """False is free, True is rigid, and a number is a spring."""

    options: Mapping[str, str] = field(
        default_factory=lambda: {"free": mark("Free"), "rigid": mark("Rigid"), "spring": mark("Spring")}
    )

    def join(self, option: str, number: float) -> bool | float:
        return number if option == "spring" else option == "rigid"

    def split(self, value: bool | float | None) -> tuple[str, float]:
        if value is True or not value:
            return "rigid" if value else "free", 0.0
        return "spring", value


@dataclass(frozen=True)
class Rows(Field):
    """A list of items, each with a number for some of `parts`, by their keys."""

    parts: tuple[Quantity, ...] = ()
    property_type = "App::PropertyStringList"

    def get(self, obj: Any) -> list[dict[str, float]]:
        return [json.loads(item) for item in getattr(obj, self.name)]

    def set(self, obj: Any, value: list[dict[str, float]] | None) -> None:
        setattr(obj, self.name, [json.dumps(item) for item in value or ()])


class Table(Field):
    """Texts by text."""

    property_type = "App::PropertyMap"

    def set(self, obj: Any, value: Mapping[str, Any] | None) -> None:
        setattr(obj, self.name, {key: str(item) for key, item in (value or {}).items()})


@dataclass(frozen=True)
class Factors(Table):
    """Numbers by the key of another input. With `signs`, only 1, -1 and 0."""

    kind: str = ""
    signs: bool = False

    def get(self, obj: Any) -> dict[str, float]:
        return {key: float(factor) for key, factor in getattr(obj, self.name).items()}


def _number(obj: Any, name: str, unit: Unit) -> float:
    value = getattr(obj, name)
    # Rounded, so that the way through FreeCAD's units and its files gives back what was typed.
    return float(f"{value.Value / unit.one.Value if unit.model else value:.12g}")


def _set_number(obj: Any, name: str, unit: Unit, value: float) -> None:
    setattr(obj, name, unit.one * float(value) if unit.model else float(value))
