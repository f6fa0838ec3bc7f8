"""The thin-walled beam with seven unknowns a node. docs/theory.md gives its equations.

Arrays keep the load states last: element unknowns are (unknowns, elements, states), and values along elements are
(points, elements, states). Everything local is in principal axes.
"""
