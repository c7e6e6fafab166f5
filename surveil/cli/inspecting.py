"""Commands that look into a stored run."""

import math
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.output import Result, View, brief
from surveil.cli.pricing import price_views
from surveil.cli.views import classes_view, episodes_view, without_twins

if TYPE_CHECKING:
    from pandas import DataFrame


def ledger(
    run: options.Run = None,
    deal: options.OneDeal = None,
    tranche: options.Tranche = None,
    db: options.Db = None,
) -> Result:
    """Every class's interest, principal and write-downs, month by month."""
    frame = api.ledger(run, deal=deal, tranche=tranche, db=db)
    return brief(frame, list(frame.columns[frame.columns.get_loc("closing") + 1 :]))  # type: ignore[operator]


def triggers(
    run: options.Run = None,
    deal: options.OneDeal = None,
    test: Annotated[str | None, Option(help="Only this test, such as delinquency.")] = None,
    db: options.Db = None,
) -> Result:
    """Every test's value, threshold and headroom, month by month."""
    frame = api.triggers(run, deal=deal, test=test, db=db)
    return brief(frame, [] if frame["forced"].any() else ["forced"], value=5, threshold=5, headroom=5)


def breaches(
    run: options.Run = None,
    deal: options.OneDeal = None,
    lockouts: Annotated[bool, Option("--lockouts", help="Add tests not yet met, and SSRA releases.")] = False,
    db: options.Db = None,
) -> Result:
    """When each test was breached, how badly, and the principal diverted."""
    frame = api.breaches(run, deal=deal, lockouts=lockouts, db=db)
    return Result(frame, lambda: [episodes_view(frame)])


def events(
    run: options.Run = None,
    deal: options.OneDeal = None,
    kind: Annotated[list[str] | None, Option(help="Only this kind, such as first_writedown.")] = None,
    milestones: Annotated[
        bool, Option("--milestones", help="Leave out the monthly defaults and losses.")
    ] = False,
    db: options.Db = None,
) -> Result:
    """What happened, in order: defaults, write-downs, breaches, cures and calls."""
    return brief(api.events(run, deal=deal, kind=kind, milestones=milestones, db=db))


def explain(
    payment: Annotated[int, Option(metavar="N", help="The payment's number.")],
    run: options.Run = None,
    deal: options.OneDeal = None,
    db: options.Db = None,
) -> Result:
    """One payment date, step by step, with its numbers."""
    frame = api.explain(run, payment=payment, deal=deal, db=db)
    return Result(frame, lambda: [_steps_view(frame)])


def _steps_view(frame: "DataFrame") -> View:
    """Each step as a heading, with its items beneath it."""
    import pandas as pd

    rows: list[tuple[str, float, str]] = []
    for step, lines in frame.groupby("step", sort=False):
        rows.append((str(step), math.nan, ""))
        rows += zip("  " + lines["item"], lines["amount"], lines["detail"], strict=True)
    return View(pd.DataFrame(rows, columns=["item", "amount", "detail"]))


def payments(run: options.Run = None, deal: options.OneDeal = None, db: options.Db = None) -> Result:
    """The pool's flows, month by month. CSV adds all the contract's amounts."""
    frame = api.payments(run, deal=deal, db=db)
    money = [
        "stated_principal",
        "credit_event_balance",
        "principal_loss_amount",
        "distressed_balance",
        "pool_closing",
    ]
    return Result(
        frame, lambda: [View(frame[["deal", "payment", "date", *money]], decimals=dict.fromkeys(money, 0))]
    )


def summary(run: options.Run = None, deal: options.OneDeal = None, db: options.Db = None) -> Result:
    """Each class's totals, as the run printed them."""
    frame = api.summary(run, deal=deal, db=db)
    return Result(frame, lambda: price_views(frame) if "price" in frame else [classes_view(frame)])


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
    columns = [
        "deal",
        "tranche",
        "writedown_pct_a",
        "writedown_pct_b",
        "writedown_change",
        "wal_years_a",
        "wal_years_b",
    ]
    decimals = {"writedown_pct_a": 1, "writedown_pct_b": 1, "writedown_change": 0, "interest_change": 0}
    return Result(
        frame, lambda: [View(without_twins(frame)[[*columns, "interest_change"]], decimals=decimals)]
    )


def runs(db: options.Db = None) -> Result:
    """List the stored runs."""
    frame = api.runs(db=db)
    if frame.empty:
        frame.attrs["notes"] = ["There is no run yet; make one with `surveil replay DEAL`."]
    return Result(
        frame, lambda: [View(frame[["run", "created_at", "kind", "deals", "deal", "basis", "scenario"]])]
    )


def delete(numbers: Annotated[list[int], Argument(metavar="RUN...")], db: options.Db = None) -> Result:
    """Delete runs. Deals and scenarios stay."""
    return Result(api.delete(numbers, db=db))
