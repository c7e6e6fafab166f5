"""Where a report may be written."""

from pathlib import Path

from surveil.report.files import check_writable
from surveil.terms.errors import InputError


def check_destination(path: Path) -> None:
    """Refuse a path that cannot take a report, before any work is done."""
    check_writable(path)
    if path.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(f"a report is a page or a workbook: end the name {path} in .html or .xlsx")
