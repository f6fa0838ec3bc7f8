"""Published values. Each test names its source; docs/validation.md lists them."""

import numpy as np
import pytest
from pytest import approx
from structures import FIXED, FORKS, PIN, E, Solved, bar, beam, column, structure

KIP, INCH = 4.4482216, 0.0254
POISSON = {"steel": {"E": E, "G": E / 2.6, "fy": 235e3}}


def welded(h, b, tw, tf, **more):
    return {"shape": "I", "h": h / 1e3, "b": b / 1e3, "tw": tw / 1e3, "tf": tf / 1e3, **more}


def test_roorda_frame():
    """Ferrari and Sigmund 2025, doi:10.1002/nme.70082, 2.1.2."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, 1], "C": [1, 0, 1]}
    members = {"column": bar("AB", "S", "m"), "beam": bar("BC", "S", "m")}
    data = structure(nodes, members, {"A": PIN, "C": PIN}, [{"node": "B", "F": [0, 0, -1]}])
    data["analysis"] |= {"plane": "XZ", "axial_deformation": False}
    data |= {"materials": {"m": {"E": 21e3}}, "sections": {"S": {"A": 0.01, "Iy": 1e-4 / 12, "Iz": 1, "It": 1}}}
    assert Solved(data).alpha_cr[0] == approx(2.430, rel=5e-4)


@pytest.mark.parametrize(("sign", "newtons"), [(1, 1.088), (-1, 0.680)])
def test_right_angle_frame(sign, newtons):
    """Argyris' frame, as in code_aster SSLL105."""
    nodes = {"A": [0, 0, 0], "B": [0.24, 0, 0], "C": [0.24, 0, -0.24]}
    members = {"first": bar("AB", "S", "m"), "second": bar("BC", "S", "m")}
    data = structure(nodes, members, {"A": FIXED}, [{"node": "C", "F": [sign * 1e-4, 0, 0]}])
    data["materials"] = {"m": {"E": 71240e3, "G": 71240e3 / 2.62}}
    data["sections"] = {"S": {"A": 18e-6, "Iy": 1350e-12, "Iz": 0.54e-12, "It": 2.16e-12}}
    assert Solved(data).alpha_cr[0] == approx(10 * newtons, rel=5e-3)


@pytest.mark.parametrize(
    ("kips", "shear", "moment", "sway"),
    [
        (0, False, 336, 0.901),
        (100, False, 469, 1.33),
        (200, False, 848, 2.56),
        (150, True, 601, 1.77),
        (200, True, 856, 2.60),
    ],
)
def test_aisc_benchmark_2(kips, shear, moment, sway):
    """AISC 360 Commentary, benchmark case 2."""
    data = column(336 * INCH, [{"node": "B", "F": [KIP, 0, -kips * KIP]}], {"A": FIXED}, "S", {"material": "m"})
    data["analysis"]["shear_deformation"] = shear
    data["materials"] = {"m": {"E": "29000 ksi", "G": "11200 ksi"}}
    data["sections"] = {"S": {"A": "14.1 in2", "Iy": "484 in4", "Iz": "51.4 in4", "It": "1.45 in4", "Az": "4.692 in2"}}
    solved = Solved(data)
    assert solved.peak("M", "My") == approx(moment * KIP * INCH, rel=3e-3)
    assert solved.moved("B")[0] == approx(sway * INCH, rel=5e-3)


def test_warping_torsion():
    """AISC Design Examples v16, H.6, which reads its values off charts."""
    span, ksi = 180 * INCH, KIP / INCH**2
    load = {"member": "M", "at": span / 2, "F": [0, 0, -15 * KIP], "offset": 6 * INCH}
    data = beam(span, [load], "S", member={"material": "m"}, method="first_order")
    data["materials"] = {"m": {"E": "29000 ksi", "G": "11200 ksi"}}
    data["sections"] = {"S": {"profile": "W10x49", "It": "1.39 in4", "Iw": "2070 in6"}}
    solved = Solved(data)
    assert solved.peak("M", "B") * 23.6 / 2070 / INCH**4 == approx(28.0 * ksi, rel=0.02)
    assert solved.peak("M", "Mx_primary") * 0.560 / 1.39 / INCH**3 == approx(10.2 * ksi, rel=0.02)
    assert solved.peak("M", "Mx_secondary") * 33.0 / 2070 / 0.560 / INCH**3 == approx(1.28 * ksi, rel=0.02)
    assert np.abs(solved.state().shape[:, 3]).max() * 60 / 90 == approx(0.0624, rel=0.07)


@pytest.mark.parametrize(
    ("lever", "bending", "critical"),
    [((0, 0), 0, 692.53), ((1, 0), 0, 1504.87), ((0, 1), 0, 572.26), ((0, 0), 1, 70.063)],
)
def test_equal_angle(lever, bending, critical):
    """code_aster SSLL103. The lever is in units of the shear centre's distance, along it and across it."""
    to_shear_centre = 0.041012 * np.array([0, -1, -1]) / np.sqrt(2)
    arm = lever[0] * to_shear_centre + lever[1] * np.cross([1, 0, 0], to_shear_centre)
    force = np.array([bending - 1.0, 0, 0])
    moment = np.cross(arm, force) + bending * to_shear_centre / 0.041012
    loads = [{"node": "B", "F": force.tolist(), "M": moment.tolist()}, {"node": "A", "M": (-moment).tolist()}]
    data = beam(1.2, loads, "S", member={"material": "steel"}, materials=POISSON)
    constants = {"A": "1856 mm2", "Iy": "4167339 mm4", "Iz": "1045547 mm4", "It": "39595 mm4", "Iw": "44398819 mm6"}
    data["sections"] = {"S": {"shape": "L", "h": 0.12, "b": 0.12, "t": 0.008, **constants}}
    assert Solved(data).alpha_cr[0] == approx(critical, rel=0.01)


@pytest.mark.parametrize(
    ("section", "loads", "ansys"),
    [
        (welded(300, 200, 10, 15), [{"at": 4.875, "F": [0, 0, -10]}, {"at": 14.625, "F": [0, 0, -10]}], 14.852),
        (welded(300, 150, 10, 12, b_bottom=0.2, tf_bottom=0.015), [{"at": 4.875, "F": [0, 0, -10]}], 8.0646),
        (welded(300, 150, 10, 12, b_bottom=0.2, tf_bottom=0.015), [{"to": 9.75, "q": [0, 0, -3]}], 4.7196),
    ],
)
def test_two_spans(section, loads, ansys):
    """LTBeamN validation cases 50, 55 and 56, with their values from ANSYS."""
    nodes = {"A": [0, 0, 0], "P": [9.75, 0, 0], "B": [19.5, 0, 0]}
    data = structure(
        nodes, {"M": bar("APB", "S", "steel")}, {**FORKS, "P": FORKS["B"]}, [{"member": "M", **x} for x in loads]
    )
    assert Solved(data | {"materials": POISSON, "sections": {"S": section}}).alpha_cr[0] == approx(ansys, rel=0.015)


@pytest.mark.parametrize(
    ("restraint", "ltbeamn"),
    [
        ({"at": 9.0, "twist": True}, 6.9985),
        ({"at": 4.5, "twist": True}, 5.1275),
        ({"at": 4.5, "height": "top"}, 5.1275),
        ({"at": 4.5, "height": "bottom"}, 2.9840),
    ],
)
def test_intermediate_restraints(restraint, ltbeamn):
    """LTBeamN validation cases 80, 82, 84-1 and 84-3."""
    member = {"material": "steel", "restraints": [{"y": True, **restraint}]}
    data = beam(18, [{"member": "M", "q": [0, 0, -3]}], "S", member=member, materials=POISSON)
    assert Solved(data | {"sections": {"S": welded(500, 280, 12.5, 19)}}).alpha_cr[0] == approx(ltbeamn, rel=0.015)


@pytest.mark.parametrize(("length", "reference"), [(2, 173.30), (4, 44.55), (6, 22.69), (8, 13.95), (10, 9.31)])
def test_tapered_cantilever(length, reference):
    """Beyer et al. 2015: the top flange is straight, and loaded at the tip."""
    sections = {"root": welded(610, 180, 8, 10), "tip": welded(305, 180, 8, 10)}
    load = {"member": "M", "at": length, "F": [0, 0, -1], "height": "top"}
    member = {"material": "steel", "section_end": "tip"}
    data = beam(length, [load], "root", {"A": {**FIXED, "warping": True}}, member, materials=POISSON, sections=sections)
    data["nodes"]["B"][2] = 0.1525
    load["at"] = float(np.hypot(length, 0.1525))
    assert Solved(data).alpha_cr[0] == approx(reference, rel=0.025)


def test_cantilever_ipe_200():
    """Kraus, Crișan and Wittor, 4.3. They state neither the load's height nor the root's warping."""
    load = {"member": "M", "q": [0, 0, -6], "height": "top"}
    solved = Solved(beam(4, [load], "IPE 200", {"A": {**FIXED, "warping": True}}))
    assert solved.alpha_cr[0] * 48 == approx(69.93, rel=0.02)
