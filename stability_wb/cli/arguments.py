"""The command line's flags."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from .. import __version__

_EXIT = """exit status:
  0  every combination is stable and every check holds
  3  a utilisation is above 1, a combination is unstable, or a member could not be checked
  2  refused: bad input or a mechanism"""


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("stability", description="Buckling, second-order analysis and Eurocode 3 checks.")
    parser.add_argument("--version", action="version", version=f"stability {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    run = commands.add_parser(
        "run",
        help="analyse and check a model",
        epilog=_EXIT,
        formatter_class=argparse.RawTextHelpFormatter,
        allow_abbrev=False,
    )
    run.add_argument("source", metavar="MODEL", type=Path, help="a .json, .ifc, .ifczip or .FCStd file")
    run.add_argument("--out", metavar="RESULT", type=Path, help="write the results as .json, or as compact .npz")
    run.add_argument("--report", type=Path, help="write the report as .html or .pdf")
    run.add_argument("--tables", metavar="FOLDER", type=Path, help="write the report's tables as CSV files")
    run.add_argument("--language", choices=("en", "de"), default="en", help="of the report and the tables")
    run.add_argument("--ifc", type=Path, help="write the model and results as IFC, into a copy of an IFC model")
    run.add_argument("--colours", action="store_true", help="colour the IFC's elements by utilisation")
    run.add_argument(
        "--lightest",
        metavar="MEMBER",
        nargs="+",
        action="extend",
        help="give these members the lightest section that passes",
    )
    run.add_argument("--progress", action="store_true", help="print progress as JSON lines, for a calling program")
    run.add_argument("--watch-stdin", action="store_true", help="stop when the calling program closes the input")

    convert = commands.add_parser("convert", help="write a model in another format", allow_abbrev=False)
    convert.add_argument("source", metavar="SOURCE", type=Path, help="a .json, .ifc, .ifczip or .FCStd file")
    convert.add_argument("target", metavar="TARGET", type=Path, help="a .json, .ifc or .ifczip file")
    convert.set_defaults(progress=False, watch_stdin=False)

    for command in (run, convert):
        ifc = command.add_argument_group("reading IFC")
        ifc.add_argument("--tolerance", metavar="LENGTH", help="gaps up to this are joined, in m or with a unit")
        ifc.add_argument("--reach", metavar="LENGTH", help="how far a cut-back end may be extended")
        ifc.add_argument("--section", metavar="LABEL=NAME", action="append", type=_pair, help="settle a section")
        ifc.add_argument("--grade", metavar="LABEL=GRADE", action="append", type=_pair, help="settle a grade")
        ifc.add_argument("--include", metavar="GUID", action="append", help="take in an element that was left out")
        ifc.add_argument("--exclude", metavar="GUID", action="append", help="leave an element out")
        ifc.add_argument("--view", choices=("auto", "physical", "analysis"), default="auto", help="which model to read")
        ifc.add_argument("--no-hinges", action="store_true", help="propose no hinges for purlins and braces")
    return parser.parse_args(arguments)


def _pair(text: str) -> tuple[str, str]:
    label, _, value = text.rpartition("=")
    if not label or not value:
        raise argparse.ArgumentTypeError(f"'{text}' is not a label or a GlobalId, then '=', then its value")
    return label, value
