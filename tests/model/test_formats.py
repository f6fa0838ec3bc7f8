"""What a release stored opens in every later one. The samples are never written again."""

import json
import runpy
import zipfile
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from stability_wb.solver import ModelError, load_model, load_results, run

ROOT, SAMPLES = Path(__file__).parents[2], Path(__file__).with_name("samples")


@pytest.fixture(scope="module")
def fresh():
    return run(load_model(SAMPLES / "model-1.json"))


def paths(node, prefix=()):
    """Of the keys, down to the checks; which rule governs and which figures are tried may be corrected."""
    for key, value in node.items():
        yield (*prefix, key)
        if isinstance(value, dict) and key not in ("values", "figures", "checks"):
            yield from paths(value, (*prefix, key))


def test_the_stored_arrays_hold_what_the_stored_json_holds():
    with zipfile.ZipFile(SAMPLES / "result-1.json.zip") as archive:
        stored = json.loads(archive.read("result-1.json"))
    results = load_results(SAMPLES / "result-1.npz")
    assert results.verdict == stored["verdict"] and results.model.title == stored["title"]
    for name, result in results.combinations.items():
        written = stored["combinations"][name]
        assert result.alpha_cr == written["alpha_cr"]
        assert result.second_order.forces[results.stations.of(1), 4] == approx(
            written["second_order"]["forces"]["girder"]["My"], abs=1e-3
        )
        checks = written["members"]["girder"]["checks"]
        assert {c.name: c.utilisation for c in result.checks_of(1)} == approx(
            {n: c["utilisation"] for n, c in checks.items()}
        )
    assert results.plates["panel"].utilisation == stored["plates"]["panel"]["utilisation"]


def test_a_new_result_has_every_key_of_format_1(fresh):
    with zipfile.ZipFile(SAMPLES / "result-1.json.zip") as archive:
        assert set(paths(json.loads(archive.read("result-1.json")))) <= set(paths(fresh.to_dict()))


def test_results_survive_saving(fresh, tmp_path):
    fresh.save(tmp_path / "r.npz")
    again = load_results(tmp_path / "r.npz")
    assert (again.members, again.overview, again.notes) == (fresh.members, fresh.overview, fresh.notes)
    assert again.combinations["C"].second_order.forces == approx(fresh.combinations["C"].second_order.forces, abs=1e-3)


def test_json_numbers_keep_seven_digits(fresh):
    written = fresh.to_dict()["combinations"]["C"]["second_order"]["displacements"]
    assert np.array([list(row.values()) for row in written.values()]) == approx(
        fresh.combinations["C"].second_order.displacements, rel=6e-7, abs=1e-30
    )


def test_a_later_or_damaged_result_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "later.npz", "w") as archive:
        archive.writestr("format.json", "2")
    with pytest.raises(ModelError, match="format 2"):
        load_results(tmp_path / "later.npz")
    (tmp_path / "cut.npz").write_bytes((SAMPLES / "result-1.npz").read_bytes()[:5000])
    with pytest.raises(ModelError, match="damaged"):
        load_results(tmp_path / "cut.npz")


def test_a_pickled_array_is_never_loaded(tmp_path):
    with zipfile.ZipFile(tmp_path / "r.npz", "w") as archive:
        archive.writestr("format.json", '{"array": "0.npy"}')
        with archive.open("0.npy", "w") as stream:
            np.save(stream, np.array(2, object))
    with pytest.raises(ModelError, match="damaged"):
        load_results(tmp_path / "r.npz")


def test_the_schema_is_current_and_fits_the_samples():
    jsonschema = pytest.importorskip("jsonschema")
    schema = json.loads((ROOT / "docs" / "model.schema.json").read_text(encoding="utf-8"))
    assert schema == runpy.run_path(str(ROOT / "scripts" / "model_schema.py"))["schema"](), (
        "run scripts/model_schema.py"
    )
    validator = jsonschema.Draft202012Validator(schema)
    for path in [SAMPLES / "model-1.json", *(ROOT / "examples").glob("*.json")]:
        validator.validate(json.loads(path.read_text(encoding="utf-8")))
    assert not validator.is_valid({"members": {"M": {"nodes": ["A", "B"], "section": "S", "material": "m", "rol": 1}}})
