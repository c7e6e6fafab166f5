"""One payment date, step by step."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.store.connection import reading
from surveil.store.location import Database
from surveil.store.results import read_ledger, read_payments, read_spans, read_tests
from surveil.store.runs import load_run
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.schedule import schedule_of

Line = tuple[str, float | None, str]
"""An item, its dollars, and how they came about."""


def explain(
    run: int | None = None, *, payment: int, deal: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Return one payment date's amounts and allocations, in the order of the contract."""
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        if len(found.deals) > 1:
            raise InputError(
                f"run {found.id} has {len(found.deals)} deals; choose one, as in --deal {found.deals[0].deal.name}"
            )
        span = read_spans(connection, found).iloc[0]
        if not span["first_payment"] <= payment <= span["last_payment"]:
            raise InputError(
                f"run {found.id} has payments {span['first_payment']} to {span['last_payment']}, not {payment}"
            )
        paid = next(read_payments(connection, found, payment).itertuples())
        classes, tests = read_ledger(connection, found, payment), read_tests(connection, found, payment)
    terms = found.deals[0].deal
    failing = list(
        tests.loc[tests["status"].isin(["breached", "not yet met"]) & (tests["test"] != "a1_loss"), "test"]
    )
    steps = {
        "Pool": _pool(paid),
        "Interest": _interest(terms, paid, classes),
        "Losses": _losses(terms, paid, classes),
        "Tests": _tests(paid, tests[tests["test"] != "ssra"]),
    }
    if not classes["closing"].any():
        steps["Redemption"] = _allocation(
            classes, "redemption", f"at par ({span['ending'].replace('_', ' ')})"
        )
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
    for name, amount in zip(classes["tranche"], classes[column], strict=True):
        if amount:
            yield name, sign * amount, detail


def _pool(paid: Any) -> Iterator[Line]:
    yield "Opening balance", paid.pool_opening, ""
    yield "Scheduled principal", paid.scheduled_principal, ""
    yield "Prepaid principal", paid.prepaid_principal, ""
    yield "Credit events", paid.credit_event_balance, "balance of loans that resolved"
    yield "Closing balance", paid.pool_closing, "opening less the three above"


def _interest(deal: Deal, paid: Any, classes: pd.DataFrame) -> Iterator[Line]:
    days = schedule_of(deal).accrual_days[paid.payment - 1]
    for _, row in classes[classes["coupon_pct"].notna() & (classes["opening"] > 0)].iterrows():
        working = (
            f"{row['opening']:,.2f} x {row['coupon_pct']:.5f}% x {days}/360; index {paid.index_pct:.5f}%"
        )
        yield row["tranche"], round(row["interest"] + row["interest_cut"], 2), working


def _losses(deal: Deal, paid: Any, classes: pd.DataFrame) -> Iterator[Line]:
    if paid.modification_to_interest or paid.modification_to_principal:
        gain = paid.modification_loss < 0
        yield (
            f"Modification {'gain' if gain else 'loss'}",
            abs(paid.modification_loss),
            "allocated as follows",
        )
        yield from _allocation(
            classes, "interest_cut", "added to interest" if gain else "cut from interest", -1 if gain else 1
        )
        if paid.modification_to_principal:
            yield "Against principal", paid.modification_to_principal, "joins the Principal Loss Amount"
    yield (
        "Principal Loss Amount",
        paid.principal_loss_amount,
        "by fixed severity tiers" if deal.losses.tiers else "",
    )
    yield "Principal Recovery Amount", paid.principal_recovery_amount, ""
    if paid.writedown_amount:
        yield (
            "Write-down",
            paid.writedown_amount,
            "loss less recovery; overcollateralization first, then bottom up",
        )
        yield from _allocation(classes.iloc[::-1], "writedown", "written down")
    if paid.writeup_amount:
        yield "Write-up", paid.writeup_amount, "recovery less loss; top down, up to earlier write-downs"
        yield from _allocation(classes, "writeup", "written up")
    if paid.overcollateralization_amount:
        yield "Overcollateralization", paid.overcollateralization_amount, "carried forward"
    yield "Cumulative net loss", paid.cumulative_net_loss, ""


def _tests(paid: Any, tests: pd.DataFrame) -> Iterator[Line]:
    for _, test in tests.iterrows():
        rule = {"credit_enhancement": "at least", "delinquency": "below"}.get(test["test"], "at most")
        value = "unknown" if pd.isna(test["value"]) else f"{test['value']:.5f}%"
        if test["test"] == "delinquency":
            yield "Mean distressed balance", paid.mean_distressed_balance, "shown below over the opening pool"
        latched = test["test"] == "a1_loss" and test["status"] == "breached" and test["headroom"] >= 0
        why = " (forced)" if test["forced"] else " (an earlier failure is permanent)" if latched else ""
        yield test["test"], None, f"{test['status']}{why}: {value}, must be {rule} {test['threshold']:.5f}%"


def _senior(deal: Deal, paid: Any, classes: pd.DataFrame, failing: list[str]) -> Iterator[Line]:
    share = f"{paid.senior_pct:.5f}% of"
    if failing:
        scheduled = f"{share} scheduled and all unscheduled"
        share = scheduled if deal.principal.locked_out == "unscheduled" else "all"
    yield "Stated Principal", paid.stated_principal, "scheduled + prepaid"
    yield "Recovery Principal", paid.recovery_principal, "credit events not written down, plus write-ups"
    yield (
        "Senior Reduction Amount",
        paid.senior_reduction_amount,
        f"Recovery Principal + {share} Stated Principal",
    )
    if paid.a1_reduction_amount:
        yield "A-1 Reduction Amount", paid.a1_reduction_amount, "paid first, out of the senior amount"
    if paid.a1_principal_withheld:
        yield "A-1 Reduction Amount", 0, f"{paid.a1_principal_withheld:,.2f} withheld: a1_loss has failed"
    yield from _allocation(classes, "senior_reduction", "reduced")


def _subordinate(paid: Any, classes: pd.DataFrame, failing: list[str]) -> Iterator[Line]:
    yield "Subordinate Reduction Amount", paid.subordinate_reduction_amount, "the rest of Stated Principal"
    if failing:
        yield "Diverted to the senior classes", paid.principal_diverted, f"not passing: {', '.join(failing)}"
    yield from _allocation(classes, "subordinate_reduction", "reduced")


def _supplemental(paid: Any, classes: pd.DataFrame, ssra: pd.DataFrame) -> Iterator[Line]:
    if paid.a1_additional_reduction:
        yield "A-1 Additional Reduction", paid.a1_additional_reduction, "all that is left of the class"
    for _, test in ssra.iterrows():
        released = round(paid.supplemental_reduction_amount - paid.a1_additional_reduction, 2)
        working = f"sold layers are {test['value']:.5f}% of the pool, capped at {test['threshold']:.5f}%"
        yield "ssra", released, f"{test['status']}: {working}"
    yield from _allocation(classes, "supplemental_reduction", "reduced")
    yield from _allocation(classes, "notional_increase", "increased, to keep the stack equal to the pool")
