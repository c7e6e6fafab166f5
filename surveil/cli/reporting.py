"""The command that writes a report."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar

DEFAULT_FILE = Path("surveil-report.html")


def report(
    runs: Annotated[
        list[int] | None, Argument(metavar="[RUN]...", help="Runs to set side by side. Default: the latest.")
    ] = None,
    deal: options.OneDeal = None,
    out: Annotated[
        Path, Option("--out", metavar="FILE", help="An .html page, or an .xlsx workbook.")
    ] = DEFAULT_FILE,
    db: options.Db = None,
) -> str:
    """Write one HTML file to forward, with findings, charts and ledgers; or an Excel workbook."""
    from surveil.report.text import printable

    with progress_bar("Writing the report") as progress:
        findings = api.report(runs, deal=deal, out=out, db=db, progress=progress)
    numbers = [str(run) for run in findings["run"].unique()]
    return printable(f"Wrote run{'s' * (len(numbers) > 1)} {', '.join(numbers)} to {out}") + "\n"
