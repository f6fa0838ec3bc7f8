import numpy as np
import pytest
from frames import portal

from stability_wb.solver import build_model, load_results, run
from stability_wb.solver.results.packing import pack, unpack


@pytest.mark.parametrize("seed", range(5))
def test_values_come_back_within_a_millionth_of_their_columns_peak(seed):
    random = np.random.default_rng(seed)
    values = random.normal(size=(200, 5)) * 10.0 ** random.integers(-12, 12, 5)
    values[:, 0], values[::7] = 0, 0
    values[:2, 1] = abs(values[:, 1]).max() * np.array([1, -1])
    back = unpack(*pack(values, 20))
    assert (abs(back - values) <= 1e-6 * abs(values).max(axis=0)).all()
    assert not back[values == 0].any()


def test_stored_results_equal_the_computed_ones(tmp_path):
    computed = run(build_model(portal()))
    computed.save(tmp_path / "results.npz")
    before, after = (results.combinations["Wind"] for results in (computed, load_results(tmp_path / "results.npz")))
    for a, b, share in (
        (before.second_order.forces, after.second_order.forces, 1e-6),
        (before.second_order.shape, after.second_order.shape, 1e-6),
        (before.modes[0].shape, after.modes[0].shape, 1e-4),
    ):
        assert (abs(a - b) <= share * abs(a).max(axis=0)).all()
    assert after.alpha_cr == before.alpha_cr and after.checks_of(0) == before.checks_of(0)
