"""What `run` and `convert` do."""

import json
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import solver
from ..solver import ModelError, Results
from ..solver.files import replacing
from ..solver.model import units
from ..solver.model.entry import Entry
from ..solver.model.json_text import read_json
from .allocator import keep_freed_memory
from .channel import tell
from .forking import best_executor
from .summary import summary

PASSED, FAILED = 0, 3
IFC = (".ifc", ".ifczip")


def run(options: Namespace) -> int:
    _require_target(options, options.out, None)
    _require_target(options, options.report, (".html", ".htm", ".pdf"))
    _require_target(options, options.ifc, IFC, may_be_source=True)
    keep_freed_memory()
    model = solver.build_model(_read(options))
    progress = (lambda fraction, stage: tell(fraction=round(fraction, 3), stage=stage)) if options.progress else None
    if options.lightest:
        from ..solver.sizing import lightest_section

        section, message, results = lightest_section(model, options.lightest, progress)
        if options.progress:
            tell(lightest={"section": section, "message": message})
        print(message)
    else:
        results = solver.run(model, progress, best_executor())
    _write(options, results)
    print(summary(results), flush=True)
    return PASSED if results.verdict in ("passed", "analysed") else FAILED


def convert(options: Namespace) -> int:
    _require_target(options, options.target, (".json", *IFC))
    document = _read(options)
    if options.target.suffix.lower() in IFC:
        from ..ifc import write_ifc

        write_ifc(document, None, options.target, _ifc_source(options))
    else:
        if options.source.suffix.lower() == ".json":
            solver.build_model(document)
        with replacing(options.target) as scratch:
            scratch.write_text(_model_text(document), encoding="utf-8")
    counts = (
        f"{len(document.get(key) or ())} {key.replace('_', ' ')}" for key in ("members", "supports", "load_cases")
    )
    print(
        f"Wrote {options.target}: {', '.join(counts)}.", *(f"- {note}" for note in document.get("notes", ())), sep="\n"
    )
    return PASSED


def _read(options: Namespace) -> Mapping[str, Any]:
    suffix = options.source.suffix.lower()
    if suffix in IFC:
        return _read_ifc(options)
    if suffix == ".fcstd":
        from ..document.exchange import read_fcstd

        return read_fcstd(options.source)
    return read_json(options.source)


def _read_ifc(options: Namespace) -> Mapping[str, Any]:
    from ..ifc import Options, read_ifc

    given = {key: _number_or_text(text) for key in ("tolerance", "reach") if (text := getattr(options, key))}
    lengths = Entry(given, "Command line")
    settled = Options(
        tolerance=lengths.positive("tolerance", units.LENGTH, Options.tolerance, or_zero=True),
        reach=lengths.positive("reach", units.LENGTH, Options.reach, or_zero=True),
        propose_hinges=not options.no_hinges,
        view=options.view,
        sections=dict(options.section or ()),
        grades=dict(options.grade or ()),
        include=options.include or (),
        exclude=options.exclude or (),
    )
    return read_ifc(options.source, settled).document


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _write(options: Namespace, results: Results) -> None:
    if options.progress:
        tell(fraction=1.0, stage="Writing the results")
    if options.report or options.tables:
        from .. import report

        if options.report:
            report.write_report(results, options.report, options.language)
        if options.tables:
            report.write_tables(results, options.tables, options.language)
    if options.ifc:
        from ..ifc import write_ifc

        write_ifc(results.model.to_dict(), results, options.ifc, _ifc_source(options), options.colours)
    if options.out:  # last, since a refusal leaves no result file
        results.save(options.out)


def _ifc_source(options: Namespace) -> Path | None:
    return options.source if options.source.suffix.lower() in IFC else None


def _require_target(
    options: Namespace, path: Path | None, suffixes: tuple[str, ...] | None, may_be_source: bool = False
) -> None:
    """Before the run, so that a slip does not cost its time."""
    if path is None:
        return
    if suffixes and path.suffix.lower() not in suffixes:
        raise ModelError(f"The name '{path}' must end in {' or '.join(suffixes)}.", kind="file")
    if path.is_dir():
        raise ModelError(f"'{path}' is a folder. Give the name of a file.", kind="file")
    if not path.absolute().parent.is_dir():
        raise ModelError(f"'{path}' cannot be written, since its folder does not exist.", kind="file")
    if not may_be_source and path.exists() and options.source.exists() and path.samefile(options.source):
        raise ModelError(f"'{path}' is the model itself, and would be overwritten. Choose another name.", kind="file")


def _model_text(document: Mapping[str, Any]) -> str:
    """One line for each node, member and other item."""

    def line(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def block(value: object) -> str:
        if isinstance(value, dict) and value:
            return "{\n" + ",\n".join(f"    {line(key)}: {line(item)}" for key, item in value.items()) + "\n  }"
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"    {line(item)}" for item in value) + "\n  ]"
        return line(value)

    return "{\n" + ",\n".join(f"  {line(key)}: {block(value)}" for key, value in document.items()) + "\n}\n"
