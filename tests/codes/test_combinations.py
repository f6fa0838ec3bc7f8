"""EN 1990 (6.10), against lists written out by hand."""

import pytest

from stability_wb.solver.codes import generate_combinations
from stability_wb.solver.errors import ModelError
from stability_wb.solver.model.loads import LoadCase
from stability_wb.solver.model.settings import Code


def generated(**categories):
    """A category may be followed by a group."""
    cases = [LoadCase(name, (), *category.split()) for name, category in categories.items()]
    return generate_combinations(cases, Code())


def test_a_hall_with_snow_and_two_winds():
    variable = ["", " + 1.5 S"]
    for wind in ("L", "R"):
        variable += [f" + 1.5 {wind}", f" + 1.5 S + 0.9 {wind}", f" + 1.5 {wind} + 0.75 S"]
    found = generated(G="permanent", S="snow", L="wind w", R="wind w")
    assert sorted(found) == sorted(f"{gamma} G{rest}" for gamma in (1.35, 1.0) for rest in variable)
    assert found["1.35 G + 1.5 S + 0.9 L"] == {"G": 1.35, "S": 1.5, "L": 0.9}


def test_cases_of_one_category_lead_together_and_each_may_be_absent():
    assert set(generated(A="imposed_B", B="imposed_B")) == {"1.5 A", "1.5 B", "1.5 A + 1.5 B"}


def test_imposed_loads_of_all_categories_are_one_action():
    """EN 1991-1-1, 3.3.1(2)."""
    found = generated(B="imposed_B", C="imposed_C", W="wind")
    assert {name for name, factors in found.items() if len(factors) == 3} == {
        "1.5 B + 1.5 C + 0.9 W",
        "1.5 W + 1.05 B + 1.05 C",
    }


def test_roof_load_never_accompanies_and_storage_always_counts_in_full():
    assert set(generated(H="imposed_H", W="wind")) == {"1.5 H", "1.5 W", "1.5 H + 0.9 W"}
    assert "1.5 W + 1.5 E" in generated(E="imposed_E", W="wind")


def test_a_group_excludes_across_categories_and_among_permanent_cases():
    assert set(generated(H="imposed_H roof", S="snow roof")) == {"1.5 H", "1.5 S"}
    assert set(generated(A="permanent g", B="permanent g")) == {"1.35 A", "1.35 B", "1.0 A", "1.0 B"}


def test_names_stay_distinct_and_usable_as_paths():
    assert len(found := generated(**{"a/b": "snow s", "a-b": "snow s"})) == 2
    assert not any("/" in name for name in found)


def test_too_many_are_refused_with_the_remedy():
    with pytest.raises(ModelError, match="'group'"):
        generated(**{f"W{number}": "wind" for number in range(40)})
