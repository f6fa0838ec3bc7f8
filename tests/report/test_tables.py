import csv

import pytest
from frames import beam
from reporting import MODELS, changed, results_of

from stability_wb.report import write_tables
from stability_wb.solver import build_model, run


def read(results, folder, language="en"):
    tables = {}
    for path in write_tables(results, folder, language):
        with path.open(encoding="utf-8-sig", newline="") as file:
            tables[path.stem] = list(csv.reader(file, delimiter=";" if language == "de" else ","))
    return tables


@pytest.mark.parametrize("name", MODELS)
def test_every_row_has_a_field_for_each_title(name, tmp_path):
    tables = read(results_of(name), tmp_path / "new" / "folder")
    assert "materials" in tables
    for rows in tables.values():
        assert {len(row) for row in rows} == {len(rows[0])}
        assert not {"nan", "inf", "None"} & {field for row in rows for field in row}


def test_numbers_are_plain_and_follow_the_language(tmp_path):
    results = run(build_model(changed(beam(), combinations={"C": {"G": 1.35}})))
    english, german = (read(results, tmp_path / language, language) for language in ("en", "de"))
    assert dict(zip(*english["reactions"][:2]))["Fz [kN]"] == "40.5"
    assert dict(zip(*german["reactions"][:2]))["Fz [kN]"] == "40,5"
    assert float(dict(zip(*english["forces"][:2]))["My [kNm]"]) == pytest.approx(-1.35 * 45, rel=1e-3)
    assert german["utilisation"][0][:2] == ["Stab", "Ausnutzung"]


def test_tables_are_not_cut_short(tmp_path):
    results = results_of("frames")
    tables = read(results, tmp_path)
    assert [row[0] for row in tables["utilisation"][1:]] == list(results.model.members)
    assert not any(" more" in field for row in tables["imperfections"] for field in row)
    for name, envelope in results.members.items():
        assert max(
            float(row[2]) for row in tables["checks"] if row[0] == name and row[1] != "Web panel"
        ) == pytest.approx(envelope.utilisation, rel=1e-5)


def test_a_member_without_a_check_has_no_number(tmp_path):
    assert ["left", "not checked"] in [row[:2] for row in read(results_of("unchecked"), tmp_path)["utilisation"]]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-2+3", "@SUM(A1)", ' =HYPERLINK("x";"y"), z'])
def test_names_never_become_formulas(name, tmp_path):
    model = beam()
    model["members"] = {name: model["members"]["beam"]}
    model["load_cases"] = {name: {"loads": [{"member": name, "q": [0, 0, -1]}]}}
    model["combinations"] = {name: {name: 1}}
    fields = {field for rows in read(run(build_model(model)), tmp_path).values() for row in rows for field in row}
    assert f"'{name}" in fields
    assert name not in fields
