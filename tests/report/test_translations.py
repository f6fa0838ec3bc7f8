import ast
import json
import re
from pathlib import Path
from string import Formatter

import pytest
from frames import beam, portal
from reporting import MODELS, changed, results_of

from stability_wb import language
from stability_wb.solver import ModelError, build_model, run
from stability_wb.solver_texts import clauses, translated

PACKAGE = Path(language.__file__).parent
CASES = PACKAGE.parents[1] / "shared/acceptance/cases"
ENGLISH = re.compile(
    r"\b(?:the|and|is|are|of|with|not|by|at|it|has|to|no|more|sway|bows?|about|given)\b", re.IGNORECASE
)


def left_in_english(sentences):
    found = []
    for sentence in filter(None, sentences):
        for clause in clauses(sentence)[::2]:
            german = translated(clause, "de")
            bare = re.sub(r"(?<!\w)'.*?'(?!\w)", "", german)
            if ENGLISH.search(bare) or (german == clause and re.search("[a-z]{3} [a-z]{3}", bare)):
                found.append(clause)
    return found


def sentences_of(results):
    yield from (note for note in results.notes if note not in results.model.to_dict().get("notes", ()))
    yield from (part.not_checked for part in (*results.members.values(), *results.plates.values()))
    for name, figure in results.figures.items():
        yield name if figure.automatic else ""
        yield from (item["rule"] for item in figure.items)
    for result in results.combinations.values():
        yield from (result.theory, *result.notes, result.path and result.path.description)
        yield from (mode.description for mode in result.modes or ())


def said_on(model):
    stages = []
    try:
        return [*sentences_of(run(build_model(model), lambda _, stage: stages.append(stage))), *stages]
    except ModelError as error:
        return [str(error)]


@pytest.mark.parametrize("name", MODELS)
def test_all_that_a_run_says_has_its_german(name):
    assert left_in_english(sentences_of(results_of(name))) == []


@pytest.mark.parametrize(
    "model",
    [
        changed(beam(), supports={}),
        changed(beam(), supports__B={"uy": True}),
        changed(beam(), supports__Z={"uy": True}),
        changed(beam(), load_cases={}, combinations={}),
        changed(beam(), members__beam__section="IPE 301"),
        changed(beam(), members__beam__material="S356"),
        changed(beam(), members__beam__rol=3),
        changed(beam(), members__beam__release_start=["rx"], members__beam__release_end=["rx"]),
        changed(beam(), members__beam__restraints=[{"at": 7, "y": True}]),
        changed(beam(), nodes__B=[0, 0, 0]),
        changed(beam(), nodes__B=["6 kN", 0, 0]),
        changed(beam(), sections__thin={"shape": "I", "h": 0.1, "b": 0.1, "tw": 0.2, "tf": 0.01}),
        changed(beam(), analysis={"method": "third_order"}),
        changed(portal(), format=7),
        changed(portal(), plates={"P": {"member": "beam"}}),
    ],
)
def test_refusals_have_their_german(model):
    with pytest.raises(ModelError) as refusal:
        run(build_model(model))
    assert left_in_english([str(refusal.value)]) == []


@pytest.mark.skipif(not CASES.is_dir(), reason="the acceptance cases in ../shared are missing")
@pytest.mark.parametrize("kind", ["design", "elastic", "plates", "refusals"])
def test_all_that_the_acceptance_cases_say_has_its_german(kind):
    models = [json.loads(path.read_text())["model"] for path in (CASES / kind).glob("*.json")]
    assert left_in_english(sentence for model in models for sentence in said_on(model)) == []


@pytest.mark.parametrize(
    ("english", "german"),
    [
        (
            "Second order is needed by 5.2.1(3): alpha_cr = 5.32 is below 10. Sway, driven by 'a', 'b' and 3 more.",
            "Theorie II. Ordnung ist nach 5.2.1(3) erforderlich: Der Verzweigungslastfaktor α_cr = 5,32 liegt unter "
            "10. Seitliches Ausweichen, ausgelöst durch 'a', 'b' und 3 weitere.",
        ),
        ("Member 'Warning: end. Done': 'h' is missing.", "Stab 'Warning: end. Done': 'h' fehlt."),
        ("Member '1.5': 'force' is missing.", "Stab '1.5': 'force' fehlt."),
        ("Sway, driven by 'x, driven by {0}'", "Seitliches Ausweichen, ausgelöst durch 'x, driven by {0}'"),
        ("The crane's rail goes to axis 3.5. Ask Ann: she knows.",) * 2,
        ("EN 1993-1-5, 4.4 to 4.6 with Table B.1", "EN 1993-1-5, 4.4 bis 4.6 mit Tabelle B.1"),
        ("'FE 3/8'' a', 'Ann's' and 2 more", "'FE 3/8'' a', 'Ann's' und 2 weitere"),
        ("", ""),
    ],
)
def test_names_and_unknown_sentences_are_kept(english, german):
    assert (translated(english, "en"), translated(english, "de")) == (english, german)


def test_every_template_gives_back_each_of_its_fields():
    texts = json.loads((language.TRANSLATIONS / "solver_de.json").read_text(encoding="utf-8"))
    for english, german in texts.items():
        fields = [f"X{number}" for number in range(english.count("{}"))]
        assert german.count("{}") == len(fields)
        assert translated(english.format(*fields), "de") == german.format(*fields)


def test_every_text_of_the_report_has_its_german():
    nodes = [node for path in PACKAGE.glob("report/**/*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "mark")]
    texts = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    german = language.dictionary("de")

    def fields(text):
        return {field for _, field, _, _ in Formatter().parse(text) if field}

    assert [text for text in texts if text not in german or fields(text) != fields(german[text])] == []
