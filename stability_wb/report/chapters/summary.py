"""The verdict, what it rests on, and what it leaves out."""

import hashlib
from collections.abc import Iterator

from ...language import current, mark, tr
from ...presentation.colourings import utilisation_picture
from ...presentation.picture import Choice
from ...presentation.verdict import verdict_of
from ...presentation.wording import method_name, sentence, some
from ...solver.codes import RULES, bow_rule, partial_factors
from ...solver.model import Model
from ..blocks import Bar, Block, Cell, Contents, Grid, Heading, Prose, Symbols, body
from ..grids import facts
from ..input_tables import short
from .subject import Subject

MOST_NOTES = 80
MOST_REASONS = 40
_METHODS = {
    "sway_imperfections": mark(
        "Second-order forces with sway imperfections, and member checks by 6.3 between the held points (5.2.2(7)b)."
    ),
    "full_imperfections": mark("Second-order forces with sway and bow imperfections, and section checks (5.2.2(7)a)."),
    "equivalent_member": mark(
        "First-order forces, and member checks with the buckling lengths of the system (5.2.2(8))."
    ),
    "amplified_sway": mark("First-order forces with amplified sway effects, and member checks by 6.3 (5.2.2(5))."),
    "general_method": mark("Second-order forces in the plane, and the general method for buckling out of it (6.3.4)."),
    "plastic_zone": mark("Geometrically and materially nonlinear analysis with imperfections (GMNIA)."),
    "first_order": mark("Equilibrium of the undeformed structure."),
    "second_order": mark("Equilibrium of the deformed structure, for small rotations."),
    "large_displacement": mark("Equilibrium of the deformed structure, for finite rotations."),
}
_SECTION_CHECKS = {
    "plastic": mark("Plastic interaction where the class allows it (6.2.6 to 6.2.10)"),
    "linear": mark("Linear interaction (6.2.1(7))"),
    "elastic": mark("Elastic stresses (6.2.1(5))"),
    "fibres": mark("Full plastic capacity of the section"),
}


def verdict(subject: Subject) -> Iterator[Block]:
    found = verdict_of(subject.results, outdated=False)
    yield Bar(found.title, "", found.colour, large=True)
    yield from (body(line, "bullet") for line in found.lines)
    if warnings := sum(warning for warning, _ in _notes(subject)):
        yield body(tr("Warnings in chapter 1: {count}", count=warnings), "bullet")
    if subject.results.members:
        yield subject.drawing(utilisation_picture, Choice())
    yield Contents()


def assumptions(subject: Subject) -> Iterator[Block]:
    model = subject.model
    yield Heading(tr("Basis and assumptions"), 1)
    yield facts(*_basis(model))
    notes = _notes(subject)
    if notes:
        yield Heading(tr("Assumptions and warnings"))
        yield from (body(note, "bullet") for _, note in notes[:MOST_NOTES])
    if len(notes) > MOST_NOTES:
        yield body(tr("The result file lists {count} more.", count=len(notes) - MOST_NOTES), "small")


def _notes(subject: Subject) -> list[tuple[bool, str]]:
    """Those of the run and of its combinations, and whether each is a warning. Warnings come first."""
    found = [(note, sentence(note)) for note in subject.results.notes]
    for note, names in subject.envelope.notes.items():
        everywhere = len(names) == len(subject.results.overview)
        found.append((note, sentence(note) if everywhere else f"{some(names, 3)}: {sentence(note)}"))
    return sorted(((note.startswith("Warning"), text) for note, text in found), key=lambda pair: not pair[0])


def _basis(model: Model) -> Iterator[tuple[str, str]]:
    code, settings = model.code, model.analysis
    standards = [code.standard] * bool(model.members) + ["EN 1993-1-5:2006"] * bool(model.panels)
    standards += ["EN 1995-1-1:2004"] * any(member.material.kind == "timber" for member in model.members.values())
    if settings.has_checks or model.panels:
        yield tr("Standards"), ", ".join(standards)
        yield tr("National annex"), tr("Germany") if code.annex == "DE" else tr("Recommended values")
        yield tr("Partial factors"), Symbols("γ_M0 = {}; γ_M1 = {}".format(*map(short, partial_factors(code))))
    if model.members:
        yield tr("Method"), f"{method_name(settings.method)}. {tr(_METHODS[settings.method])}"
        theory = [tr("Thin-walled beams with warping torsion.")]
        theory += [tr("Held in the plane XZ.")] * settings.plane
        theory += [tr("With shear deformation.") if settings.shear_deformation else tr("Without shear deformation.")]
        theory += [tr("Without axial deformation.")] * (not settings.axial_deformation)
        theory += [tr("Axial forces of first order.")] * (not settings.iterate_axial_forces)
        yield tr("Beam theory"), " ".join(theory)
        if settings.has_checks and settings.method != "plastic_zone":
            yield tr("Section checks"), tr(_SECTION_CHECKS[code.section_check])
        signs = tr(
            "Z points up. A member's x runs from its first node to its last, and z along its web. N is positive in "
            "tension, and a positive My stretches the +z side. Capital indices are global, and small ones local."
        )
        yield tr("Axes and signs"), signs
    yield tr("Checksum of the model"), hashlib.sha256(model.source.encode()).hexdigest()[:16]


def not_checked(subject: Subject) -> Iterator[Block]:
    results = subject.results
    yield Heading(tr("What was not checked"), 1)
    if subject.model.members and not subject.model.analysis.has_checks:
        yield body(tr("The chosen method analyses without checks."), "bullet")
    yield body(tr("Connections, foundations, serviceability, fatigue and fire are outside this calculation."), "bullet")
    reasons: dict[str, list[str]] = {}
    for parts in (results.members, results.corners, results.plates):
        for name, part in parts.items():
            if part.not_checked:
                reasons.setdefault(part.not_checked, []).append(name)
    if reasons:
        rows = [(Cell(some(names, 30)), Cell(Prose(sentence(reason)))) for reason, names in reasons.items()]
        yield Grid((tr("Not checked"), tr("Reason")), rows[:MOST_REASONS], (False, False))
    if len(reasons) > MOST_REASONS:
        yield body(tr("The result file lists {count} more.", count=len(reasons) - MOST_REASONS), "small")
    used = set(_rules_used(subject))
    if unconfirmed := [RULES[key] for key in used if key in RULES and not RULES[key].confirmed]:
        yield Heading(tr("Rules to verify against the standard"))
        lead = tr(
            "These rules were used. They are written from memory, and no published example confirms them in full."
        )
        yield body(lead, "lead")
        rows = [
            (Cell(sentence(rule.clause)), Cell(rule.title(current())))
            for rule in sorted(unconfirmed, key=lambda r: (r.clause, r.id))
        ]
        yield Grid((tr("Clause"), tr("Rule")), rows, (False, False))


def _rules_used(subject: Subject) -> Iterator[str]:
    results, model = subject.results, subject.model
    yield from subject.envelope.rules
    yield from (check.rule for plate in results.plates.values() for check in plate.checks)
    if results.members and any(member.bedding for member in model.members.values()) and not model.analysis.plane:
        yield "ec3-2005.rotational_bedding"
    for item in (item for figure in results.figures.values() for item in figure.items if item["rule"] != "given"):
        if item["kind"] == "eigenmode":
            yield "ec3-2005.eigenmode"
        elif item["kind"] in ("bow", "ltb_bow"):
            for material in {model.members[name].material for name in item["members"]}:
                for lateral in {item["kind"] == "ltb_bow", "5.3.4" in item["rule"]}:
                    yield bow_rule(material, model.code, lateral, model.analysis.reduced_bows)
