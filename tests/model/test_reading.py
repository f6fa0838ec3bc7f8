"""Model files as people save and mistype them."""

import codecs
import copy
import json
import math
import random
from pathlib import Path

import pytest
from pytest import approx

from stability_wb.solver import ModelError, build_model, load_model, run
from stability_wb.solver.model import units
from stability_wb.solver.model.json_text import MOST_BYTES

SAMPLE = Path(__file__).with_name("samples") / "model-1.json"
TEXT = SAMPLE.read_text(encoding="utf-8")


def loaded(tmp_path, content):
    (path := tmp_path / "model.json").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_model(path)


def substance(model):
    members = [(m.name, m.length, m.section.A, m.section.It, m.material.fy) for m in model.members.values()]
    return model.title, members, model.load_cases, model.supports, model.code, model.analysis


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        *(TEXT.encode(encoding) for encoding in ("utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *(TEXT.replace("\n", end) for end in ("\r\n", "\r")),
        TEXT.replace("HEB 240", "he240b").replace("S355", "s 355 j2").replace("RHS", "rhs").replace('"DE"', '"de"'),
        TEXT.replace("7.5 m", "7,5 m"),
        TEXT.replace('"7.5 m"', '"7500mm"').replace("103 cm4", "103 cm⁴"),
    ],
    ids=range(10),
)
def test_other_spellings_give_the_same_model(tmp_path, content):
    assert substance(loaded(tmp_path, content)) == substance(load_model(SAMPLE))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"roll": 90', '"roll": 90, "roll": 0', ["'roll'", "duplicate"]),
        ('"roll": 90', '"roll": NaN', ["NaN"]),
        ('"roll": 90', '"roll": -Infinity', ["Infinity"]),
        ('"roll": 90', '"roll": 1e999', ["'prop'", "finite"]),
        ('"roll": 90', '"roll": 90,', ["line 21"]),
        ('"roll": 90', '"rol": 90', ["'prop'", "'rol'", "Did you mean 'roll'"]),
        ('"7.5 m"', '"7,500 m"', ["'7,500 m'", "decimals or thousands"]),
        ('"7.5 m"', '"7.5 kN"', ["'7.5 kN'", "length"]),
        ('"format": 1', '"format": 2', ["format is 2", "Update"]),
        ('"S235", "spring', '"S253", "spring', ["'Stütze'", "'S253'"]),
        ('"at": 3, "y"', '"at": 9, "y"', ["'girder'", "9 m"]),
        ('"Q": 1.5', '"X": 1.5', ["'C'", "'X'"]),
    ],
)
def test_a_refusal_names_the_item_and_the_cause(tmp_path, old, new, words):
    with pytest.raises(ModelError) as caught:
        loaded(tmp_path, TEXT.replace(old, new))
    assert all(word in str(caught.value) for word in words), caught.value


@pytest.mark.parametrize(("old", "new"), [('"210 GPa"', "210000"), ('"275 MPa"', "275"), ('"103 cm4"', "103")])
def test_a_number_in_the_wrong_unit_gets_a_warning(tmp_path, old, new):
    assert not any("wrong unit" in note for note in load_model(SAMPLE).notes)
    assert any("wrong unit" in note and new in note for note in loaded(tmp_path, TEXT.replace(old, new)).notes)


@pytest.mark.parametrize(
    ("content", "word"),
    [("", "empty"), ("[" * 100_000, "nested"), (b"\x81\x8d\xff", "not text"), ("[]", "object")],
    ids=range(4),
)
def test_what_is_no_model(tmp_path, content, word):
    with pytest.raises(ModelError, match=word):
        loaded(tmp_path, content)


def test_limits(tmp_path):
    with (path := tmp_path / "huge.json").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(ModelError, match="limit of 100 MB"):
        load_model(path)
    with pytest.raises(ModelError, match="5001 combinations, and the limit is 5000"):
        build_model({"combinations": {f"C{i}": {} for i in range(5001)}})


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("1 kip", units.FORCE, 4.448222),
        ("235 N/mm²", units.STRESS, 235e3),
        ("47,32 kN/cm", units.LINE_FORCE, 4732),
        ("1.234,5 kNcm", units.MOMENT, 12.345),
        ("1,234.5 N m", units.MOMENT, 1.2345),
        ("30°", units.ANGLE, math.pi / 6),
        ("7.85 t/m3", units.DENSITY, 7850),
    ],
)
def test_units(text, dimension, value):
    assert units.parse_quantity(text, dimension) == approx(value)


def test_fuzzed_quantities_give_only_our_errors():
    chance = random.Random(1)
    pieces = [
        "1",
        "0",
        "9" * 20,
        ".",
        ",",
        "-",
        "e",
        "e308",
        " ",
        "kN",
        "m",
        "mm",
        "/",
        "^",
        "^-",
        "9",
        "°",
        "(",
        "٣",
        "\0",
    ]
    read = 0
    for _ in range(5000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 7)))
        try:
            build_model({"nodes": {"A": [text, 0, 0]}})
            read += 1
        except ModelError:
            continue
    assert 50 < read < 2500


ODD = [
    None,
    True,
    0,
    -1,
    1e-9,
    1e-300,
    1e9,
    1e29,
    10**400,
    "",
    "top",
    "B",
    "girder",
    "3 m",
    [],
    [0],
    [[]],
    [0, 0, 0],
    {},
    {"": 1},
]


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def mutated(chance, original):
    data = copy.deepcopy(original)
    parent, key = chance.choice(list(places(data)))
    if chance.random() < 0.15:
        del parent[key]
    else:
        parent[key] = copy.deepcopy(chance.choice(ODD))
    return data


def test_fuzzed_models_give_only_our_errors():
    chance, original, accepted = random.Random(2), json.loads(TEXT), []
    for _ in range(1000):
        try:
            accepted.append(build_model(mutated(chance, original)))
        except ModelError:
            continue
    assert 50 < len(accepted) < 700
    for model in accepted[:5]:
        try:
            json.dumps(run(model).to_dict(), allow_nan=False)
        except ModelError:
            continue
