"""Odd files read as the plain one does, and bad ones get a message with the cause."""

import codecs
import random
import re
import subprocess
import sys
import zipfile

import pytest
from ifc_files import IfcFile, file_of
from steelwork import bar, portal

from stability_wb.ifc import files, read_ifc, write_ifc
from stability_wb.solver import ModelError

NAME = "Stütze"
ENCODED = "St\\X2\\00FC\\X0\\tze"


@pytest.fixture(scope="module")
def text():
    ifc = file_of([*portal(), bar(NAME, (3, 0, 0), (3, 0, 4))], schema="IFC2X3", unit="mm")
    ifc.describe(ifc.file.by_type("IfcBeam")[0], Remark="inch")
    assert ENCODED in ifc.file.to_string()
    return ifc.file.to_string()


def read(folder, data, name="model.ifc"):
    (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return read_ifc(folder / name).document


def packed(folder, data, method=zipfile.ZIP_DEFLATED, name="inner/Model.IFC"):
    with zipfile.ZipFile(folder / "packed.zip", "w", method) as archive:
        archive.writestr(name, data)
    return (folder / "packed.zip").read_bytes()


ODD = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "one line": lambda text: text.replace("\n", ""),
    "wrapped lines": lambda text: text.replace(",#", ",\n  #").replace("=IFC", " = IFC"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "raw UTF-8": lambda text: text.replace(ENCODED, NAME),
    "code page": lambda text: text.replace(ENCODED, NAME).encode("cp1252"),
    "short escapes": lambda text: text.replace(ENCODED, "St\\X\\FCtze"),
    "shifted letters": lambda text: text.replace(ENCODED, "St\\S\\|tze"),
    "comments": lambda text: "/* it's #1=; */\n" + text.replace("\n#9=", "\n/* don't; #9999 */\n#9="),
    "schema edition": lambda text: text.replace("'IFC2X3'", "'ifc2x3_TC1'"),
    "lone apostrophe": lambda text: text.replace("'inch'", "'3/8' rod'"),
    "padding": lambda text: "\n\n" + text + "\n\x1a\0\0",
}


@pytest.mark.parametrize("kind", ODD)
def test_odd_files_are_read_and_written_like_the_plain_one(kind, text, tmp_path):
    plain, odd = read(tmp_path, text), read(tmp_path, ODD[kind](text), "Ödd 名.IFC")
    assert odd == plain and NAME in odd["members"]
    write_ifc(odd, None, tmp_path / "out.ifc", tmp_path / "Ödd 名.IFC")
    assert read_ifc(tmp_path / "out.ifc").document == plain


def test_an_archive(text, tmp_path):
    assert read(tmp_path, packed(tmp_path, text), "model.ifczip") == read(tmp_path, text)


def test_invalid_and_repeated_guids(text, tmp_path):
    document = read(tmp_path, re.sub(r"IFCBEAM\('[^']*'", "IFCBEAM('not a guid'", text))
    assert len({member["ifc_guid"] for member in document["members"].values()}) == 4
    write_ifc(document, None, tmp_path / "out.ifc", tmp_path / "model.ifc")
    links = files.open_ifc(tmp_path / "out.ifc").by_type("IfcRelAssignsToProduct")
    assert [link.RelatedObjects[0].Name == link.RelatingProduct.Name for link in links] == [True] * 4


BAD = {
    "is empty": lambda text: " \n",
    "does not begin with ISO": lambda text: b"%PDF-1.7\xff\xfe\x00",
    "It is XML": lambda text: "<?xml version='1.0'?><ifcXML/>",
    "is truncated": lambda text: text[: len(text) // 2],
    r"line \d+ is no complete entity": lambda text: text[: text.index("IFCBEAM") + 20] + text[text.rindex("ENDSEC") :],
    r"no complete entity \(#\d+=IFCBEAM": lambda text: text.replace("'left'", "'left's'"),
    "its schema is 'AUTOMOTIVE_DESIGN'": lambda text: text.replace("IFC2X3", "AUTOMOTIVE_DESIGN"),
    "no DATA section": lambda text: text.replace("DATA;", ""),
    "no IFC objects": lambda text: re.sub(r"#.*\n", "", text),
    "defined by way of itself": lambda text: re.sub(r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1", text),
    r"no steel members. Left out: 4 \(an IfcRoof\)": lambda text: text.replace("IFCBEAM(", "IFCROOF("),
    "damaged archive": lambda text: b"PK\x03\x04" + bytes(40),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_files_name_the_cause(message, text, tmp_path):
    with pytest.raises(ModelError, match=message):
        read(tmp_path, BAD[message](text))


def test_missing_files_folders_and_empty_projects(tmp_path):
    for source, message in (
        (tmp_path / "no.ifc", "cannot be read"),
        (tmp_path, "not a file"),
        (IfcFile().file, "no elements"),
    ):
        with pytest.raises(ModelError, match=message):
            read_ifc(source)


def test_the_size_limit_holds_for_what_is_unpacked_too(text, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "LARGEST", 20_000)
    large = text + " " * 50_000
    archive = packed(tmp_path, large)
    understated = archive.replace(len(large).to_bytes(4, "little"), (100).to_bytes(4, "little"))
    for data, message in (
        (large, "larger than"),
        (archive, "unpacks to more than"),
        (understated, "damaged archive"),
        (packed(tmp_path, text, zipfile.ZIP_BZIP2), "not packed as"),
        (packed(tmp_path, text, name="model.txt"), "without an .ifc file"),
    ):
        with pytest.raises(ModelError, match=message):
            read(tmp_path, data)


def test_a_lost_entity_or_unit_is_a_warning(text, tmp_path):
    notes = read(tmp_path, re.sub(r"#\d+=IFCISHAPEPROFILEDEF.*\n", "", text, count=1))["notes"]
    assert "entities that it lacks" in notes[0] and any(note.startswith("Warning: 'left': left out") for note in notes)
    ifc = file_of(portal())
    ifc.project.UnitsInContext = None
    assert "no unit of length" in read_ifc(ifc.file).document["notes"][0]


def test_damage_at_random_gives_a_model_or_a_message(text, tmp_path):
    chance, outcomes = random.Random(1), set()
    tokens = list(re.finditer(r"(?<=[(,])(#\d+|-?\d+\.\d*|'[^']*')", text[: text.rindex("ENDSEC")]))[8:]
    for token in chance.sample(tokens, 60):
        damaged = text[: token.start()] + chance.choice(["$", "0.", "'x'", "()", "#12", "1.E300"]) + text[token.end() :]
        try:
            outcomes.add(bool(read(tmp_path, damaged)["members"]))
        except ModelError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_ifcopenshell_is_imported_only_when_needed(pytestconfig):
    code = "import sys, stability_wb.ifc; sys.exit('ifcopenshell' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=pytestconfig.rootpath).returncode == 0
