"""One result on the screen: from the user's choice to the drawing."""

import dataclasses
from collections.abc import Callable, Sequence

from ....language import tr
from ....presentation import colourings, diagrams, failure, kinds, plates, shapes
from ....presentation.picture import SWINGING, Choice, Picture
from ....presentation.surface import Skeleton
from ....solver.results import Results
from .animation import Swing
from .drawing import Scene

_PICTURES: dict[str, Callable[[Results, Skeleton, Choice], Picture]] = {
    kinds.UTILISATION: colourings.utilisation_picture,
    kinds.MODE: shapes.mode_picture,
    kinds.DEFORMED: shapes.deformed_picture,
    kinds.REACTIONS: diagrams.reaction_picture,
    kinds.IMPERFECTIONS: shapes.imperfection_picture,
    kinds.ALPHA: colourings.alpha_picture,
    kinds.LENGTH_Y: colourings.length_picture,
    kinds.LENGTH_Z: colourings.length_picture,
    kinds.PATH: failure.path_picture,
    kinds.PLATE: plates.plate_picture,
}


class Display:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.skeleton = Skeleton(results)
        self.scene = Scene()
        self.swing = Swing(self.scene.pose)
        self.picture: Picture | None = None
        self.picked: tuple[int, ...] = ()
        self._drawn: tuple[Choice, bool] | None = None

    def show(self, choice: Choice, outdated: bool) -> None:
        if self._drawn != (choice, outdated):
            self._drawn = choice, outdated
            self._draw(choice, outdated)

    def pick(self, members: Sequence[int]) -> None:
        if tuple(members) == self.picked:
            return
        self.picked = tuple(members)
        if self._drawn and self._drawn[0].kind == kinds.FORCES:
            self._draw(*self._drawn)
        else:
            self.scene.highlight(self.picked)

    def _draw(self, choice: Choice, outdated: bool) -> None:
        if choice.kind == kinds.FORCES:
            made = diagrams.force_picture(self.results, self.skeleton, choice, self.picked)
        else:
            made = _PICTURES[choice.kind](self.results, self.skeleton, choice)
        warnings = list(made.legend.warnings)
        if outdated:
            warnings.append(tr("Outdated: the model has changed."))
        if self.results.verdict == "unstable":
            warnings.append(tr("The structure is unstable."))
        notes = len(self.results.notes)
        footer = tr("Assumptions: {count}, see the panel", count=notes) if notes else ""
        legend = dataclasses.replace(made.legend, warnings=tuple(warnings), footer=footer)
        self.picture = dataclasses.replace(made, legend=legend)
        if choice.kind not in SWINGING:
            self.swing.stop()
        self.scene.draw(self.skeleton, self.picture)
        self.scene.highlight(self.picked)
