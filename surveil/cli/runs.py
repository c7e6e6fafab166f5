"""Commands that make, inspect and report stored runs."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar, say
from surveil.cli.options import Text, Texts, flag
from surveil.cli.output import Frame, Result, View, brief
from surveil.cli.portfolio import FootingFlags
from surveil.cli.price_views import price_views
from surveil.cli.run_views import class_views, episode_views, failure_views, payment_views, without_twins
from surveil.core.notes import NOTES_ABOVE


@dataclass(frozen=True)
class ReplayFlags:
    deals: options.Deals = None
    all_deals: options.AllDeals = False
    scenario: options.Scenario = None
    to: options.To = None
    as_of: options.AsOf = None
    estimate: options.Estimate = False
    stop_after: Annotated[int | None, flag("--stop-after N", "Stop after this payment.")] = None
    resume: Annotated[int | None, flag("--resume RUN", "Continue a run that was stopped.")] = None
    run: Annotated[int | None, flag("--run RUN", "Repeat a run, on the terms and data it had.")] = None
    path: Annotated[Text, flag("--path K|worst|p95", "One path of a Monte Carlo --run.")] = None
    measure: Annotated[
        Literal["risk-neutral", "physical"] | None, Option(help="Of --path. Default: physical.")
    ] = None


def replay(assumptions: options.AssumptionFlags, flags: ReplayFlags, db: options.Db = None) -> Result:
    """Step deals through a scenario, month by month, and store the run.

    Assumptions change the scenario. Alone they change 10 CPR, 0 CDR, 25% severity and no lag.
    """
    with progress_bar("Replaying") as progress:
        frame = api.replay(db=db, progress=progress, **vars(flags), **vars(assumptions))
    return Result(frame, lambda: run_views(frame, db))


def run_views(summary: Frame, db: str | None, deal: str | None = None) -> list[View]:
    """Which tests fail in a run, and who loses what."""
    episodes = api.breaches(summary["run"].iloc[0], deal=deal, lockouts=True, db=db)
    return [*failure_views(episodes), *class_views(summary)]


def ledger(
    run: options.Run = None,
    deal: options.OneDeal = None,
    tranche: options.Tranche = None,
    db: options.Db = None,
) -> Result:
    """Every class's interest, principal and write-downs, month by month."""
    frame = api.ledger(run, deal=deal, tranche=tranche, db=db)
    columns = list(frame.columns)
    hidden = columns[columns.index("closing") + 1 :]
    if frame["interest_cut"].any():
        hidden.remove("interest_cut")
    return brief(frame, without=hidden)


def triggers(
    run: options.Run = None,
    deal: options.OneDeal = None,
    test: Annotated[Text, Option(help="Only this test, such as delinquency.")] = None,
    db: options.Db = None,
) -> Result:
    """Every test's value, threshold and headroom, month by month."""
    frame = api.triggers(run, deal=deal, test=options.choice(test), db=db)
    return brief(frame, [] if frame["forced"].any() else ["forced"], value=5, threshold=5, headroom=5)


def breaches(
    run: options.Run = None,
    deal: options.OneDeal = None,
    lockouts: Annotated[bool, flag("--lockouts", "Add tests not yet met, and SSRA releases.")] = False,
    db: options.Db = None,
) -> Result:
    """When each test was breached, how badly, and the principal diverted. Dips come last."""
    frame = api.breaches(run, deal=deal, lockouts=lockouts, db=db)
    return Result(frame, lambda: episode_views(frame))


def events(
    run: options.Run = None,
    deal: options.OneDeal = None,
    kind: Annotated[Texts, Option(help="Only this kind, such as first_writedown.")] = None,
    milestones: Annotated[bool, flag("--milestones", "Leave out the monthly late loans and losses.")] = False,
    db: options.Db = None,
) -> Result:
    """What happened, in order: late loans, write-downs, breaches, cures and calls."""
    return brief(api.events(run, deal=deal, kind=options.choice(kind), milestones=milestones, db=db))


def explain(
    payment: Annotated[int, flag("--payment N", "The payment's number.")],
    run: options.Run = None,
    deal: options.OneDeal = None,
    db: options.Db = None,
) -> Result:
    """One payment date, step by step, with its numbers."""
    frame = api.explain(run, payment=payment, deal=deal, db=db)
    return Result(frame, lambda: [_steps_view(frame)])


def _steps_view(frame: Frame) -> View:
    """Each step as a heading, with its items beneath it."""
    import pandas as pd

    rows: list[tuple[str, float, str]] = []
    for step, lines in frame.groupby("step", sort=False):
        rows.append((str(step), math.nan, ""))
        rows += zip("  " + lines["item"], lines["amount"], lines["detail"], strict=True)
    return View(pd.DataFrame(rows, columns=["item", "amount", "detail"]))


def payments(run: options.Run = None, deal: options.OneDeal = None, db: options.Db = None) -> Result:
    """The pool's flows and late loans, month by month. CSV adds all the contract's amounts."""
    frame = api.payments(run, deal=deal, db=db)
    return Result(frame, lambda: payment_views(frame))


def summary(run: options.Run = None, deal: options.OneDeal = None, db: options.Db = None) -> Result:
    """A run's breaches and each class's totals, as the run printed them."""
    frame = api.summary(run, deal=deal, db=db)
    return Result(frame, lambda: price_views(frame, db) if "price" in frame else run_views(frame, db, deal))


def compare(
    first: Annotated[int, Argument(metavar="RUN")],
    second: Annotated[int, Argument(metavar="RUN")],
    deal: options.OneDeal = None,
    db: options.Db = None,
) -> Result:
    """Two runs side by side, class by class."""
    frame = api.compare(first, second, deal=deal, db=db)
    if "price_a" in frame:
        return brief(frame, ["run_a", "run_b", "retained", *frame.filter(regex="^(?!fair|price).*_(a|b)$")])
    columns = ["deal", "tranche", "writedown_pct_a", "writedown_pct_b", "writedown_change"]
    columns += ["wal_years_a", "wal_years_b", "interest_change"]
    decimals = {"writedown_pct_a": 1, "writedown_pct_b": 1, "writedown_change": 0, "interest_change": 0}
    return Result(frame, lambda: [View(without_twins(frame)[columns], decimals=decimals)])


def runs(db: options.Db = None) -> Result:
    """List the stored runs."""
    frame = api.runs(db=db)
    columns = ["run", "created_at", "kind", "deals", "deal", "basis", "scenario"]
    return Result(frame, lambda: [View(frame[columns])])


def delete(numbers: Annotated[list[int], Argument(metavar="RUN...")], db: options.Db = None) -> Result:
    """Delete runs. Deals and scenarios stay."""
    return Result(api.delete(numbers, db=db))


DEFAULT_FILE = Path("surveil-report.html")


@dataclass(frozen=True)
class BookFlags(FootingFlags):
    to: options.To = None
    paths: Annotated[
        int | None, flag("--paths N", "Economies for the book's tail risk; 0 leaves that out. Default: 2000.")
    ] = None


def report(
    *,
    runs: Annotated[
        list[int] | None,
        Argument(
            metavar="[RUN]...", help="Runs to set side by side. Default: the latest; with a book, none."
        ),
    ] = None,
    deal: options.OneDeal = None,
    out: Annotated[Path, flag("--out FILE", "An .html page, or an .xlsx workbook.")] = DEFAULT_FILE,
    title: Annotated[Text, flag("--title TEXT", "The report's title.")] = None,
    holdings: Annotated[
        Path | None,
        flag("--holdings FILE", "Lead with this book. The options below are its, as in `portfolio`."),
    ] = None,
    book: BookFlags,
    db: options.Db = None,
) -> str:
    """Write a book or stored runs to one HTML file to forward, with findings and charts; or to an Excel workbook."""
    from surveil.report.text import printable

    given: dict[str, Any] = dict(vars(book), holdings=holdings, scenario=options.names(book.scenario) or None)
    with progress_bar("Writing the report") as progress:
        findings = api.report(runs, deal=deal, out=out, title=title, db=db, progress=progress, **given)
    for note in findings.attrs["notes"][: findings.attrs.get(NOTES_ABOVE, 0)]:
        say(note)
    numbers = [str(run) for run in findings["run"].dropna().unique()]
    parts = ["the book"] if holdings else []
    parts += [f"{'runs' if len(numbers) > 1 else 'run'} {', '.join(numbers)}"] if numbers else []
    return printable(f"Wrote {' and '.join(parts)} to {out}") + "\n"
