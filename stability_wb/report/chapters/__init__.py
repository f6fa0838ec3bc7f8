"""The content of the report, chapter by chapter."""

from datetime import date

from ... import __version__
from ...language import current, tr
from ...solver.results import Results
from ..blocks import Report
from . import checks, forces, inputs, limits, panels, stability, summary
from .subject import Subject


def report_of(results: Results) -> Report:
    subject = Subject(results)
    chapters = [summary.verdict, summary.assumptions]
    if results.model.members:
        chapters += [inputs.system, inputs.sections, inputs.loads, inputs.combinations]
        chapters += [stability.critical_factors, stability.buckling_lengths, stability.imperfections]
        chapters += [forces.forces, limits.load_paths, checks.members, checks.formulas, checks.methods]
        chapters += [forces.stabilising, checks.corners]
    chapters += [panels.panels, summary.not_checked]
    today = date.today().strftime("%d.%m.%Y" if current() == "de" else "%Y-%m-%d")
    subtitle = f"{tr('Calculation report')} · Stability {__version__} · {today}"
    blocks = [block for chapter in chapters for block in chapter(subject)]
    return Report(results.model.title or tr("Stability analysis"), subtitle, blocks)
