"""Load paths of the nonlinear methods."""

import math
from collections.abc import Iterator
from functools import partial

from ...language import tr
from ...presentation import kinds
from ...presentation.cells import Column, Row, Table
from ...presentation.failure import path_picture, step_remark
from ...presentation.numerals import alpha_text
from ...presentation.picture import Choice
from ...presentation.shapes import magnification, to_scale
from ...presentation.wording import sentence, some
from ..blocks import Block, Heading, body
from ..grids import printed, without_empty_columns
from ..plots import load_path
from ..scenes import scene
from .subject import Subject

MOST_PATHS = 3


def load_paths(subject: Subject) -> Iterator[Block]:
    results, skeleton = subject.results, subject.skeleton
    paths = {name: path for name in subject.envelope.limits if (path := results.combinations[name].path)}
    if not paths:
        return
    plastic = subject.model.analysis.method == "plastic_zone"
    yield Heading(tr("Plastic zones") if plastic else tr("Large displacements"), 1)
    columns = [Column(tr("Combination")), Column(tr("Limit factor"), alpha_text), Column(tr("First yield"), alpha_text)]
    rows = [
        Row(
            (
                name,
                subject.envelope.limits[name],
                path.first_yield,
                step_remark(path, path.limit_step),
                some(path.members),
            )
        )
        for name, path in paths.items()
    ]
    yield from printed(
        without_empty_columns(Table([*columns, Column(tr("Outcome")), Column(tr("Members"))], rows)), 120
    )
    for name in sorted(paths, key=partial(_severity, subject))[:MOST_PATHS]:
        path = paths[name]
        yield Heading(name)
        yield body(sentence(path.description))
        yield load_path(path, name)
        yield subject.drawing(path_picture, Choice(kinds.PATH, name))
        if path.imperfection.any():
            factor = magnification(skeleton, path.imperfection)
            yield scene(skeleton, to_scale(skeleton, path.imperfection, factor, tr("Imperfections"), (name,)))


def _severity(subject: Subject, name: str) -> tuple[bool, float]:
    return subject.results.overview[name].status == "ok", subject.envelope.limits[name] or math.inf
