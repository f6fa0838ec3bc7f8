"""What must hold for any forces on any kind of section."""

from dataclasses import replace

import numpy as np
import pytest
from clause_inputs import S235, S355, every_kind_of_section, random_actions, random_forces, steel, worst
from plastic_oracle import plastic_utilisations

from stability_wb.solver.codes import SectionForces, characteristic_resistances, check_member, check_section
from stability_wb.solver.model.settings import LTB_RULES, SECTION_CHECKS, Code

SECTIONS = every_kind_of_section()
DOUBLY_SYMMETRIC = ["IPE 500", "HEA 300", "IPN 200", "RHS 100x200x4", "CHS 139.7x5", "FL 100x10", "girder", "box"]
each_section = pytest.mark.parametrize("name", SECTIONS)
each_kind = pytest.mark.parametrize("kind", SECTION_CHECKS)
pytestmark = pytest.mark.filterwarnings("error")


def scaled(forces, factor):
    return SectionForces(*(column * factor for column in vars(forces).values()))


def used(name, kind, forces, material=S355):
    return worst(check_section(SECTIONS[name], material, Code(section_check=kind), forces))


def classes(name, forces):
    return characteristic_resistances(SECTIONS[name], S355, forces)[3]


@each_section
@each_kind
def test_more_load_never_helps_a_section(name, kind):
    forces = random_forces(SECTIONS[name], 1500, 0.2)
    steps = np.array([used(name, kind, scaled(forces, factor)) for factor in (0, 0.3, 0.9, 1, 1.1, 3, 30)])
    assert (steps[0] == 0).all()
    assert np.isfinite(steps).all()
    assert (np.minimum(steps[:-1], 1.2) <= steps[1:] * 1.001).all()


@each_section
@each_kind
def test_a_section_is_continuous_within_its_class(name, kind):
    forces = random_forces(SECTIONS[name], 1500, 0.1 if name in ("box", "CHS 139.7x5") else 0.2, zeros=0)
    nudged = SectionForces(
        *(
            a + b
            for a, b in zip(vars(forces).values(), vars(random_forces(SECTIONS[name], 1500, 2e-5, seed=5)).values())
        )
    )
    before, after = used(name, kind, forces), used(name, kind, nudged)
    compared = (classes(name, forces) == classes(name, nudged)) & (before < 1.1)
    assert compared.sum() > 300
    assert np.abs(after - before)[compared].max() < 0.01


@pytest.mark.parametrize("name", DOUBLY_SYMMETRIC)
@each_kind
def test_a_mirrored_section_is_used_alike(name, kind):
    f = random_forces(SECTIONS[name], 500, 0.2)
    twisted = {"Mx_primary": -f.Mx_primary, "Mx_secondary": -f.Mx_secondary, "B": -f.B}
    for mirrored in (replace(f, My=-f.My, Vz=-f.Vz, **twisted), replace(f, Mz=-f.Mz, Vy=-f.Vy, **twisted)):
        assert used(name, kind, mirrored) == pytest.approx(used(name, kind, f), rel=1e-3)


@each_section
@each_kind
def test_rows_do_not_affect_each_other(name, kind):
    forces = random_forces(SECTIONS[name], 12, 0.2, zeros=0.5)
    alone = [used(name, kind, forces.take(slice(row, row + 1)))[0] for row in range(12)]
    assert alone == pytest.approx(used(name, kind, forces), rel=1e-3)


@pytest.mark.parametrize("name", [name for name in SECTIONS if name != "outline"])
def test_against_a_linear_programme_on_fibres(name):
    """A weak steel keeps local buckling out of it. docs/clauses.md explains where the code's own formulas exceed 1."""
    section, weak = SECTIONS[name], steel(100)
    f = random_forces(section, 30, zeros=0.2)
    f = SectionForces.of(N=f.N, My=f.My, Mz=f.Mz, B=f.B)
    at_limit = scaled(f, 1 / plastic_utilisations(section, 100e3, f))
    twists = name in ("UPE 200", "UPN 200", "unequal flanges")
    excess = {"elastic": 1.003, "linear": 1.13 if twists else 1.003, "plastic": 1.16}
    for kind, factor in excess.items():
        assert used(name, kind, scaled(at_limit, factor), weak).min() >= 1
    if section.shape.kind in ("I", "U") and name not in ("UPN 200", "girder"):
        found = used(name, "fibres", at_limit, weak)
        assert found.min() > (0.98 if name in ("UPE 200", "IPN 200") else 0.995)
        assert found.max() < (1.17 if name == "IPN 200" else 1.05)


@pytest.mark.parametrize("name", ["HEB 200", "UPE 200", "unequal flanges"])
def test_the_full_plastic_capacity_with_shear_and_torsion_exceeds_first_yield(name):
    forces = random_forces(SECTIONS[name], 3000, 0.2)
    assert (used(name, "fibres", forces, S235) <= 1.02 * used(name, "elastic", forces, S235)).all()


@each_section
@pytest.mark.parametrize("ltb", LTB_RULES)
def test_more_load_or_slenderness_never_helps_a_member(name, ltb):
    given = random_actions(SECTIONS[name], 1500, 0.2)

    def member(**factors):
        changed = replace(given, **{key: getattr(given, key) * factor for key, factor in factors.items()})
        return np.nan_to_num(worst(check_member(SECTIONS[name], S355, Code(ltb=ltb), changed)), posinf=np.inf)

    before = member()
    assert np.isfinite(before).all()
    assert (np.minimum(before, 1.2) <= member(N=1.1, My=1.1, Mz=1.1) * 1.001).all()
    assert (np.minimum(before, 1.2) <= member(N_cr_y=0.8, N_cr_z=0.8, N_cr_T=0.8, M_cr=0.8) * 1.001).all()


@each_section
def test_no_member_passes_beyond_a_critical_load(name):
    given = random_actions(SECTIONS[name], 3000, 0.6)
    section = SECTIONS[name]
    beyond = np.minimum.reduce([given.N_cr_y, given.N_cr_z, given.N_cr_T]) < given.N
    if name not in ("SHS 100x5", "CHS 139.7x5", "RD 20"):
        beyond |= given.M_cr < (given.My if section.Iy >= section.Iz else given.Mz)
    assert beyond.sum() > 100
    assert (worst(check_member(section, S355, Code(), given))[beyond] > 1).all()
