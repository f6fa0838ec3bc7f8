"""The result of one panel."""

from ..codes import partial_factors
from ..codes.en1993_1_5_2006.panel_effective import Host
from ..codes.en1993_1_5_2006.panel_parts import Strength
from ..model import Code
from ..model.panels import PANEL_METHODS, Panel, Stresses
from ..model.read_panels import obstacle_to_effective_widths
from ..results.plates import PlateResult
from .buckling import buckle
from .checks import check_panel
from .placing import Place, sample_places

MOST_MODES = 12
LARGEST_ERROR = 0.01


def reason_not_checked(panel: Panel) -> str | None:
    material = panel.material
    if material.kind != "steel" or material.fy is None:
        return f"The material '{material.name}' is not a steel with a yield strength."
    return None


def strength_of(panel: Panel, code: Code, thickness: float, gamma_section: float | None = None) -> Strength:
    """`gamma_section` is that of the member's own section check: gamma_M1 where that proves stability."""
    gamma_M0, gamma_M1 = partial_factors(code)
    fy = panel.material.yield_strength(thickness)
    return Strength(fy, gamma_section or gamma_M0, gamma_M1, code.annex, panel.rigid_end_post)


def panel_result(
    panel: Panel,
    stresses: Stresses,
    place: Place,
    modes: int,
    basis: tuple[Strength, Host | None] | str,
    combination: str | None = None,
) -> PlateResult:
    """`basis` is what the checks need, or the reason why there are none."""
    plate = panel.plate
    buckling = buckle(plate, stresses, min(max(modes, 1), MOST_MODES))
    if buckling.error > LARGEST_ERROR and buckle(plate, stresses).error > LARGEST_ERROR:
        basis = "The critical factor did not converge. Divide the panel at its rigid stiffeners."
    methods = PANEL_METHODS[:1] if obstacle_to_effective_widths(plate, stresses) else PANEL_METHODS
    found = {} if isinstance(basis, str) else {name: check_panel(plate, stresses, *basis, name) for name in methods}
    checks = found.get(panel.method, [])
    x, y = sample_places(plate)
    return PlateResult(
        member=panel.member,
        part=panel.part,
        combination=combination,
        start=panel.start,
        a=plate.a,
        b=plate.b,
        t=plate.t,
        sigma_x=(stresses.sigma_1, stresses.sigma_2),
        sigma_z=stresses.sigma_z,
        tau=stresses.tau,
        alpha_cr=buckling.alphas,
        error=buckling.error,
        method=panel.method,
        utilisation=checks[0].utilisation if checks else None,
        not_checked=basis if isinstance(basis, str) else None,
        checks=tuple(checks),
        compared={name: own[0].utilisation for name, own in found.items()},
        points=place.points(plate, x, y),
        normal=place.normal,
        shapes=buckling.shapes(x, y),
        stiffener_lines=place.stiffener_lines(plate),
    )
