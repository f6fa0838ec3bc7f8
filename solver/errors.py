"""The one error that the solver raises for a model it cannot use."""

from collections.abc import Iterable, Mapping, Sequence


class ModelError(ValueError):
    """Bad input or a mechanism. The message names the item and the cause.

    `nodes` and `members` are the items to highlight. For a mechanism, `motion` maps nodes to [ux .. rz].
    """

    def __init__(
        self,
        message: str,
        *,
        kind: str = "input",
        nodes: Iterable[str] = (),
        members: Iterable[str] = (),
        motion: Mapping[str, Sequence[float]] | None = None,
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.nodes = tuple(nodes)
        self.members = tuple(members)
        self.motion = dict(motion or {})


def listed(names: Iterable[str], most: int = 6) -> str:
    """Quote names for a message, cutting a long list short."""
    quoted = [f"'{name}'" for name in names]
    rest = len(quoted) - most
    return ", ".join(quoted[:most]) + (f" and {rest} more" if rest > 0 else "")
