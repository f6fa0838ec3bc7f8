"""The tables of the results panel, as plain rows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..language import mark, tr
from ..solver.results import FORCES, REACTIONS, MemberEnvelope, Results, State
from . import kinds, picture
from .cells import Column, Row, Table, alpha_column, unchecked_word, unstable_word, utilisation_column, whole
from .colourings import buckling_column, buckling_subject, member_alpha, member_column, usage
from .envelope import NEEDS, envelope_of
from .failure import step_remark, watched
from .numerals import NONE, alpha_text, fixed, significant
from .picture import Choice, offered_kinds, shown_combination
from .shapes import shown_state
from .wording import (
    check_name,
    figure_name,
    imperfection_kind,
    method_name,
    mode_kind,
    no_equilibrium,
    sentence,
    short_method_name,
    some,
    theory_name,
    unit_of,
)


def combinations(results: Results, choice: Choice) -> Table:
    columns = [Column(tr("Combination"), long=True), alpha_column(), utilisation_column(tr("Utilisation"))]
    columns.append(Column(tr("Member")))
    rows = []
    for name, overview in results.overview.items():
        words = {"unstable": unstable_word(), "unsolved": unchecked_word(no_equilibrium(name, overview.status))}
        used = words.get(overview.status, overview.utilisation)
        cells = (name, next(iter(overview.alpha_cr), None), used, overview.member or "", sentence(overview.theory))
        rows.append(Row(cells, choose={"combination": name}))
    return Table([*columns, Column(tr("Theory"))], rows)


def modes(results: Results, choice: Choice) -> Table:
    result = results.combinations[shown_combination(results, picture.Choice(kinds.MODE, choice.combination))]
    error = Column(tr("Error"), lambda value: f"{fixed(100 * value, 2)} %" if value >= 1e-4 else f"< {fixed(0.01)} %")
    columns = [Column(tr("No."), whole), alpha_column(), error, Column(tr("Kind")), Column(tr("Driven by"))]
    rows = [
        Row(
            (n, mode.alpha, mode.error, mode_kind(mode.kind), some(mode.members)),
            (),
            {"kind": kinds.MODE, "mode": n},
        )
        for n, mode in enumerate(result.modes or (), 1)
    ]
    return Table(columns, rows, result.name)


def members(results: Results, choice: Choice) -> Table:
    used = usage(results, choice.combination)
    columns = [Column(tr("Member")), utilisation_column(tr("Utilisation")), Column(tr("Section")), Column(tr("Check"))]
    governing = _governing_checks(results, choice.combination) if choice.combination else {}
    rows = []
    for index, ((name, member), grey) in enumerate(zip(results.model.members.items(), used.grey)):
        envelope, reason = results.members.get(name, MemberEnvelope()), used.unchecked[index] or ""
        value = unstable_word() if used.unstable[index] else unchecked_word(reason) if grey else used.values[index]
        check = check_name(governing.get(index) if choice.combination else envelope.check)
        combination = choice.combination or envelope.combination or ""
        rows.append(Row((name, value, member.section.name, reason if grey else check, combination), (name,)))
    caption = choice.combination or tr("Envelope of all combinations")
    return Table([*columns, Column(tr("Combination"))], rows, caption, (1, True), by_member=True)


def _governing_checks(results: Results, combination: str) -> dict[int, str]:
    found = [
        (utilisation, member, table.name)
        for table in results.combinations[combination].checks
        for member, utilisation in zip(table.members.tolist(), table.utilisation.tolist())
    ]
    return {member: name for _, member, name in sorted(found)}


def length_source(mode: float) -> str:
    return NONE if math.isnan(mode) else tr("mode {number}", number=round(mode)) if mode else tr("safe bound")


def buckling_lengths(results: Results, choice: Choice) -> Table:
    alpha = member_alpha(results, choice.combination)
    columns, values = [Column(tr("Member")), alpha_column()], [alpha]
    described: list[tuple[str, str, Callable[[float], str]]] = [
        ("L_cr", "L_cr,{} [m]", fixed),
        ("mode", tr("Source") + " {}", length_source),
        ("N_cr", "N_cr,{} [kN]", partial(significant, digits=4)),
        ("epsilon", "ε_{}", fixed),
    ]
    for key, title, text in described:
        columns += [Column(title.format(axis), text, short=title.format(axis).replace(" [", "\n[")) for axis in "yz"]
        values += [buckling_column(results, choice.combination, f"{key}_{axis}") for axis in "yz"]
    cells = np.transpose(values).tolist()
    if choice.combination is None:
        columns.append(Column(tr("Combination")))
        cells = [[*row, envelope_of(results).least_stable_for(index)] for index, row in enumerate(cells)]
    rows = [Row((member, *row), (member,)) for member, row in zip(results.model.members, cells)]
    name, count = buckling_subject(choice.combination), int((alpha < 10).sum())
    caption = tr("{name}. Members with α_cr below 10: {count}", name=name, count=count)
    return Table(columns, rows, caption, (1, False), by_member=True)


def methods(results: Results, choice: Choice) -> Table:
    settings = results.model.analysis
    others = [method for method in settings.compare if method != settings.method]
    used = usage(results, choice.combination)
    if choice.combination:
        compared = [member_column(results, choice.combination, f"utilisation_{method}").tolist() for method in others]
    else:
        envelopes = [results.members.get(name) for name in results.model.members]
        compared = [[envelope and envelope.compared.get(method) for envelope in envelopes] for method in others]
    rows = []
    for index, (name, grey) in enumerate(zip(results.model.members, used.grey)):
        values = [used.values[index], *(column[index] for column in compared)]
        if used.unstable[index] or grey:
            values = [unchecked_word(used.unchecked[index] or "") if grey else unstable_word()] * len(values)
        rows.append(Row((name, *values), (name,)))
    columns = [
        replace(utilisation_column(method_name(m)), short=short_method_name(m)) for m in (settings.method, *others)
    ]
    caption = choice.combination or tr("Envelope of all combinations")
    if not others:
        caption = tr("To compare methods, tick them in the analysis' settings and run again.")
    return Table([Column(tr("Member")), *columns], rows, caption, (1, True), by_member=True)


def imperfections(results: Results, choice: Choice) -> Table:
    titles = (tr("Figure"), tr("Kind"), tr("Size"), tr("Direction"), tr("Members"), tr("Rule"))
    rows = []
    for name, figure in results.figures.items():
        for item in figure.items:
            vector, on = np.array(item["vector"], float), tuple(item["members"])
            size = float(np.linalg.norm(vector))
            amount = f"1/{whole(1 / size)}" if item["kind"] == "sway" and size else f"{significant(1000 * size)} mm"
            cells = (
                figure_name(results, name),
                imperfection_kind(item["kind"]),
                amount,
                _direction(vector),
                some(on),
                sentence(str(item["rule"])),
            )
            rows.append(Row(cells, on, {"kind": kinds.IMPERFECTIONS, "figure": name}))
    caption = tr("Pick a row to see its figure.") if rows else tr("None were applied.")
    return Table([Column(title) for title in titles], rows, caption)


def _direction(vector: np.ndarray) -> str:
    unit = vector / (np.linalg.norm(vector) or 1.0)
    axis = int(abs(unit).argmax())
    return "−+"[int(unit[axis] > 0)] + "XYZ"[axis] if abs(unit[axis]) > 0.999 else "; ".join(map(fixed, unit))


def _state_table(results: Results, choice: Choice, columns: list[Column], rows: Callable[[State], list[Row]]) -> Table:
    result = results.combinations[shown_combination(results, choice)]
    state = shown_state(result, choice)
    if state is None:
        return Table(columns, [], no_equilibrium(result.name, result.status))
    made = rows(state)
    caption = f"{result.name}, {theory_name(results, state is result.first_order)}"
    return Table(columns, made, caption, by_member=any(row.members for row in made))


def _as_picture(choice: Choice, kind: str) -> Choice:
    """A table beside a picture of forces or displacements is of that picture's combination."""
    return choice if choice.kind in picture.WITH_STATE else replace(choice, kind=kind)


def _force_columns(keys: Sequence[str]) -> list[Column]:
    return [Column(f"{key} [{unit_of(key)}]", fixed, short=f"{key}\n[{unit_of(key)}]") for key in keys]


def forces(results: Results, choice: Choice) -> Table:
    """The value of largest magnitude along each member."""

    def rows(state: State) -> list[Row]:
        low, high = (
            extreme.reduceat(state.forces, results.stations.first[:-1]) for extreme in (np.minimum, np.maximum)
        )
        largest = np.where(-low > high, low, high).tolist()
        return [Row((name, *row), (name,)) for name, row in zip(results.model.members, largest)]

    columns = [Column(tr("Member")), *_force_columns(FORCES)]
    return _state_table(results, _as_picture(choice, kinds.FORCES), columns, rows)


def reactions(results: Results, choice: Choice) -> Table:
    def rows(state: State) -> list[Row]:
        return [Row((name, *row)) for name, row in zip(results.model.supports, state.reactions.tolist())]

    columns = [Column(tr("Node")), *_force_columns(REACTIONS)]
    return _state_table(results, _as_picture(choice, kinds.REACTIONS), columns, rows)


def restraints(results: Results, choice: Choice) -> Table:
    places = [(name, each.at) for name, member in results.model.members.items() for each in member.restraints]

    def rows(state: State) -> list[Row]:
        return [Row((name, at, *row), (name,)) for (name, at), row in zip(places, state.restraints.tolist())]

    columns = [Column(tr("Member")), Column("x [m]", fixed), *_force_columns(("Fy", "Fz", "Mx"))]
    return _state_table(results, _as_picture(choice, kinds.FORCES), columns, rows)


def stabilisers(results: Results, choice: Choice) -> Table:
    """What sheeting and restraints must provide, as the largest over the combinations unless one is chosen."""
    chosen = choice.combination
    needed = [member_column(results, chosen, key) if chosen else envelope_of(results).needs[key] for key in NEEDS]
    rows = [
        Row((name, *values.tolist()), (name,))
        for name, values in zip(results.model.members, np.transpose(needed))
        if not np.isnan(values).all()
    ]
    caption = tr("S and C_θ that hold a beam fully (BB.2), and the force on each restraint (5.3.3)")
    columns = [Column(title, significant) for title in ("S [kN]", "C_θ [kNm/m]", "F [kN]")]
    return Table([Column(tr("Member")), *columns], rows, caption, (1, True), by_member=True)


def corners(results: Results, choice: Choice) -> Table:
    meeting = {
        node: tuple(name for name, m in results.model.members.items() if node in m.nodes) for node in results.corners
    }
    rows = [Row((node, each.utilisation, each.combination), meeting[node]) for node, each in results.corners.items()]
    columns = [Column(tr("Node")), utilisation_column(tr("Utilisation")), Column(tr("Combination"))]
    return Table(columns, rows, tr("Web panels in shear. The check is listed with the column."), (1, True))


def steps(results: Results, choice: Choice) -> Table:
    result = results.combinations[shown_combination(results, picture.Choice(kinds.PATH, choice.combination))]
    if (path := result.path) is None:
        return Table([Column(tr("Step"))], [], tr("No path was followed."))
    title, moved = watched(path)
    columns = [Column(tr("Step"), whole), Column(tr("Load factor"), partial(fixed, decimals=3)), Column(title, fixed)]
    rows = [
        Row((step, factor, at, step_remark(path, step)), choose={"kind": kinds.PATH, "step": step})
        for step, (factor, at) in enumerate(zip(path.factors.tolist(), moved.tolist()))
    ]
    return Table([*columns, Column("")], rows, result.name)


def plates(results: Results, choice: Choice) -> Table:
    columns = [Column(tr("Panel")), Column("α_cr", alpha_text), utilisation_column(tr("Utilisation"))]
    columns.append(Column(tr("Member")))
    rows = []
    for name, plate in results.plates.items():
        grey = plate.not_checked and not (plate.utilisation or 0) > 1
        used = unchecked_word(sentence(plate.not_checked or "")) if grey else plate.utilisation
        cells = (name, next(iter(plate.alpha_cr), None), used, plate.member or "", plate.combination or "")
        rows.append(Row(cells, choose={"kind": kinds.PLATE, "plate": name}))
    return Table([*columns, Column(tr("Combination"))], rows, tr("Pick a row to see its checks."), (2, True))


def offered_tables(results: Results) -> list[str]:
    offered = offered_kinds(results)
    special = {
        "stabilisers": bool(results.members),
        "corners": bool(results.corners),
        "steps": kinds.PATH in offered,
        "plates": kinds.PLATE in offered,
    }
    return [key for key in TABLES if special.get(key, bool(results.overview))]


TABLES: dict[str, tuple[str, Callable[[Results, Choice], Table]]] = {
    "combinations": (mark("Combinations"), combinations),
    "modes": (mark("Buckling modes"), modes),
    "members": (mark("Members"), members),
    "lengths": (mark("Buckling lengths"), buckling_lengths),
    "methods": (mark("Methods compared"), methods),
    "imperfections": (mark("Imperfection plan"), imperfections),
    "forces": (mark("Largest section forces"), forces),
    "reactions": (mark("Reactions"), reactions),
    "restraints": (mark("Forces in restraints"), restraints),
    "stabilisers": (mark("Stabilisation needed"), stabilisers),
    "corners": (mark("Frame corners"), corners),
    "steps": (mark("Load steps"), steps),
    "plates": (mark("Plate panels"), plates),
}
TABLE_OF_PICTURE = {
    kinds.UTILISATION: "members",
    kinds.MODE: "modes",
    kinds.DEFORMED: "combinations",
    kinds.FORCES: "forces",
    kinds.REACTIONS: "reactions",
    kinds.IMPERFECTIONS: "imperfections",
    kinds.ALPHA: "lengths",
    kinds.LENGTH_Y: "lengths",
    kinds.LENGTH_Z: "lengths",
    kinds.PATH: "steps",
    kinds.PLATE: "plates",
}
