"""The model files in examples/."""

from pathlib import Path

import pytest

from stability_wb.solver import load_model, run

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.mark.parametrize("name", ["beam", "frame", "hall"])
def test_each_example_passes_and_is_not_wastefully_strong(name):
    results = run(load_model(EXAMPLES / f"{name}.json"))
    assert results.verdict == "passed"
    assert 0.4 < max(member.utilisation for member in results.members.values()) <= 1
    assert not [note for note in results.notes if note.startswith("Warning")]
