"""Plate buckling."""

from collections.abc import Iterator

import numpy as np

from ...language import mark, tr
from ...presentation import kinds, palette, tables
from ...presentation.numerals import alpha_text, fixed, utilisation_text
from ...presentation.picture import Choice
from ...presentation.plates import plate_picture
from ...presentation.wording import sentence
from ...solver.model.panels import Panel, Stiffener
from ...solver.results import PlateResult
from ..blocks import Bar, Block, Heading, Symbols, body
from ..framing import Framing
from ..grids import facts, printed, without_empty_columns
from ..input_tables import short
from ..plots import panel_shape
from ..scenes import scene
from .checks import worked
from .subject import Subject

MOST_PANELS = 10
MOST_IN_PLACE = 60
_WORDS = {
    "reduced_stress": mark("Reduced stresses"),
    "effective_width": mark("Effective widths"),
    "web": mark("Web"),
    "top_flange": mark("Top flange"),
    "bottom_flange": mark("Bottom flange"),
    "hinged": mark("hinged"),
    "fixed": mark("clamped"),
    "free": mark("free"),
}


def panels(subject: Subject) -> Iterator[Block]:
    plates = subject.results.plates
    if not plates:
        return
    yield Heading(tr("Plate buckling"), 1)
    yield from printed(without_empty_columns(tables.plates(subject.results, Choice())), 100)
    if len(plates) <= MOST_IN_PLACE and all(plate.member for plate in plates.values()):
        picture = plate_picture(subject.results, subject.skeleton, Choice(kinds.PLATE))
        yield scene(
            subject.skeleton, picture, Framing(np.vstack([plate.points.reshape(-1, 3) for plate in plates.values()]))
        )
    ranked = sorted(plates, key=lambda name: -(plates[name].utilisation or 0.0))
    for name in ranked[:MOST_PANELS]:
        plate = plates[name]
        yield Heading(tr("Panel {name}", name=name))
        yield panel_shape(plate)
        yield facts(*_facts(subject.model.panels[name], plate))
        if plate.not_checked:
            yield Bar(tr("Not checked"), "", palette.GREY)
            yield body(sentence(plate.not_checked))
        for check in plate.checks:
            yield from worked(check, [plate.combination or ""])
    if len(ranked) > MOST_PANELS:
        yield body(tr("The result file holds the checks of the less utilised panels."), "small")


def _facts(panel: Panel, plate: PlateResult) -> Iterator[tuple[str, str]]:
    if plate.member:
        stretch = f"x = {fixed(plate.start)} … {fixed(plate.start + plate.a)} m"
        yield tr("Place"), f"{plate.member}; {tr(_WORDS[plate.part])}; {stretch}"
    sizes = " × ".join(short(1000 * size) for size in (plate.a, plate.b, plate.t))
    yield "a × b × t", f"{sizes} mm; {panel.material.name}"
    yield tr("Long edges"), " / ".join(tr(_WORDS[edge]) for edge in panel.plate.edges)
    yield tr("Longitudinal stiffeners"), "\n".join(_stiffener("y", bar) for bar in panel.plate.stiffeners)
    yield tr("Transverse stiffeners"), "\n".join(_stiffener("x", bar) for bar in panel.plate.transverse)
    stresses = {"σ_x,1": plate.sigma_x[0], "σ_x,2": plate.sigma_x[1], "σ_z": plate.sigma_z, "τ": plate.tau}
    text = "; ".join(f"{symbol} = {fixed(value / 1000, 1)}" for symbol, value in stresses.items())
    yield tr("Stresses"), Symbols(f"{text} N/mm². {tr('Compression is positive.')}")
    yield "α_cr", "; ".join(map(alpha_text, plate.alpha_cr))
    others = (
        f"{tr(_WORDS[key])}: {utilisation_text(used)}" for key, used in plate.compared.items() if key != plate.method
    )
    yield tr("Method"), tr(_WORDS[plate.method])
    yield tr("For comparison"), "; ".join(others)


def _stiffener(place: str, bar: Stiffener) -> str:
    flat = "{} × {} mm; ".format(*(short(1000 * size) for size in bar.flat)) if bar.flat else ""
    return f"{place} = {short(1000 * bar.at)} mm: {flat}A = {short(1e4 * bar.A)} cm²; I = {short(1e8 * bar.I)} cm⁴"
