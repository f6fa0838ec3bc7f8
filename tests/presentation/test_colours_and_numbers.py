import numpy as np
import pytest

from stability_wb.presentation import palette
from stability_wb.presentation.numerals import alpha_text, utilisation_text

# Machado, Oliveira and Fernandes (2009), severity 1: protanopia, deuteranopia and tritanopia, on linear RGB.
COLOUR_BLIND = [
    [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
]


@pytest.mark.parametrize("matrix", COLOUR_BLIND)
def test_colours_stay_apart_for_colour_blind_users(matrix):
    for scale in (palette.UTILISATION_COLOURS, palette.ALPHA_COLOURS, palette.YIELD_COLOURS):
        seen = np.clip(np.array([*scale, palette.GREY]) ** 2.2 @ np.transpose(matrix), 0, 1) ** (1 / 2.2)
        distances = np.linalg.norm(seen[:, None] - seen, axis=2)
        assert distances[np.triu_indices(len(seen), 1)].min() > 0.2


def test_numbers_never_round_across_a_limit():
    assert [utilisation_text(value) for value in (0.996, 1.0, 1.001)] == ["1.00", "1.00", "1.01"]
    assert [alpha_text(value) for value in (0.999, 9.9999, 10.0)] == ["0.99", "9.99", "10.00"]


def test_red_starts_just_above_one_and_just_below_the_critical_load():
    assert [palette.UTILISATION_COLOURS[i] == palette.RED for i in palette.utilisation_band([1.0, 1.0001])] == [
        False,
        True,
    ]
    assert [palette.ALPHA_COLOURS[i] == palette.RED for i in palette.alpha_band([0.9999, 1.0001])] == [True, False]
