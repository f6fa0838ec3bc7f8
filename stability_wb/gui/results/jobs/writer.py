"""The process that writes a report, tables or an IFC file from stored results. It runs without FreeCAD."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from ....cli.channel import end_with_stdin, tell_refusal
from ....solver import ModelError, Results, load_results


def write(kind: str, results: str, target: str, language: str, **options: Any) -> None:
    loaded = load_results(results)
    if kind == "ifc":
        from ....ifc import write_ifc

        write_ifc(loaded.model.to_dict(), loaded, target, options["source"] or None, options["colours"])
    elif kind == "tables":
        from ....report import write_tables

        Path(target).mkdir()
        write_tables(loaded, target, language)
    else:
        from ....report import write_report

        write_report(_reworded(loaded, **options), target, language)


def _reworded(results: Results, title: str, notes: list[str]) -> Results:
    """With the title and notes that the document has now, since changing those needs no new run."""
    former = set(results.model.to_dict().get("notes", ()))
    of_the_solver = (note for note in results.notes if note not in former)
    return replace(results, model=replace(results.model, title=title), notes=(*notes, *of_the_solver))


if __name__ == "__main__":
    end_with_stdin()
    try:
        write(**json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    except (ModelError, OSError) as error:
        tell_refusal(ModelError(getattr(error, "strerror", None) or str(error)))
        sys.exit(2)
