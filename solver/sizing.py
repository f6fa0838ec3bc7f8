"""The lightest section of a family with which a group of members passes."""

from collections.abc import Sequence
from typing import NamedTuple

from .errors import ModelError, listed
from .job import run_job
from .model import Model, build_model
from .results import Results
from .sections import Section, catalogue, find_section
from .workers import Progress

LIGHTER_TRIED = 2  # beyond the bisection, since a heavier section is not always the stronger


class Sizing(NamedTuple):
    section: str | None
    message: str
    results: Results  # the run that confirms it, or that of the unchanged model


def lightest_section(model: Model, members: Sequence[str], progress: Progress | None = None) -> Sizing:
    """Every trial is a whole run, and no member or corner that passed before may fail in it."""
    family = _family(model, members)
    most_runs = 1 + len(family).bit_length() + LIGHTER_TRIED
    runs: dict[str, Results] = {}

    def run(name: str, changed: Model) -> Results:
        def report(fraction: float, stage: str) -> None:
            if progress is not None:
                progress(min((len(runs) + fraction) / most_runs, 1.0), f"{name}: {stage}" if name else stage)

        runs[name] = run_job(changed, report, None)
        return runs[name]

    before = run("", model)

    def passes(index: int) -> bool | None:
        """None if the section is too slender for plastic zones, which says nothing about its neighbours."""
        name = family[index].name
        try:
            return _passes(runs.get(name) or run(name, _with_section(model, members, name)), before, members)
        except ModelError as error:
            if error.kind != "slender":
                raise
            return None

    failing, passing, heaviest = -1, len(family), family[-1].name
    while passing - failing > 1:
        middle = (failing + passing) // 2
        if (passed := passes(middle)) is None:
            del family[middle]
            passing -= 1
        else:
            failing, passing = (failing, middle) if passed else (middle, passing)
    for index in range(passing - 2, max(passing - 2 - LIGHTER_TRIED, -1), -1):
        passing = index if passes(index) else passing
    if passing == len(family):
        return Sizing(None, f"No section up to {heaviest} lets {listed(members)} pass.", before)
    name = family[passing].name
    utilisation = max(runs[name].members[member].utilisation or 0.0 for member in members)
    return Sizing(
        name, f"{name} is the lightest that passes for {listed(members)}, with {utilisation:.2f}.", runs[name]
    )


def _family(model: Model, members: Sequence[str]) -> list[Section]:
    """The lightest first."""
    if not model.analysis.has_checks:
        raise ModelError(f"The method '{model.analysis.method}' makes no checks, so no section can be chosen by them.")
    if unknown := [name for name in members if name not in model.members]:
        raise ModelError(f"The member {listed(unknown)} does not exist.")
    if tapered := [name for name in members if model.members[name].section_end is not None]:
        raise ModelError(
            f"The member {listed(tapered)} is tapered, so no catalogue section can stand for it.", members=tapered
        )
    entries, section = model.to_dict().get("sections", {}), model.members[members[0]].section.name
    profile = entries[section].get("profile", "") if section in entries else section
    shape = find_section(profile).shape if profile else None
    for names in catalogue().values():
        if shape and find_section(names[0]).shape.kind == shape.kind:  # type: ignore[union-attr]
            family = [find_section(name) for name in names]
            if any(other.shape == shape for other in family):
                return family
    raise ModelError(
        f"The section '{section}' of '{members[0]}' is not from the catalogue, so it has no family.",
        members=members[:1],
    )


def _with_section(model: Model, members: Sequence[str], name: str) -> Model:
    document = model.to_dict()
    key = name
    while key in document.get("sections", {}):  # the user's entry of that name may override constants
        key += "*"
    document.setdefault("sections", {})[key] = {"profile": name}
    for member in members:
        document["members"][member]["section"] = key
    return build_model(document)


def _passes(results: Results, before: Results, members: Sequence[str]) -> bool:
    if results.verdict == "unstable" or any(results.members[name].not_checked for name in members):
        return False
    for now, earlier, own in ((results.members, before.members, members), (results.corners, before.corners, ())):
        for name, envelope in now.items():
            excused = name not in own and (name not in earlier or (earlier[name].utilisation or 2.0) > 1)
            if (envelope.utilisation or 0.0) > 1 and not excused:
                return False
    return True
