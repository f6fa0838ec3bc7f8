"""Published member checks as whole models. The numbers in the names are those of docs/clauses.md.

Books round chi to two digits before they go on, so 1.5 % is allowed. Where a book imposes M_cr or chi_LT, the model
finds its own; tests/codes/test_published_clauses.py imposes the book's.
"""

import math

import pytest
from structures import Solved, beam

from stability_wb.solver.sections import find_section

HALFWAY = {"y": True, "twist": True}


def close(published):
    return pytest.approx(published, rel=0.015, abs=0.006)


def checked(length, loads, section, material="S235", restraints=(), method="equivalent_member", **more):
    """The values of each check of a member between forks."""
    if not isinstance(section, str):
        section, more = "S", {**more, "sections": {"S": section}}
    if not isinstance(material, str):
        material, more = "steel", {**more, "materials": {"steel": {"fy": material * 1e3}}}
    member = {"material": material, "restraints": list(restraints)}
    solved = Solved(beam(length, loads, section, member=member, method=method, **more))
    return {name: check.values for name, check in solved.checks("M").items()}


def picked(values, keys):
    return [values[key] for key in keys.split()]


def end_forces(N=0.0, My=(0.0, 0.0), Mz=(0.0, 0.0)):
    """Compression, and the moments at both ends; equal signs bend the member to one side."""
    return [{"node": "A", "M": [0, My[0], Mz[0]]}, {"node": "B", "F": [-N, 0, 0], "M": [0, -My[1], -Mz[1]]}]


@pytest.mark.parametrize("method", ["equivalent_member", "sway_imperfections"])
@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("SHS 100x5", [0.9243, 0.6656, 0.2229]),
        ("IPE 300", [0.8842, 0.5970, 0.2095]),
        ("RD 40", [0.8430, 0.5399, 0.1962]),
    ],
)
def test_13_buckling_curves_of_esdep(name, published, method):
    s = find_section(name)
    lengths = [slenderness * math.pi * math.sqrt(210e6 * s.Iz / (235e3 * s.A)) for slenderness in (0.5, 1, 2)]
    found = [checked(length, end_forces(20), name, method=method)["buckling_z"]["chi"] for length in lengths]
    assert found == pytest.approx(published, rel=2e-3)


def test_14_column_of_the_jrc_workshop():
    checks = checked(4.335, end_forces(3326), "HEB 340", "S355")
    assert picked(checks["buckling_z"], "class lambda chi resistance") == close([1, 0.75, 0.69, 4186.2])
    assert [checks["buckling_y"]["lambda"], checks["section"]["resistance"]] == close([0.39, 6067])


def test_17_bending_with_compression_of_the_designers_guide():
    section = checked(0.5, end_forces(1400, (400, 400)), "UB 457x191x98", 265)["section"]
    assert picked(section, "class N_Rd M_y_Rd M_N_y_Rd") == close([2, 3312.5, 590.95, 425.3])


def test_18_general_case_of_the_designers_guide():
    """The book's C1 of 1.879 is an old table's value for this diagram. Its eigenvalue is 2 to 6 % lower."""
    ltb = checked(5.1, end_forces(My=(1362, 0)), "UB 762x267x173", 275, code={"ltb": "general"})["ltb"]
    assert 0.94 * 4311 < ltb["M_cr"] < 4311
    assert picked(ltb, "alpha_LT chi") == close([0.34, 0.82])


def test_19_uniform_moment_of_sci_p364():
    ltb = checked(9, end_forces(My=(50, 50)), "UB 457x191x67", 275)["ltb"]
    assert picked(ltb, "M_cr alpha_LT f") == close([134.2, 0.49, 1])


def test_20_beam_column_of_eccs_119():
    section = {"profile": "IPE 500", "It": "88.57 cm4", "Iw": "1236000 cm6"}
    loads = [*end_forces(500, (-100, -100)), {"member": "M", "q": [0, 0, -170]}]
    checks = checked(3.75, loads, section, code={"ltb": "general"})
    assert picked(checks["buckling_z"], "N_cr lambda chi") == close([3157, 0.927, 0.644])
    assert picked(checks["ltb"], "M_Ed M_cr lambda_LT chi") == close([199, 1.194 * 895, 0.695, 0.787])
    assert picked(checks["interaction_y"], "C_my k_yy") == pytest.approx([0.925, 0.924], abs=2e-3)


def test_21_german_annex_of_schneider():
    """The book's M_cr is a safe hand value, and it does without f. Its ratios follow from ours with its chi_LT."""
    loads = [*end_forces(300), {"member": "M", "q": [0, 0, -4], "height": "top"}]
    checks = checked(8, loads, "HEA 200", restraints=[{"at": 4, **HALFWAY}], code={"annex": "DE"})
    z = checks["interaction_z"]
    keys = "lambda_y chi_y lambda_z chi_z C_my C_mLT k_yy k_zy"
    assert picked(z, keys) == close([1.029, 0.58, 0.855, 0.63, 0.95, 0.80, 1.292, 0.936])
    assert checks["ltb"]["M_cr"] > 220.9
    m_y = z["m_y"] * z["chi_LT_y"] / 0.88
    assert [z["n_y"] + z["k_yy"] * m_y, z["n_z"] + z["k_zy"] * m_y] == close([0.96, 0.79])


@pytest.mark.parametrize(
    ("name", "fy", "length", "forces", "chi_LT", "published"),
    [
        ("UC 203x203x46", 275, 5, (590, 30, 1), 0.94, [0.64, 0.98]),
        ("UB 457x152x82", 345, 4, (800, 60, 15), 0.829, [0.42, 0.97]),
        ("SHS 150x6.3", 355, 3.5, (600, 20, 5), 1, [0.86, 0.79]),
    ],
    ids=["22 SCI P364", "23 NSC", "25 SCI P374"],
)
def test_annex_b(name, fy, length, forces, chi_LT, published):
    N, My, Mz = forces
    checks = checked(length, end_forces(N, (My, 0), (Mz, 0)), name, fy)
    y, z = checks["interaction_y"], checks["interaction_z"]
    assert z["chi_LT_y"] >= chi_LT - 0.01
    m_y = z["m_y"] * z["chi_LT_y"] / chi_LT
    found = [y["n_y"] + y["k_yy"] * m_y + y["k_yz"] * y["m_z"], z["n_z"] + z["k_zy"] * m_y + z["k_zz"] * z["m_z"]]
    assert found == close(published)


def test_23_a_web_of_class_4_in_pure_compression_counts_in_full_beside_the_moments():
    checks = checked(4, end_forces(800, (60, 0), (15, 0)), "UB 457x152x82", 345)
    assert [checks[f"buckling_{axis}"]["resistance"] for axis in "yz"] == close([3560, 1200])


def test_24_stocky_column_of_the_designers_guide():
    """The book's length about y is 0.7 L, which a pinned model does not have; it hardly matters to (6.62)."""
    z = checked(4.2, end_forces(3440, (420, -420), (110, 0)), "UC 305x305x240", 275)["interaction_z"]
    assert picked(z, "chi_LT_y k_zy k_zz utilisation") == close([1, 0.79, 0.78, 0.97])


def test_26_tube_of_sci_p374():
    checks = checked(3.6, end_forces(525, (10.1, 5.05)), "SHS 150x5", 355, [{"at": 1.8, "y": True}])
    assert picked(checks["interaction_y"], "chi_y chi_z k_yy utilisation") == close([0.80, 0.95, 1.11, 0.85])
    assert picked(checks["interaction_z"], "k_zy utilisation") == close([0.67, 0.67])


@pytest.mark.parametrize(("material", "area"), [("S275", 90.7e-4), ("S355", 86.9e-4)])
def test_27_effective_area_of_sci_p363(material, area):
    section = {"shape": "I", "h": 0.5986, "b": 0.1779, "tw": 0.01, "tf": 0.0128, "r": 0.0127}
    assert checked(2, end_forces(1000), section, material)["buckling_z"]["A"] == pytest.approx(area, rel=0.005)


def test_29_shear_buckling_of_sci_ad_368():
    checks = checked(1, [{"member": "M", "q": [0, 0, -400]}], "UB 406x140x39", "S355")
    assert picked(checks["shear_buckling"], "V_Ed lambda_w chi resistance") == close([200, 0.85, 0.976, 488])


def timber_checks(length, loads, section):
    data = beam(length, loads, "S", member={"material": "C24"}, method="equivalent_member", sections={"S": section})
    return {name: check.values for name, check in Solved(data).checks("M").items()}


def test_30_timber_column_of_buildsoft():
    checks = timber_checks(3, end_forces(10), {"shape": "rectangle", "h": 0.221, "b": 0.07})
    assert picked(checks["buckling_y"], "lambda_rel chi") == close([0.80, 0.826])
    assert picked(checks["buckling_z"], "lambda_rel chi") == pytest.approx([2.52, 0.145], rel=0.01)


def test_30_timber_beam_of_benoit():
    """The book's (6.32) takes It = b³ h / 3, and its 2 h for a load on top is more than the eigenvalue asks for."""
    section = {"shape": "rectangle", "h": 0.2, "b": 0.05, "It": 0.05**3 * 0.2 / 3}
    ltb = timber_checks(5, [{"member": "M", "q": [0, 0, -0.5], "height": "top"}], section)["ltb"]
    assert picked(ltb, "lambda_rel_m chi") == pytest.approx([1.277, 0.602], rel=0.05)
