"""From an analysis in a document to the content of a model file."""

import json
from collections.abc import Mapping
from typing import Any

from ..building.haunch import add_haunch, loads_by_member
from ..idealise import Idealised, add_defaults
from ..idealise.library import Library, unused_name
from ..language import in_english
from ..solver.errors import ModelError, listed
from .analysis import contents, inputs
from .frame import member_section, read_frame, reporting
from .hall import home_of, is_built
from .hall_inputs import wind_notes
from .kinds import KINDS
from .members import files
from .objects import kind_of, require_known_format, values_of
from .read_loads import load_entries
from .read_plates import member_panel_entry, plate_entry
from .read_structure import WRITERS, sides
from .reading import Problem, Reading
from .results import role_of
from .targets import key_of, targets_of


def read_analysis(analysis: Any, strict: bool = True) -> Reading:
    """With `strict`, a model that lacks something the user entered raises ModelError."""
    reading = _Reader(analysis).read()
    if strict and reading.problems:
        texts = [problem.text for problem in reading.problems]
        more = [in_english("And {count} more.", count=len(texts) - 8)] if len(texts) > 8 else []
        members = [member for problem in reading.problems for member in problem.members]
        raise ModelError("\n".join(texts[:8] + more), members=members)
    return reading


class _Reader:
    def __init__(self, analysis: Any) -> None:
        self._analysis, self._inputs = analysis, inputs(analysis)
        # Also of kinds that this release does not know.
        for obj in (obj for obj in (analysis, *contents(analysis)) if not role_of(obj)):
            require_known_format(obj)
        self._settings = values_of(analysis)
        self._reading = read_frame(analysis, self._settings)
        self._frame = self._reading.frame
        self._names: dict[str, str] = {}  # of load cases, imperfections and figures, by key

    def read(self) -> Reading:
        reading, frame = self._reading, self._frame
        frame |= KINDS["analysis"].entry(self._settings)
        frame["notes"] += filter(None, map(str.strip, self._settings["Notes"]))
        if not frame["members"] and not reading.problems and not self._of_kind("plate"):
            text = in_english("'{name}' has no members. Add BIM beams and columns, or give lines a section.")
            reading.problems.append(Problem(" ".join([text.format(name=self._analysis.Label), *frame["notes"]])))
        self._halls()
        self._structure()
        self._load_cases()
        self._figures()
        self._combinations()
        for obj in self._of_kind("member"):
            self._report_gone(obj, [target.label for target in targets_of(obj) if not reading.pieces_of(target)])
        self._plates()
        self._submodel()
        if frame["members"]:
            add_defaults(frame, () if frame.get("supports") else self._resting_nodes())
        self._haunches()
        return reading

    def _halls(self) -> None:
        groups = {key for piece in self._reading.pieces.values() for key in piece.groups}
        for hall in self._analysis.Document.findObjects("App::DocumentObjectGroup"):
            if kind_of(hall) == "hall" and key_of(hall) in groups and not is_built(hall):
                text = in_english("'{name}' is not built with its present parameters. Open it, or recompute.")
                self._reading.problems.append(Problem(text.format(name=hall.Label), hall.Name))
            elif kind_of(hall) == "hall" and home_of(hall) == self._analysis:
                self._frame["notes"] += wind_notes(values_of(hall))

    def _resting_nodes(self) -> list[str]:
        reading = self._reading
        joined = Idealised(self._frame, loose_ends=reading.loose_ends)
        physical = [obj for obj in self._of_kind("imported") if not files.holds_frame(obj) and reading.loose_ends]
        return [node for obj in physical for node in files.resting_nodes(obj, joined, reading.candidates)]

    def _of_kind(self, kind: str) -> list[Any]:
        return [obj for obj in self._inputs if obj.StabilityType == kind]

    def _items(self, obj: Any) -> list[str]:
        """The members or nodes that an input acts on."""
        find = self._reading.nodes_of if KINDS[obj.StabilityType].acts_on == "nodes" else self._reading.members_of
        found = [(target.label, find(target)) for target in targets_of(obj)]
        self._report_gone(obj, [label for label, items in found if not items])
        return list(dict.fromkeys(item for _, items in found for item in items))

    def _report_gone(self, obj: Any, gone: list[str]) -> None:
        if gone:
            text = in_english(
                "'{name}' acts on {targets}, which is gone or left out.", name=obj.Label, targets=listed(gone)
            )
        elif not obj.Targets:
            text = in_english("'{name}' acts on nothing.", name=obj.Label)
        else:
            return
        if KINDS[obj.StabilityType].is_load:
            self._reading.problems.append(Problem(f"{text} {in_english('Edit or delete it.')}", obj.Name))
        else:
            self._frame["notes"].append(f"Warning: {text}")

    def _structure(self) -> None:
        for kind, write in WRITERS.items():
            owners: dict[str, str] = {}
            for obj in self._of_kind(kind):
                values, items = values_of(obj), self._items(obj)
                with reporting(self._reading, obj):
                    for item in items:
                        self._reading.applied[obj.Name] += write(self._reading, values, item)
                if kind == "support":
                    self._replace_supports(obj, items, owners)

    def _replace_supports(self, obj: Any, nodes: list[str], owners: dict[str, str]) -> None:
        if again := [node for node in nodes if node in owners]:
            text = in_english("'{name}' replaces an earlier support at {nodes}.", name=obj.Label, nodes=listed(again))
            self._frame["notes"].append(text)
        for node in again:
            earlier = self._reading.applied[owners[node]]
            earlier[:] = [entry for entry in earlier if entry["node"] != node]
        owners |= dict.fromkeys(nodes, obj.Name)

    def _enter(self, table: str, obj: Any, entry: dict[str, Any], suffix: str = "") -> str:
        entries = self._frame.setdefault(table, {})
        name = self._names[key_of(obj)] = unused_name((" ".join(obj.Label.split()) or obj.Name) + suffix, entries)
        entries[name] = entry
        return name

    def _load_cases(self) -> None:
        cases = self._of_kind("load_case")
        # The innermost case has a load, should one case have been dragged into another.
        homes = {load.Name: case for case in cases for load in inputs(case)}
        loads: dict[str, list[dict[str, Any]]] = {}
        for case in cases:
            values = values_of(case)
            loads[case.Name] = [{"self_weight": True}] if values["SelfWeight"] else []
            self._enter("load_cases", case, KINDS["load_case"].entry(values) | {"loads": loads[case.Name]})
        for obj in self._inputs:
            if not KINDS[obj.StabilityType].is_load:
                continue
            with reporting(self._reading, obj):
                if obj.Name not in homes:
                    raise ModelError(in_english("it is in no load case. Drag it into one."))
                if items := self._items(obj):
                    self._reading.applied[obj.Name] = load_entries(self._reading, obj, values_of(obj), items)
                    loads[homes[obj.Name].Name] += self._reading.applied[obj.Name]
                    self._compare_category(obj, homes[obj.Name])
        for case in cases:
            self._list_area_loads(case, [name for name, home in homes.items() if home == case])
        if any(loads.values()) and not any(case.SelfWeight for case in cases):
            self._frame["notes"].append(in_english("No load case includes the self weight."))

    def _list_area_loads(self, case: Any, loads: list[str]) -> None:
        surfaces = self._reading.surfaces
        if text := " ".join(filter(None, (surfaces[name].summary for name in loads if name in surfaces))):
            self._frame["notes"].append(f"{in_english('Area loads of {names}', names=listed([case.Label]))}: {text}")

    def _compare_category(self, load: Any, case: Any) -> None:
        action = getattr(load, "Action", "")
        if action in ("snow", "wind") and not case.Category.startswith(action):
            text = in_english("Warning: '{load}' is snow or wind, but '{case}' is combined as another category.")
            self._frame["notes"].append(text.format(load=load.Label, case=case.Label))

    def _figures(self) -> None:
        for obj in self._of_kind("imperfection"):
            values = values_of(obj)
            entry = KINDS["imperfection"].entry(values) | {"members": self._items(obj)}
            if not values["Form"].startswith("given"):
                entry["kind"] = values["Form"]
            if entry["members"]:
                self._enter("imperfections", obj, entry)
                self._reading.applied[obj.Name] = [entry | {"sign": 1}]
        for obj in self._of_kind("figure"):
            with reporting(self._reading, obj):
                signs = {name: round(sign) for name, sign in self._named(values_of(obj)["Signs"]).items()}
                self._enter("figures", obj, signs)
                entries = self._frame.get("imperfections", {})
                self._reading.applied[obj.Name] = [entries[name] | {"sign": s} for name, s in signs.items() if s]
        if self._settings["Imperfections"] == "figure":
            with reporting(self._reading, self._analysis):
                signs = self._frame["figures"][self._figure(self._settings["Figure"])]
                entries = self._frame.get("imperfections", {})
                self._frame["analysis"]["imperfections"] = [_signed(entries[n], s) for n, s in signs.items() if s]

    def _figure(self, key: str | None) -> str:
        if key not in self._names:
            raise ModelError(in_english("its imperfection figure is gone. Choose another."))
        return self._names[key]

    def _named(self, factors: Mapping[str, float]) -> dict[str, float]:
        if any(factor and key not in self._names for key, factor in factors.items()):
            raise ModelError(
                in_english("it uses a load case or an imperfection that is gone. Open it and confirm what is left.")
            )
        return {name: factors[key] for key, name in self._names.items() if key in factors}

    def _combinations(self) -> None:
        for obj in self._of_kind("combination"):
            values = values_of(obj)
            with reporting(self._reading, obj):
                name = self._enter("combinations", obj, self._named(values["Factors"]))
                if values["Figure"]:
                    self._frame["analysis"].setdefault("figures", {})[name] = self._figure(values["Figure"])

        if count := len(self._frame.get("combinations", ())):
            self._frame["notes"].append(
                in_english("Combinations entered: {count}. No others are generated.", count=count)
            )

    def _plates(self) -> None:
        reading = self._reading
        for obj in self._of_kind("plate"):
            with reporting(reading, obj):
                entry = plate_entry(values_of(obj))
                material = entry.get("material", "")
                entry["material"] = Library(self._frame).material(material, reading.names.material(material))
                self._enter("plates", obj, entry)
        for obj in self._of_kind("member_panel"):
            members = self._items(obj)
            with reporting(reading, obj):
                for member in members:
                    entry = member_panel_entry(reading, values_of(obj), member)
                    self._enter("plates", obj, entry, f" {member}" if len(members) > 1 else "")
                    reading.applied[obj.Name].append(entry)

    def _submodel(self) -> None:
        chosen = [obj for obj in self._of_kind("submodel") if obj.Active]
        members = list(dict.fromkeys(member for obj in chosen for member in self._items(obj)))
        if members and {self._settings["Method"], *self._settings["Compare"]} & {"large_displacement", "plastic_zone"}:
            self._frame["analysis"]["part"] = members
        elif members:
            text = in_english(
                "'{name}' applies to plastic zones and large displacements only. The whole model is analysed."
            )
            self._frame["notes"].append(text.format(name=chosen[0].Label))

    def _haunches(self) -> None:
        reading, haunches = self._reading, [(obj, self._items(obj)) for obj in self._of_kind("haunch")]
        if not haunches:
            reading.document = self._frame
            return
        self._frame["notes"].append(in_english("Haunches are tapered I sections about the member's own axis."))
        # Loads are many, and only their own keys change.
        reading.document = json.loads(json.dumps(self._frame | {"load_cases": {}}))
        for name, case in self._frame.get("load_cases", {}).items():
            reading.document["load_cases"][name] = case | {"loads": list(map(dict, case["loads"]))}
        acting = loads_by_member(reading.document)
        for obj, members in haunches:
            values = values_of(obj)
            with reporting(reading, obj):
                for name, side in ((name, side) for name in members for side in sides(values)):
                    section = member_section(self._frame, name)
                    depth = values["Depth"] or (section.shape.h if section.shape else 0.0)
                    haunch = add_haunch(reading.document, acting, name, side, values["Length"], section, depth)
                    reading.pieces[haunch] = reading.pieces[name]
                    entry = {"member": name, "side": side, "length": values["Length"], "depth": depth}
                    reading.applied[obj.Name].append(entry)


def _signed(imperfection: Mapping[str, Any], sign: int) -> dict[str, Any]:
    vectors = {
        key: [sign * v for v in imperfection[key]] for key in ("direction", "sway", "bow") if key in imperfection
    }
    return {**imperfection, **vectors}
