"""What all chapters draw on."""

from collections.abc import Callable

from ...presentation.envelope import envelope_of
from ...presentation.picture import Choice, Picture
from ...presentation.surface import Skeleton
from ...solver.results import Results
from ..blocks import Drawing
from ..framing import moving_part
from ..result_tables import groups_of
from ..scenes import scene


class Subject:
    def __init__(self, results: Results) -> None:
        self.results, self.model = results, results.model
        self.names = list(self.model.members)
        self.groups = groups_of(self.model)
        self.envelope = envelope_of(results)
        self.skeleton = Skeleton(results)

    def drawing(self, make: Callable[[Results, Skeleton, Choice], Picture], choice: Choice) -> Drawing:
        picture = make(self.results, self.skeleton, choice)
        return scene(self.skeleton, picture, moving_part(self.skeleton, picture))
