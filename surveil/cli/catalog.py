"""Commands that load and show deals and scenarios."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.output import Result, View, brief


def load(
    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE]...", help="Deal or scenario files, YAML or JSON.")
    ] = None,
    library: Annotated[bool, Option("--library", help="Load the shipped STACR and CAS deals.")] = False,
    db: options.Db = None,
) -> Result:
    """Store deals and scenarios. Changed terms become a new version."""
    frame = api.load(files or [], library=library, db=db)
    counts = frame.value_counts(["kind", "status"], sort=False).reset_index()
    return Result(frame, lambda: [View(frame if len(frame) <= 20 else counts)])


def deals(db: options.Db = None) -> Result:
    """List the stored deals."""
    return brief(api.deals(db=db), ["program"], cutoff_balance=0)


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
