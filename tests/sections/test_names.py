import random
import subprocess
import sys
from pathlib import Path

import pytest

from stability_wb.solver.errors import ModelError
from stability_wb.solver.sections import catalogue, find_section, outline, section_in_text

SPELLINGS = {
    "HEB 200": ["HE 200 B", "HEB200", "he200b", "HE-B 200", "HE-200-B", "IPB 200", " HEB_200 ", "ＨＥＢ２００"],
    "HEA 140": ["HE  140 A", "IPBl 140", "HE140A"],
    "HEM 600": ["HE600M", "IPBv 600"],
    "HEAA 200": ["HE 200 AA"],
    "IPEA 300": ["IPE 300 A", "IPE A 300"],
    "IPN 200": ["INP200", "I 200"],
    "UPN 400": ["UNP400", "U 400"],
    "UB 406x140x46": ["UB406*140*46", "406x140x46UB", "UKB 406 × 140 × 46", "UB406x140x46.0"],
    "HD 260x93": ["HD 260 x 93,0"],
    "PFC 200x90x30": ["200x90 PFC"],
    "W 14x48": ["W14X48"],
    "W 150x22.5": ["W150X22.50"],
    "SHS 100x100x5": ["QRO 100x5", "K100/100/5", "K100/5", "RHS100*100*5", "HFSHS 100x5", "SHS 100 100 5"],
    "RHS 200x100x6.3": ["RRO 200x100x6,3", "200x100x6.3 RHS"],
    "CFSHS 100x100x5": ["CFRHS100X100X5", "SHS 100x5 cold-formed", "CF SHS 100x5"],
    "CHS 139.7x5": ["RO 139,7x5", "Ø139.7×5.0", "CHS 139.7x5 mm"],
    "L 150x100x14": ["L150X100X14", "L 100x150x14"],
    "L 100x100x10": ["L100x10"],
    "L 3-1/2x3x3/8": ["L3-1/2X3X3/8", "L 3½x3x⅜", "L3 1/2 x 3 x 3/8"],
    "HSS 4x4x1/4": ["HSS4X4X1/4", "HSS4x4x.250"],
    "FL 100x10": ["PL10*100", "STRIP10*100", "Flat 100x10"],
    "FL 6-1/2x3/8": ["PL3/8x6-1/2"],
    "RD 20": ["RD20", "Ø20", "ø 20", "⌀20"],
    "1/2 IPE 300": ["1/2IPE300", "½ IPE 300"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_give_the_canonical_section(name):
    for spelling in [name, *SPELLINGS[name]]:
        assert find_section(spelling).name == name
        assert find_section(spelling) == find_section(name)


def test_metric_and_imperial_names_are_the_same_shape():
    assert find_section("W360x72").shape == find_section("W14x48").shape
    assert find_section("W360x72").shape.h == pytest.approx(13.8 * 0.0254)


def test_tubes_are_hot_finished_unless_named_cold_formed():
    hot, cold = find_section("RHS 200x100x8").shape, find_section("CFRHS 200x100x8").shape
    assert (hot.cold_formed, hot.r, hot.r_inner) == (False, 0.012, 0.008)
    assert (cold.cold_formed, cold.r, cold.r_inner) == (True, 0.020, pytest.approx(0.012))


def test_an_unknown_size_names_the_nearest():
    with pytest.raises(ModelError, match="'HEB 510'.*Nearest: 'HEB 500'"):
        find_section("HEB 510")


@pytest.mark.parametrize(
    "name",
    ["", "HEB", "HE 200", "HEB 2 00", "UB 406x140x47", "CHS 100x50", "RHS 100x50x30", "RD 0", "RB1", "PL1x10", "IPE ٣",
     "1/2 UPN 200", "2L100x10", "RD 1e3", "L 150x150x100", "WT 4x13", "IPE 300" * 10**4, None, 300],
    ids=lambda name: str(name)[:20],
)  # fmt: skip
def test_wrong_names_are_refused_briefly(name):
    with pytest.raises(ModelError) as refusal:
        find_section(name)
    assert len(str(refusal.value)) < 250


def test_any_text_gives_a_sound_section_or_a_model_error():
    rng = random.Random(1)
    families = [*catalogue(), "HSS", "WT", "Ø", "K", "1/2IPE", "PL", ""]
    numbers = ["0", "1", "3", "4.5", "10", "100", "200", "4999", "1/2", "0/2", "2-1/2", ".", ",5", "9" * 25, "²", "٣"]
    found = 0
    for _ in range(600):
        size = rng.choice("xxx*/ -").join(rng.choices(numbers, k=rng.randint(1, 3)))
        name = rng.choice(families) + size + rng.choice(["", "", "", "", " B", "\0", "\ud800", "CF"])
        section_in_text(name)
        try:
            section = find_section(name)
        except ModelError:
            continue
        found += 1
        assert min(section.A, section.Iy, section.Iz, section.It) > 0
        assert find_section(section.name).shape == section.shape
    assert found > 10


def test_listed_names_are_canonical_and_lightest_first():
    for names in catalogue().values():
        sections = [find_section(name) for name in names[::7]]
        assert [section.name for section in sections] == names[::7]
        assert [section.A for section in sections] == sorted(section.A for section in sections)
        assert all(len(outline(section)) in (1, 2) for section in sections)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("HE240A-279", "HEA 240"),
        ("IFC_stalen_ligger_L100x10", "L 100x100x10"),
        ("M_W-Wide Flange:W310X38.7:123456", "W 310x38.7"),
        ("UB-Universal Beams:406x140x46UB:77", "UB 406x140x46"),
        ("Stütze HE 200 B S355", "HEB 200"),
        ("K120/5-24", "SHS 120x120x5"),
        ("L2-1/2x2-1/2x3/8", "L 2-1/2x2-1/2x3/8"),
        ("Rafter IPE 300 A", "IPEA 300"),
        ("Beam 1/2 IPE300", "1/2 IPE 300"),
        ("Brace SHS 100x5 12", "SHS 100x100x5"),
        ("Tube SHS 100x5 cold formed", "CFSHS 100x100x5"),
        ("IPE300_001", "IPE 300"),
        ("Column HEA 200 A", "HEA 200"),
        ("Brace RD20", "RD 20"),
        ("Column R90", None),
        ("Beam L 100 5", None),
        ("B-5", None),
        ("D629", None),
        ("w14", None),
        ("T-HE600M/.65/", None),
        ("2 x UPN 200", None),
        ("IPE 300 to IPE 500", None),
        ("HEB 510", None),
        ("U100X50X2.00", None),
        ("PIPE 300", None),
        ("R20x30", None),
        ("Concrete column 300 x 300", None),
    ],
)
def test_names_in_longer_text(text, name):
    assert getattr(section_in_text(text), "name", None) == name


def test_a_common_lookup_needs_no_scipy_or_shapely():
    # The package is loaded by itself, because the rest of the solver needs scipy.
    script = (
        "import sys, types; solver = sys.modules['solver'] = types.ModuleType('solver'); solver.__path__ = ['solver'];"
        "from solver.sections import find_section; find_section('IPE 300');"
        "sys.exit('scipy' in sys.modules or 'shapely' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], check=True)
