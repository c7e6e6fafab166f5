"""The command that summarises loan files."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View

_MONTHS = [
    "month",
    "loans",
    "balance",
    "cpr",
    "cdr",
    "severity_pct",
    "late_60_pct",
    "credit_event_balance",
    "losses",
]
_WHOLE = ("balance", "fico", "age", "remaining_term", "credit_event_balance", "losses")


def tape(
    files: Annotated[
        list[Path],
        Argument(metavar="FILE...", help="Freddie Mac or Fannie Mae loan files, or a tape with a header."),
    ],
    reading: options.ReadFlags,
    by: Annotated[
        Literal["fico", "ltv", "state", "rate", "status", "pool"] | None,
        Option(help="One row for each band."),
    ] = None,
    table: Annotated[
        Literal["summary", "missing", "months", "roll-rates"],
        Option(help="`months` has CPR, CDR and severity; it and `roll-rates` need monthly files."),
    ] = "summary",
    balances: Annotated[
        Literal["current", "original"] | None,
        Option(help="Live loans now (the default, if the files say), or every loan as originated."),
    ] = None,
) -> Result:
    """Summarise loan files: strata, missing values, monthly speeds and roll rates."""
    with progress_bar("Reading") as progress:
        frame = api.tape(files, by=by, table=table, balances=balances, progress=progress, **reading.given())
    shown = frame
    if table == "months":
        shown = frame[["pool"] * bool(frame["pool"].any()) + _MONTHS].assign(
            month=frame["month"].dt.strftime("%Y-%m")
        )
    decimals = (
        dict.fromkeys(shown.select_dtypes(float).columns, 2) | dict.fromkeys(_WHOLE, 0) | {"wac_pct": 3}
    )
    return Result(frame, lambda: [View(shown, decimals=decimals)])
