"""Commands that load and show deals and scenarios."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View, brief


def load(
    reading: options.ReadFlags,
    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE]...", help="Their kinds are told from their content.")
    ] = None,
    library: Annotated[bool, Option("--library", help="Load the shipped STACR and CAS deals.")] = False,
    deal: Annotated[str | None, Option(help="The deal that loan files or reported months belong to.")] = None,
    history: Annotated[Path | None, Option(metavar="FILE", help="Beside a Federal Reserve scenario.")] = None,
    db: options.Db = None,
) -> Result:
    """Store deals, scenarios, reported months, loan files and FRED series."""
    with progress_bar("Loading") as progress:
        frame = api.load(
            files or [],
            library=library,
            deal=deal,
            history=history,
            db=db,
            progress=progress,
            **reading.given(),
        )
    counts = frame.value_counts(["kind", "status"], sort=False).reset_index()
    return Result(frame, lambda: [View(frame if len(frame) <= 20 else counts)])


def deals(db: options.Db = None) -> Result:
    """List the stored deals."""
    return brief(api.deals(db=db), ["program", "illustrative", "version"], cutoff_balance=0)


def show(
    deal: options.Deal,
    terms: Annotated[bool, Option("--terms", help="List every term with its source.")] = False,
    as_file: Annotated[bool, Option("--as-file", help="Print YAML to edit and load.")] = False,
    version: Annotated[int | None, Option(help="An earlier version of the terms.")] = None,
    db: options.Db = None,
) -> Result | str:
    """Show a deal's classes, and which of its terms are assumed."""
    if as_file:
        return api.as_file(deal, version=version, db=db)
    if terms:
        return brief(api.terms(deal, version=version, db=db), ["deal"])
    return brief(api.show(deal, version=version, db=db), ["deal"], margin_pct=2)


def scenarios(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="Print this scenario as YAML to edit.")
    ] = None,
    db: options.Db = None,
) -> Result | str:
    """List the scenarios, or print one."""
    return api.as_file(name, kind="scenario", db=db) if name else Result(api.scenarios(db=db))
