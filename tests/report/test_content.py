import base64
import re
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from frames import beam, column, portal
from reporting import MODELS, Page, changed, results_of

from stability_wb.report import write_report
from stability_wb.solver import ModelError, build_model, codes, load_results, run

ROOT = Path(__file__).parents[2]
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext of poppler-utils")


@pytest.fixture(scope="module")
def page_of(tmp_path_factory):
    folder, pages = tmp_path_factory.mktemp("reports"), {}

    def page(name, language="en"):
        if (name, language) not in pages:
            write_report(results_of(name), folder / "report.html", language)
            pages[name, language] = Page(folder / "report.html")
        return pages[name, language]

    return page


def pdf_text(path, *options):
    return subprocess.run(["pdftotext", *options, path, "-"], capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.parametrize("name", MODELS)
def test_every_kind_of_run_gets_a_german_report_without_english(page_of, name):
    text = page_of(name, "de").text.replace("A note of the user's.", "")
    assert "Grundlagen und Annahmen" in text
    assert re.findall(r".*\b(?:the|and|is|are|of|with|not|nan|inf|None)\b.*", text) == []


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("portal", "All checks hold"),
        ("failing", "Fails"),
        ("unstable", "Unstable"),
        ("unchecked", "Incomplete"),
        ("analysed", "Analysed, without checks"),
    ],
)
def test_the_verdict_comes_first(page_of, name, verdict):
    assert page_of(name).text.split("Stability 0.")[1].split("\n")[2].startswith(verdict)


def test_a_frame_has_every_chapter_and_its_pictures(page_of):
    page = page_of("portal")
    chapters = re.findall(r"^\d+\u2002(.*)", page.text, re.MULTILINE)
    assert chapters == [
        *("Basis and assumptions", "System", "Sections and materials", "Loads", "Combinations"),
        *("Critical load factors and the theory needed", "Buckling lengths", "Imperfection plan"),
        *("Section forces and reactions", "Utilisation of the members", "Governing checks", "Methods compared"),
        *("Stabilising forces", "Frame corners", "What was not checked"),
    ]
    captions = [attributes["alt"] for tag, attributes in page.tags if tag == "img"]
    for wanted in ("Utilisation", "Buckling shape 1", "Imperfections", "Bending moment My", "Deformed shape"):
        assert any(caption.startswith(wanted) for caption in captions)


def test_the_file_refers_to_nothing_outside_it(page_of):
    tags = page_of("portal").tags
    assert not {tag for tag, _ in tags} & {"script", "link", "iframe", "object"}
    addresses = [value for _, attributes in tags for key, value in attributes.items() if key in ("src", "href")]
    assert {address[0] for address in addresses} == {"d", "#"}
    for address in addresses:
        if address.startswith("data:"):
            assert not re.search(rb'href="(?!#|data:)', base64.b64decode(address.split(",")[1]))


def test_a_beams_numbers_are_those_of_statics(page_of):
    rows = page_of("analysed").rows
    assert ["G", "Permanent", "0.00", "0.00", "−60.00"] in rows
    assert ["beam", "min", "−30.00", "−45.00"] in rows
    assert ["A", "0.00", "0.00", "30.00", "0.00", "0.00", "0.00"] in rows


def test_a_check_shows_clause_formula_numbers_and_result(tmp_path):
    """N_cr,z = pi² 21000 kN/cm² 2000 cm4 / (500 cm)² = 1658 kN."""
    results = run(build_model(column()))
    write_report(results, tmp_path / "column.html")
    page = Page(tmp_path / "column.html")
    assert "EN 1993-1-1, 6.3.1" in page.text
    check = next(check for check in results.combinations["C"].checks_of(0) if check.name == "buckling_z")
    for line in codes.explain(check.rule, check.values):
        if line.formula:
            row = (line.symbol, line.formula, line.numbers, line.value)
            assert any(all(part.replace("_", "") in "".join(cells) for part in row) for cells in page.rows), row
    assert "1658 kN" in page.text


def test_loads_add_up_to_their_resultant(page_of):
    weight = 78.5 * (4 * 78.08 + 4 * (78.08 + 106.0) / 2 + 8 * 72.73 + 80**0.5 * 2.011) * 1e-4
    row = next(row for row in page_of("inputs", "de").rows if row[:2] == ["Q", "Nutzlast, Kategorie B"])
    sums = [float(cell.replace(",", ".").replace("−", "-")) for cell in row[-3:]]
    assert sums == pytest.approx([3, 0, -12 - weight * 0.981], abs=0.03)


def test_what_was_not_checked_is_listed_with_its_reason(page_of):
    rows = page_of("unchecked").rows
    assert ["left", "The material 'alu' is neither steel nor timber."] in rows
    assert any(row[:2] == ["left", "not checked"] for row in rows)


def test_an_unstable_run_shows_no_forces_and_no_check(page_of):
    text = page_of("unstable").text
    assert "there are no forces to give" in text
    assert "≤" not in text


def test_rules_from_memory_are_marked_and_listed(page_of):
    page = page_of("plates")
    assert "EN 1993-1-5, 10 *" in page.text
    assert ["EN 1993-1-5, 10", "Plate buckling by the reduced stress method"] in page.rows
    assert "6.2.1(5) *" not in page.text


def test_imperfections_show_their_derivation_and_their_unconfirmed_rules(page_of, tmp_path):
    assert any(row[0] == "φ" and row[-1] == "= 0.00433" for row in page_of("amplified").rows)  # sqrt(0.75) / 200
    model = changed(beam(method="full_imperfections"), code={"annex": "DE"})
    write_report(run(build_model(model)), tmp_path / "beam.html")
    assert "Bow for lateral-torsional buckling" in Page(tmp_path / "beam.html").text.split("Rules to verify")[1]


def test_german_has_the_engineers_terms_and_decimal_commas(page_of):
    text = page_of("portal", "de").text
    for term in ("Verzweigungslastfaktor", "Biegedrillknicken", "Schiefstellung", "Knicklänge", "1,35 · G + 1,5 · W"):
        assert term in text
    assert "Vorkrümmung" in page_of("eigenmode", "de").text


def test_plastic_zones_show_the_path_and_the_yielded_zones(page_of):
    captions = " ".join(attributes["alt"] for tag, attributes in page_of("plastic").tags if tag == "img")
    assert "Load path" in captions
    assert "Yielded share" in captions


def test_like_members_share_their_rows_and_checks(page_of):
    page = page_of("frames", "de")
    assert any(row[0].startswith("beam0, beam1, beam3 und 10") for row in page.rows)
    assert set(re.findall(r"EN 1993-1-1, 6\.3\.2.* · (beam\d+)", page.text)) == {"beam2"}


HOSTILE = ["<script>alert(1)</script>", r"$\frac{1}{$ a_b", '"><img src=x> &amp; {0}', "=SUM(A1) 梁", "w" * 400]


def hostile_results():
    one, two, three, four, five = HOSTILE
    model = changed(portal(), title=one, notes=[three], sections={two: {"profile": "IPE 360"}})
    members = model["members"]
    model["members"] = {four: members["left"], two: members["beam"] | {"section": two}, five: members["right"]}
    model["load_cases"] = {three: {"loads": [{"member": two, "q": [0, 0, -10]}]}}
    model["combinations"] = {one: {three: 1.0}}
    return run(build_model(model))


def test_names_stay_text_in_html(tmp_path):
    write_report(hostile_results(), tmp_path / "report.html", "de")
    page = Page(tmp_path / "report.html")
    assert set(HOSTILE) <= {cell for row in page.rows for cell in row}
    assert "script" not in {tag for tag, _ in page.tags}
    assert all(attributes["src"].startswith("data:") for tag, attributes in page.tags if tag == "img")


@needs_poppler
def test_names_stay_text_and_on_the_page_in_pdf(tmp_path):
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        write_report(hostile_results(), tmp_path / "report.pdf")
        assert matplotlib.rcParams["text.usetex"]
    text = pdf_text(tmp_path / "report.pdf")
    for name in (*HOSTILE[:3], "[U+6881]"):
        assert name in text
    boxes = pdf_text(tmp_path / "report.pdf", "-bbox")
    assert {round(float(width)) for width in re.findall(r'page width="([\d.]+)"', boxes)} == {595}
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < 541
    assert max(map(float, re.findall(r'yMax="([\d.]+)"', boxes))) < 812


@needs_poppler
def test_the_pdfs_contents_point_at_its_chapters(tmp_path):
    results_of("frames").save(tmp_path / "results.npz")
    write_report(load_results(tmp_path / "results.npz"), tmp_path / "report.pdf")
    pages = pdf_text(tmp_path / "report.pdf", "-layout").split("\f")[:-1]
    entries = re.findall(r"^ *(\d+) +([A-Z][a-z ]+?) +(\d+)$", pages[0], re.MULTILINE)
    assert len(entries) >= 12
    for number, title, page in entries:
        assert re.search(rf"^ *{number} +{title}$", pages[int(page) - 1], re.MULTILINE)
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]
    assert len(pages) < 30


@pytest.mark.parametrize(("name", "language", "cause"), [("r.docx", "en", "must end in"), ("r.pdf", "fr", "'fr'")])
def test_what_cannot_be_written_is_refused(tmp_path, name, language, cause):
    with pytest.raises(ModelError, match=cause):
        write_report(results_of("analysed"), tmp_path / name, language)
    assert list(tmp_path.iterdir()) == []


def test_the_manuals_command_writes_report_and_tables(tmp_path):
    command = re.search(r"^stability (run .*)$", (ROOT / "docs/report.md").read_text(encoding="utf-8"), re.MULTILINE)
    (tmp_path / "hall.json").write_text(build_model(beam()).source)
    arguments = [str(tmp_path / word) if word.startswith("hall") else word for word in command[1].split()]
    assert subprocess.run([sys.executable, "-m", "stability_wb", *arguments], cwd=ROOT).returncode == 0
    assert (tmp_path / "hall.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "hall-tables/checks.csv").is_file()
