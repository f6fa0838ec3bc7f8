"""The process that writes a report, tables or an IFC file from stored results. It runs without FreeCAD."""

import json
import sys
from pathlib import Path

from ....cli.channel import end_with_stdin, tell_refusal
from ....solver import ModelError, load_results


def write(kind: str, results: str, target: str, language: str, source: str = "", colours: bool = False) -> None:
    loaded = load_results(results)
    if kind == "ifc":
        from ....ifc import write_ifc

        write_ifc(loaded.model.to_dict(), loaded, target, source or None, colours)
    elif kind == "tables":
        from ....report import write_tables

        Path(target).mkdir()
        write_tables(loaded, target, language)
    else:
        from ....report import write_report

        write_report(loaded, target, language)


if __name__ == "__main__":
    end_with_stdin()
    try:
        write(**json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    except (ModelError, OSError) as error:
        tell_refusal(ModelError(getattr(error, "strerror", None) or str(error)))
        sys.exit(2)
