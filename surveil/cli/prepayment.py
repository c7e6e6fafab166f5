"""The command that fits the household model's prepayment curves."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, brief


def fit_prepayment(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Loan performance files of the agencies.")],
    as_file: Annotated[bool, Option("--as-file", help="Print a scenario that carries the curves.")] = False,
    db: options.Db = None,
) -> Result | str:
    """Fit the household model's prepayment S-curve, by coupon group, to performance files."""
    with progress_bar("Reading") as progress:
        if as_file:
            return api.prepayment_file(files, db=db, progress=progress)
        frame = api.fit_prepayment(files, db=db, progress=progress)
    errors = [column for column in frame.columns if "_se" in column]
    return brief(frame, without=["loan_months", *errors])
