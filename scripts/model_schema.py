"""Write docs/model.schema.json from the keys and choices that the reader knows: python scripts/model_schema.py"""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from stability_wb.solver.model import (  # noqa: E402
    loads,
    members,
    panels,
    read,
    read_library,
    read_loads,
    read_members,
    read_panels,
    read_settings,
    settings,
)

Schema = dict[str, Any]
TEXT, FLAG, WHOLE = ({"type": kind} for kind in ("string", "boolean", "integer"))
QUANTITY, VECTOR, SPRING, HEIGHT = ({"$ref": f"#/$defs/{name}"} for name in ("quantity", "vector", "spring", "height"))


def one_of(choices: Iterable[Any]) -> Schema:
    return {"enum": list(choices)}


def list_of(item: Schema, **limits: int) -> Schema:
    return {"type": "array", "items": item, **limits}


def named(item: Schema) -> Schema:
    return {"type": "object", "additionalProperties": item}


def either(*choices: Schema) -> Schema:
    return {"anyOf": list(choices)}


def entry(keys: Iterable[str], usual: Schema, required: str = "", /, **special: Schema) -> Schema:
    properties = {key: special.get(key, usual) for key in keys}
    needed = {"required": required.split()} if required else {}
    return {"type": "object", "properties": properties, **needed, "additionalProperties": False}


def section() -> Schema:
    ring = list_of(list_of(QUANTITY, minItems=2, maxItems=2))
    special = {"cold_formed": FLAG, "points": ring, "holes": list_of(ring)}
    constants = list(read_library.CONSTANTS)
    shapes = [
        entry(
            ["shape", *f"{needed} {more}".split(), *constants],
            QUANTITY,
            f"shape {needed}",
            shape={"const": kind},
            **special,
        )
        for kind, (needed, more) in {**read_library.SHAPES, "SHS": ("t", "h b r cold_formed")}.items()
    ]
    return either(
        entry(["profile", *constants], QUANTITY, "profile", profile=TEXT),
        entry(constants, QUANTITY, "A Iy Iz It"),
        *shapes,
    )


def member() -> Schema:
    bedding = entry(read_members.BEDDING_KEYS, SPRING, height=HEIGHT, shear_panel=QUANTITY)
    ends = {
        "release": list_of(one_of(members.DOFS)),
        "spring": entry(read_members.SPRING_KEYS, SPRING),
        "offset": VECTOR,
        "overhang": QUANTITY,
    }
    return entry(
        read_members.MEMBER_KEYS,
        TEXT,
        "nodes section material",
        nodes=list_of(TEXT, minItems=2),
        roll=QUANTITY,
        tension_only=FLAG,
        bedding=either(bedding, list_of(bedding)),
        restraints=list_of(entry(read_members.RESTRAINT_KEYS, SPRING, "at", at=QUANTITY, height=HEIGHT)),
        **{f"{key}_{side}": schema for key, schema in ends.items() for side in ("start", "end")},
    )


def load_case() -> Schema:
    special = {"node": TEXT, "member": TEXT, "self_weight": FLAG, "height": HEIGHT, "axes": one_of(["global", "local"])}
    special |= {"settlement": entry(members.DOFS, QUANTITY), **dict.fromkeys(("F", "M", "q", "q_end"), VECTOR)}
    load = either(*(entry(keys, QUANTITY, keys[0], **special) for keys in read_loads.LOAD_KEYS.values()))
    return entry(
        read_loads.CASE_KEYS,
        TEXT,
        loads=list_of(load),
        category=one_of(loads.CATEGORIES),
        duration=one_of(loads.DURATIONS),
    )


def imperfection() -> Schema:
    special = {"members": list_of(TEXT, minItems=1), "kind": one_of(read_loads.IMPERFECTION_KINDS), "braced": WHOLE}
    return entry(read_loads.IMPERFECTION_KEYS, VECTOR, "members", **special)


def analysis() -> Schema:
    flags = ("shear_deformation", "axial_deformation", "reduced_bows", "plastic_analysis")
    return entry(
        read_settings.ANALYSIS_KEYS,
        QUANTITY,
        method=one_of(settings.ANALYSIS_METHODS + settings.CHECK_METHODS),
        compare=list_of(one_of(settings.CHECK_METHODS)),
        plane=one_of(["XZ"]),
        modes={**WHOLE, "minimum": 0, "maximum": read_settings.MOST_MODES},
        axial_forces=one_of(["iterated", "first_order"]),
        imperfections=either(one_of(["auto", "none", "eigenmode"]), list_of(imperfection())),
        figures=named(TEXT),
        part=list_of(TEXT),
        **dict.fromkeys(flags, FLAG),
    )


def plate() -> Schema:
    along, across = (list_of(entry([place, *read_panels.STIFFENER_KEYS], QUANTITY, place)) for place in "yx")
    common = {"stiffeners": along, "end_post": one_of(panels.END_POSTS), "method": one_of(panels.PANEL_METHODS)}
    pairs = {
        key: either(one, list_of(one, minItems=2, maxItems=2))
        for key, one in (("sigma_x", QUANTITY), ("edges", one_of(panels.EDGES)))
    }
    on_member = {"member": TEXT, "part": one_of(panels.PARTS), "transverse_stiffeners": list_of(QUANTITY)}
    return either(
        entry(
            read_panels.DIRECT_KEYS,
            QUANTITY,
            "a b t material",
            material=TEXT,
            transverse_stiffeners=across,
            **pairs,
            **common,
        ),
        entry(read_panels.FROM_MEMBER_KEYS, QUANTITY, "member", **on_member, **common),
    )


def schema() -> Schema:
    choices = {"standard": settings.STANDARDS, "annex": settings.ANNEXES, "ltb": settings.LTB_RULES}
    choices |= {"section_check": settings.SECTION_CHECKS}
    code = entry(
        read_settings.CODE_KEYS, QUANTITY, service_class=one_of([1, 2, 3]), **{k: one_of(v) for k, v in choices.items()}
    )
    model = entry(
        read.MODEL_KEYS,
        TEXT,
        format={"const": read.FORMAT},
        notes=list_of(TEXT),
        code=code,
        materials=named(
            entry(read_library.MATERIAL_KEYS, QUANTITY, kind=one_of(["steel", "timber", "other"]), grade=TEXT)
        ),
        sections=named(section()),
        nodes=named(VECTOR),
        members=named(member()),
        supports=named(entry(read_members.SPRING_KEYS, SPRING)),
        load_cases=named(load_case()),
        combinations=named(named(QUANTITY)),
        imperfections=named(imperfection()),
        figures=named(named(one_of([-1, 0, 1]))),
        corners=named(entry(["doubler", "diagonal"], QUANTITY)),
        analysis=analysis(),
        plates=named(plate()),
    )
    definitions = {
        "quantity": {"type": ["number", "string"], "description": 'In kN and m, or text with a unit, as in "12 mm".'},
        "vector": list_of(QUANTITY, minItems=3, maxItems=3),
        "spring": {**either(FLAG, QUANTITY), "description": "A stiffness, or true for rigid."},
        "height": {
            **QUANTITY,
            "description": f"A length above the shear centre, or one of: {', '.join(members.FACES)}.",
        },
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Stability model",
        **model,
        "$defs": definitions,
    }


if __name__ == "__main__":
    (ROOT / "docs" / "model.schema.json").write_text(json.dumps(schema(), indent=1) + "\n", encoding="utf-8")
