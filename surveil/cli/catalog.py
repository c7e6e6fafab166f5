"""Commands that load and show deals and scenarios."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import Text, flag
from surveil.cli.output import Result, View, brief
from surveil.core.errors import InputError

History = Annotated[Path | None, flag("--history FILE", "Beside a Federal Reserve scenario.")]

_ROWS_LISTED = 20


@dataclass(frozen=True)
class LoadFlags(options.ReadFlags):
    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE]...", help="Their kinds are told from their content.")
    ] = None
    library: Annotated[bool, flag("--library", "Load the shipped deals, or bring them up to date.")] = False
    deal: Annotated[Text, Option(help="The deal that loan files or reported months belong to.")] = None
    history: History = None


def load(flags: LoadFlags, db: options.Db = None) -> Result:
    """Store deals, scenarios, reported months, loan files and economic series."""
    with progress_bar("Loading") as progress:
        frame = api.load(db=db, progress=progress, **vars(flags))
    counts = frame.value_counts(["kind", "status"], sort=False).reset_index()
    return Result(frame, lambda: [View(frame if len(frame) <= _ROWS_LISTED else counts)])


def deals(
    program: Annotated[Text, flag("--program NAME", "Only this program's: STACR, CAS or CIRT.")] = None,
    db: options.Db = None,
) -> Result:
    """List the stored deals."""
    return brief(api.deals(program=program, db=db), ["program", "illustrative", "version"], cutoff_balance=0)


def show(
    deal: options.Deal,
    terms: Annotated[bool, flag("--terms", "List every term with its source.")] = False,
    as_file: Annotated[bool, flag("--as-file", "Print YAML to edit and load.")] = False,
    new: Annotated[bool, flag("--new", "With --as-file, a term sheet to fill in for a new deal.")] = False,
    version: Annotated[int | None, Option(help="An earlier version of the terms.")] = None,
    as_of: Annotated[
        Text, flag("--as-of YYYY-MM|today", "After this month's payment. Default: the latest reported.")
    ] = None,
    estimate: Annotated[bool, flag("--estimate", "Roll the deal to a month past its reports.")] = False,
    db: options.Db = None,
) -> Result | str:
    """Show a deal's classes at closing and as last reported, and which of its terms are assumed."""
    if (as_file or new or terms) and (as_of or estimate):
        raise InputError("--as-of and --estimate go with the classes; leave out --terms and --as-file")
    if as_file or new:
        return api.as_file(deal, version=version, new=new, db=db)
    if terms:
        return brief(api.terms(deal, version=version, db=db), ["deal"])
    frame = api.show(deal, version=version, as_of=as_of, estimate=estimate, db=db)
    if "factor" not in frame:
        return brief(frame, ["deal"], margin_pct=2)
    now = frame.loc[:, "factor":"coupon_pct"].dropna(axis="columns", how="all")
    title = f"As of {as_of}" if as_of else "Now"
    title += " (estimated):" if frame["estimated"].any() else ":"
    views = [View(frame[["tranche"]].join(now), title, {"factor": 9, "coupon_pct": 5})] if now.size else []
    views.append(View(frame.loc[:, "tranche":"retained"], "At closing:", {"margin_pct": 2}))
    return Result(frame, lambda: views)


def scenarios(
    name: Annotated[Text, Argument(metavar="[NAME]", help="Print this scenario as YAML to edit.")] = None,
    db: options.Db = None,
) -> Result | str:
    """List the scenarios, or print one."""
    if name:
        return api.as_file(name, kind="scenario", db=db)
    frame = api.scenarios(db=db)
    settings = frame["settings"].map(lambda words: words and f" Settings: {words}.")
    shown = frame.assign(description=(frame["description"] + settings).str.strip())
    return Result(frame, lambda: [View(shown[["scenario", "source", "version", "model", "description"]])])


def withdraw(
    deal: Annotated[
        Text, Argument(metavar="[DEAL]", help="The deal whose tapes or reports to withdraw.")
    ] = None,
    tapes: Annotated[bool, flag("--tapes", "The attached loan tapes.")] = False,
    from_month: Annotated[
        Text, flag("--from YYYY-MM|closing", "Reports or values from this month on.")
    ] = None,
    series: Annotated[Text, flag("--series NAME", "A loaded economic series, in place of a deal.")] = None,
    db: options.Db = None,
) -> Result:
    """Set aside reported months, tapes or a series that were loaded by mistake."""
    return Result(api.withdraw(deal, tapes=tapes, from_month=from_month, series=series, db=db))
