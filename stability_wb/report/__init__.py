"""The calculation report. See docs/report.md."""

import os
from pathlib import Path

from ..language import speaking
from ..solver.errors import ModelError
from ..solver.files import replacing
from ..solver.results import Results

__all__ = ["write_report", "write_tables"]

LANGUAGES = ("en", "de")


def write_report(results: Results, path: str | os.PathLike[str], language: str = "en") -> None:
    """Write one self-contained .html or .pdf file. An existing one is replaced only once the new one is whole."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".html", ".htm", ".pdf"):
        raise ModelError(f"The report '{Path(path).name}' must end in .html or .pdf.", kind="file")
    _require(language)
    from .chapters import report_of
    from .html import write_html
    from .pdf import write_pdf
    from .style import own_style

    with speaking(language), own_style(), replacing(path) as scratch, scratch.open("wb") as file:
        (write_pdf if suffix == ".pdf" else write_html)(report_of(results), file)


def write_tables(results: Results, folder: str | os.PathLike[str], language: str = "en") -> list[Path]:
    """Write the tables in full as CSV files into a folder, which is made if need be. Returns the files."""
    _require(language)
    from .csv_files import write_csv_files

    with speaking(language):
        return write_csv_files(results, Path(folder))


def _require(language: str) -> None:
    if language not in LANGUAGES:
        raise ModelError(f"The language '{language}' is unknown. Use 'en' or 'de'.")
