"""Code clauses as pure functions on arrays, by standard and edition."""

from .en1990_2002.combinations import generate_combinations

__all__ = ["generate_combinations"]
