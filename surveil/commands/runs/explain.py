"""One payment date, step by step."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from surveil.collateral.late import BUCKET_COLUMNS
from surveil.commands.runs.rows import only_deal
from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.store.connection import Database, reading
from surveil.store.results import read_ledger, read_payments, read_spans, read_tests
from surveil.store.runs import load_run
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.schedule import schedule_of

Line = tuple[str, float | None, str]
"""An item, its dollars, and how they came about."""

Paid = Any
"""A row of `payments`, with its columns as attributes."""


@public
def explain(
    run: int | None = None, *, payment: int, deal: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Work through one payment date of a run, amount by amount, in the order of the contract.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        The deal, by name or alias. It is needed if the run has several.
    payment
        The payment's number, counted from 1 at the deal's first.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each line of the working.

        - `step`: the part of the waterfall, such as "Interest", "Tests" or "Senior reduction". Under a model that
          follows late loans, "Late loans" gives their flows and "Distressed balance" their buckets.
        - `item`: an amount's name in the contract, a test, or a class that is given a share.
        - `amount`: in dollars. Blank for a test.
        - `detail`: how the amount came about, or the test's result.
        - `estimated`: whether the start rests on months that were filled in or modelled.

    Examples
    --------
    The first payment of interest covers 36 days.

    >>> _ = api.replay("2026-dna1", cpr=10)
    >>> api.explain(payment=1).query("step == 'Interest' and item == 'M-1'")["detail"].item()
    '275,900,000.00 x 4.65786% x 36/360; index 3.65786%'
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        terms = only_deal(found).deal
        span = read_spans(connection, found).iloc[0]
        first, last = span["first_payment"], span["last_payment"]
        if not first <= payment <= last:
            outside = "{@payment}: run {run} has payments {first} to {last}, not {payment}"
            raise InputError(phrase(outside, run=found.id, payment=payment, first=first, last=last))
        paid = next(read_payments(connection, found, payment).itertuples())
        classes = read_ledger(connection, found, payment)
        tests = read_tests(connection, found, payment)
    # The A-1 loss test ends A-1's priority, but does not lock the subordinate classes out.
    locks_out = tests["status"].isin(["breached", "not yet met"]) & (tests["test"] != "a1_loss")
    failing = list(tests.loc[locks_out, "test"])
    steps = {
        "Pool": _pool(paid),
        "Late loans": _late_loans(paid),
        "Distressed balance": _distressed(terms, paid),
        "Interest": _interest(terms, paid, classes),
        "Losses": _losses(terms, paid, classes),
        "Tests": _tests(paid, tests[tests["test"] != "ssra"]),
    }
    if not classes["closing"].any():
        ending = span["ending"].replace("_", " ")
        steps["Redemption"] = _allocation(classes, "redemption", f"at par ({ending})")
    else:
        steps["Senior reduction"] = _senior(terms, paid, classes, failing)
        steps["Subordinate reduction"] = _subordinate(paid, classes, failing)
        steps["Supplemental reduction"] = _supplemental(paid, classes, tests[tests["test"] == "ssra"])
        steps["Tender offer"] = _allocation(classes, "redemption", "moves from the sold class to its twin")
    steps["Closing balances"] = _allocation(classes, "closing", "")
    rows = [(step, *line) for step, lines in steps.items() for line in lines]
    frame = pd.DataFrame(rows, columns=["step", "item", "amount", "detail"])
    frame["estimated"] = bool(paid.estimated)
    heading = f"{terms.name}, payment {payment} on {pd.Timestamp(str(paid.date)).date()}."
    return noted(frame, [heading, *run_notes(found)])


def _allocation(classes: pd.DataFrame, column: str, detail: str, sign: int = 1) -> Iterator[Line]:
    """A line for each class that has an amount in `column` of the ledger."""
    for name, amount in zip(classes["tranche"], classes[column], strict=True):
        if amount:
            yield name, sign * amount, detail


def _pool(paid: Paid) -> Iterator[Line]:
    yield "Opening balance", paid.pool_opening, ""
    yield "Scheduled principal", paid.scheduled_principal, ""
    yield "Prepaid principal", paid.prepaid_principal, ""
    yield "Credit events", paid.credit_event_balance, "balance of loans that resolved"
    yield "Closing balance", paid.pool_closing, "opening less the three above"


def _late_loans(paid: Paid) -> Iterator[Line]:
    """Roll the balance 60 days late or more forward over the period, if the run's model follows it."""
    if pd.isna(paid.reached_60):
        return
    closing = round(paid.distressed_balance + paid.not_yet_distressed - paid.bucket_modified, 2)
    opening = closing - paid.reached_60 + paid.cured + paid.sold_late + paid.credit_event_balance
    forborne = f"{paid.entered_forbearance:,.2f} of it in forbearance" if paid.entered_forbearance else ""
    yield "Opening, 60+ days late", round(opening, 2) + 0.0, ""
    yield "Reached 60 days", paid.reached_60, forborne
    yield "Cured", paid.cured, f"{paid.modified:,.2f} of it by modification" if paid.modified else ""
    yield "Sold", paid.sold_late, "repaid in full; a part of prepaid principal"
    yield "Became credit events", paid.credit_event_balance, ""
    yield "Closing, 60+ days late", closing, "opening and newly late, less the three above"


def _distressed(deal: Deal, paid: Paid) -> Iterator[Line]:
    """Add the buckets up to the period's distressed balance, if the run's model has them."""
    if pd.isna(paid.bucket_30):
        return
    first, *counted = BUCKET_COLUMNS
    for column in counted:
        if balance := getattr(paid, column):
            yield BUCKET_COLUMNS[column], balance, ""
    if paid.not_yet_distressed and (test := deal.tests.delinquency):
        yield (
            "Not yet distressed",
            -paid.not_yet_distressed,
            f"the test counts from {test.days_late} days late",
        )
    yield "Distressed balance", paid.distressed_balance, "the sum of the above"
    yield BUCKET_COLUMNS[first], getattr(paid, first), "not counted"


def _interest(deal: Deal, paid: Paid, classes: pd.DataFrame) -> Iterator[Line]:
    days = schedule_of(deal).accrual_days[paid.payment - 1]
    for _, row in classes[classes["coupon_pct"].notna() & (classes["opening"] > 0)].iterrows():
        accrual = f"{row['opening']:,.2f} x {row['coupon_pct']:.5f}% x {days}/360"
        working = f"{accrual}; index {paid.index_pct:.5f}%"
        yield row["tranche"], round(row["interest"] + row["interest_cut"], 2), working


def _losses(deal: Deal, paid: Paid, classes: pd.DataFrame) -> Iterator[Line]:
    if paid.modification_to_interest or paid.modification_to_principal:
        if paid.modification_loss < 0:
            yield "Modification gain", -paid.modification_loss, "allocated as follows"
            yield from _allocation(classes, "interest_cut", "added to interest", sign=-1)
        else:
            yield "Modification loss", paid.modification_loss, "allocated as follows"
            yield from _allocation(classes, "interest_cut", "cut from interest")
        if paid.modification_to_principal:
            yield "Against principal", paid.modification_to_principal, "joins the Principal Loss Amount"
    severity = "by fixed severity tiers" if deal.losses.tiers else ""
    yield "Principal Loss Amount", paid.principal_loss_amount, severity
    yield "Principal Recovery Amount", paid.principal_recovery_amount, ""
    if paid.writedown_amount:
        working = "loss less recovery; overcollateralization first, then bottom up"
        yield "Write-down", paid.writedown_amount, working
        yield from _allocation(classes.iloc[::-1], "writedown", "written down")
    if paid.writeup_amount:
        yield "Write-up", paid.writeup_amount, "recovery less loss; top down, up to earlier write-downs"
        yield from _allocation(classes, "writeup", "written up")
    if paid.overcollateralization_amount:
        yield "Overcollateralization", paid.overcollateralization_amount, "carried forward"
    yield "Cumulative net loss", paid.cumulative_net_loss, ""


def _tests(paid: Paid, tests: pd.DataFrame) -> Iterator[Line]:
    for _, test in tests.iterrows():
        rule = {"credit_enhancement": "at least", "delinquency": "below"}.get(test["test"], "at most")
        value = "unknown" if pd.isna(test["value"]) else f"{test['value']:.5f}%"
        if test["test"] == "delinquency":
            yield "Mean distressed balance", paid.mean_distressed_balance, "shown below over the opening pool"
        why = ""
        if test["forced"]:
            why = " (forced)"
        elif test["test"] == "a1_loss" and test["status"] == "breached" and test["headroom"] >= 0:
            why = " (an earlier failure is permanent)"
        yield test["test"], None, f"{test['status']}{why}: {value}, must be {rule} {test['threshold']:.5f}%"


def _senior(deal: Deal, paid: Paid, classes: pd.DataFrame, failing: list[str]) -> Iterator[Line]:
    share = f"{paid.senior_pct:.5f}% of"
    if failing:
        scheduled = f"{share} scheduled and all unscheduled"
        share = scheduled if deal.principal.locked_out == "unscheduled" else "all"
    yield "Stated Principal", paid.stated_principal, "scheduled + prepaid"
    yield "Recovery Principal", paid.recovery_principal, "credit events not written down, plus write-ups"
    working = f"Recovery Principal + {share} Stated Principal"
    yield "Senior Reduction Amount", paid.senior_reduction_amount, working
    if paid.a1_reduction_amount:
        yield "A-1 Reduction Amount", paid.a1_reduction_amount, "paid first, out of the senior amount"
    if paid.a1_principal_withheld:
        yield "A-1 Reduction Amount", 0, f"{paid.a1_principal_withheld:,.2f} withheld: a1_loss has failed"
    yield from _allocation(classes, "senior_reduction", "reduced")


def _subordinate(paid: Paid, classes: pd.DataFrame, failing: list[str]) -> Iterator[Line]:
    yield "Subordinate Reduction Amount", paid.subordinate_reduction_amount, "the rest of Stated Principal"
    if failing:
        yield "Diverted to the senior classes", paid.principal_diverted, f"not passing: {', '.join(failing)}"
    yield from _allocation(classes, "subordinate_reduction", "reduced")


def _supplemental(paid: Paid, classes: pd.DataFrame, ssra: pd.DataFrame) -> Iterator[Line]:
    if paid.a1_additional_reduction:
        yield "A-1 Additional Reduction", paid.a1_additional_reduction, "all that is left of the class"
    for _, test in ssra.iterrows():
        released = round(paid.supplemental_reduction_amount - paid.a1_additional_reduction, 2)
        working = f"sold layers are {test['value']:.5f}% of the pool, capped at {test['threshold']:.5f}%"
        yield "ssra", released, f"{test['status']}: {working}"
    yield from _allocation(classes, "supplemental_reduction", "reduced")
    yield from _allocation(classes, "notional_increase", "increased, to keep the stack equal to the pool")
