import itertools

import numpy as np
import pytest
from plate_theory import E, euler, exact_coefficient, sine_series, solved

from stability_wb.solver.model.panels import EDGES

SIGMA_E = euler(1.0, 0.01)
D = E * 0.01**3 / (12 * 0.91)


@pytest.mark.parametrize(
    ("panel", "k"),
    [  # Timoshenko and Gere, Theory of Elastic Stability, chapter 9; the limits for long plates
        ({"a": 3, "sigma_x": 1}, 4.0),
        ({"a": 2, "sigma_x": [1, -1]}, 23.88),
        ({"a": 1, "sigma_x": [1, 0]}, 7.81),
        ({"a": 1, "tau": 1}, 9.325),
        ({"a": 1, "sigma_x": 1, "sigma_z": 1}, 2.0),
        ({"a": 100, "tau": 1}, 5.34),
        ({"a": 60, "tau": -1, "edges": "fixed"}, 8.98),
        ({"a": 60, "sigma_x": 1, "edges": "fixed"}, 6.97),
        ({"a": 40, "sigma_x": [1, -1], "edges": "fixed"}, 39.56),
        ({"a": 200, "sigma_x": 1, "edges": ["hinged", "free"]}, 6 * 0.7 / np.pi**2),
        ({"a": 200, "sigma_x": [0, 1], "edges": ["hinged", "free"]}, 8 * 0.7 / np.pi**2),
        ({"a": 0.05, "sigma_x": 1}, (20 + 0.05) ** 2),
        ({"a": 20, "sigma_x": [1, -3]}, 5.98 * 4**2),  # EN 1993-1-5, Table 4.1
        ({"a": 5, "sigma_x": [-12, 1]}, 5.98 * 13**2),  # only the compressed depth counts
    ],
)
def test_classical_coefficients(panel, k):
    assert solved(**panel).alpha_cr[0] / SIGMA_E == pytest.approx(k, rel=2e-3)


@pytest.mark.parametrize("edges", list(itertools.product(EDGES, repeat=2)))
@pytest.mark.parametrize("a", [0.5, 1.3, 4.0])
def test_every_pair_of_edges_matches_the_differential_equation(edges, a):
    found = solved(a=a, sigma_x=1, edges=list(edges)).alpha_cr[0] / SIGMA_E
    assert found == pytest.approx(exact_coefficient(a, edges), rel=3e-4)


@pytest.mark.parametrize("a", [2**0.5, 6**0.5, 50.0])
def test_no_factor_is_skipped_where_several_are_equal_or_close(a):
    exact = sorted((m / a + n**2 * a / m) ** 2 for m in range(1, 99) for n in (1, 2))[:4]
    assert np.array(solved(a=a, sigma_x=1).alpha_cr) / SIGMA_E == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize(("gamma", "delta"), [(5, 0.05), (2, 0.1)])
def test_central_stiffener_against_timoshenkos_first_approximation(gamma, delta):
    bar = {"y": 0.5, "A": delta * 0.01, "I": gamma * D / E}
    k = ((1 + 1.6**2) ** 2 + 2 * gamma) / (1.6**2 * (1 + 2 * delta))
    assert 0.99 * k < solved(a=1.6, sigma_x=1, stiffeners=[bar]).alpha_cr[0] / SIGMA_E < k  # it is an upper bound


def test_a_long_strip_with_free_edges_is_eulers_column():
    assert solved(a=100, sigma_x=1, edges="free").alpha_cr[0] == pytest.approx(0.91 * euler(100, 0.01), rel=1e-3)


def test_stiff_stiffeners_leave_the_subpanels_to_buckle():
    bars = [{"y": y / 8, "A": 1e-3, "I": 1e-2} for y in range(1, 8)]
    assert solved(a=3, sigma_x=1, stiffeners=bars).alpha_cr[0] / SIGMA_E == pytest.approx(4 * 8**2, rel=1e-3)
    across = [{"x": x, "A": 0, "I": 1e-2} for x in (0.5, 1.0)]
    assert solved(a=1.5, sigma_x=1, transverse_stiffeners=across).alpha_cr[0] / SIGMA_E == pytest.approx(6.25, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_random_panels_match_the_double_sine_series(seed):
    random = np.random.default_rng(seed)
    a, b = random.uniform(0.8, 4), random.uniform(1, 2)

    def bars(key, side, count):
        places = side * (random.permutation(5)[:count] + random.uniform(0.6, 1.4, count)) / 6
        return [{key: at, "A": random.uniform(0, 2e-3), "I": 10 ** random.uniform(-7.5, -5)} for at in places]

    panel = {
        "sigma_x": [1e5, 1e5 * random.uniform(-2, 1)][:: random.choice([1, -1])],
        "sigma_z": 2e4 * random.uniform(-1, 1),
        "tau": 6e4 * random.uniform(-1, 1),
        "stiffeners": bars("y", b, seed % 3),
        "transverse_stiffeners": bars("x", a, seed % 2),
    }
    assert solved(a=a, b=b, **panel).alpha_cr == pytest.approx(sine_series(a, b, 0.01, **panel)[:4], rel=2e-3)


def test_a_stiff_lip_holds_a_free_edge():
    found = solved(a=3, sigma_x=1, edges=["hinged", "free"], stiffeners=[{"y": 1.0, "A": 0, "I": 1e-2}])
    assert found.alpha_cr[0] / SIGMA_E == pytest.approx(4.0, rel=4e-3)


def test_torsional_stiffness_clamps_the_subpanels():
    bar = {"y": 0.5, "A": 0, "I": 1e-2, "It": 1e-2}
    found = solved(a=2, sigma_x=1, stiffeners=[bar]).alpha_cr[0] / euler(0.5, 0.01)
    assert found == pytest.approx(exact_coefficient(4.0, ("hinged", "fixed")), rel=1e-3)


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_factors_follow_the_size_of_the_load(scale):
    unit, scaled = (solved(a=2.5, sigma_x=[size, -size], tau=0.3 * size) for size in (1.0, scale))
    assert np.array(scaled.alpha_cr) * scale == pytest.approx(unit.alpha_cr)


@pytest.mark.parametrize("stresses", [{}, {"sigma_x": -1e5}, {"sigma_x": -1e5, "sigma_z": -1e5, "tau": 9e4}])
def test_without_compression_nothing_buckles(stresses):
    result = solved(a=2, **stresses)
    assert result.alpha_cr == ()
    assert result.shapes.shape[0] == 0
    assert result.utilisation < 1


def test_shear_buckles_a_panel_in_tension():
    panel = {"sigma_x": [-3e4, -3e4], "tau": 1e4}
    assert solved(a=2, **panel).alpha_cr[0] == pytest.approx(sine_series(2, 1, 0.01, **panel)[0], rel=2e-3)


def test_the_shape_is_the_product_of_two_sines():
    result = solved(a=3, sigma_x=1)
    x, z = result.points[..., 0], result.points[..., 2]
    assert np.abs(result.shapes[0]) == pytest.approx(np.abs(np.sin(np.pi * x) * np.sin(np.pi * z)), abs=5e-3)


def test_shear_buckles_run_along_the_stretched_diagonal():
    shape = solved(a=1, tau=1).shapes[0]
    assert np.trace(shape) > 1.3 * np.trace(shape[::-1])
