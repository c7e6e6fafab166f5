"""Says what was estimated, left out or assumed in reading loan files."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from surveil.core.units import Floats
from surveil.readers.loans.book import DAYS_LATE, LoanBook
from surveil.readers.loans.codes import CREDIT_EVENT
from surveil.readers.loans.endings import Endings
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.row_state import MODIFIED_MONTHS


def reading_notes(
    book: LoanBook, files: Sequence[LoanFile], months: pd.DataFrame, endings: Endings
) -> list[str]:
    """Return a sentence for each thing that a user of these loans should know."""
    loans = book.loans
    reported, estimated = loans["reported"], loans["estimated"]
    no_balance, no_terms = np.isnan(loans["balance"]), np.isnan(loans["original_balance"])
    # Where no loan has a current balance, all are taken as originated and none is left out.
    left_out = (no_balance & ~reported).sum() if reported.any() or not no_balance.all() else 0
    masked = "Live loans whose latest balance is masked, and is"
    unsettled = ((loans["status"] == CREDIT_EVENT) & reported & np.isnan(loans["net_loss"])).sum()
    recoded = len(book.losses.recoded)
    counted = {
        "Loans with no monthly rows or current balance, and so left out of current figures": left_out,
        "Loans whose terms are unknown because no origination file lists them": (reported & no_terms).sum(),
        f"{masked} estimated from their schedule": (estimated & ~no_balance).sum(),
        f"{masked} unknown without the origination file": (estimated & no_balance).sum(),
        "Credit events with no final loss in the files, left out of losses and severity": unsettled,
        "Loans whose zero-balance code changes after they have left; the first is kept": recoded,
    }
    notes = [f"{what}: {count:,}." for what, count in counted.items() if count]
    notes += [*_ending_notes(endings), *loss_notes(book), *_pool_notes(months)]
    return [*notes, *_distress_notes(book, files, months), *_assumptions(files, months)]


def loss_notes(book: LoanBook) -> list[str]:
    """Say where the agency's losses and ours differ, and which were booked."""
    loans, notes = book.loans, []
    if disputed := book.losses.disputed:
        reported, recomputed = (
            _dollars(np.array(amounts)) for amounts in zip(*disputed.values(), strict=True)
        )
        notes.append(
            f"Recomputed losses more than $1 from the reported loss: {len(disputed):,}. "
            f"The reported {reported} is booked; the components give {recomputed}."
        )
    if book.losses.sign_assumed:
        notes.append(
            "Assumed: Freddie Mac's reported losses have the sign that fits their components best, since no row "
            "shows whether these files write a loss as positive."
        )
    has_loss = np.abs(loans["net_loss"]) > 0
    ours, no_event = has_loss & ~loans["loss_reported"], has_loss & (loans["status"] != CREDIT_EVENT)
    apart = loans["modification_disputed"]
    counted = {
        "Losses worked out from their components, since the files report none": ours,
        "Reported losses of loans with no credit event, booked but left out of severity": no_event,
        "Credit events reversed, with any loss, by a defect, a repurchase or a later code": loans["reversed"],
        "Loans whose modification loss to date is more than $1 from the sum of its months, which are booked": apart,
    }
    return notes + [f"{what}: {which.sum():,}." for what, which in counted.items() if which.any()]


def _dollars(cents: Floats) -> str:
    total = np.nansum(cents) / 100
    return f"{'-' if total < 0 else ''}${abs(total):,.0f}"


def _ending_notes(endings: Endings) -> Iterator[str]:
    if len(stopped := endings.stopped):
        yield (
            "Loans whose rows stop early with no zero-balance code, counted neither as live nor as prepaid: "
            f"{len(stopped):,}, last at {_dollars(stopped)}."
        )
    if len(kept := endings.out_of_date):
        first, *others = endings.early_files
        yield (
            f"The files end in different months. Loans that are live where {first}"
            f"{f' and {len(others)} more end' if others else ' ends'}: {len(kept):,}, at {_dollars(kept)}. They "
            "count as live as of that month, and are left out of later months' totals."
        )


def _distress_notes(book: LoanBook, files: Sequence[LoanFile], months: pd.DataFrame) -> Iterator[str]:
    """Give the rule behind the distressed balance, where it may decide a deal's test and is not the agency's flag."""
    monthly = [file for file in files if file.is_monthly and (file.is_pool or book.days_late != DAYS_LATE)]
    if book.days_late == DAYS_LATE:
        monthly = [file for file in monthly if file.first_row.get("distressed", "").upper() not in ("Y", "N")]
    if not monthly:
        return
    causes = "foreclosure, bankruptcy or REO"
    if not any("bankruptcy" in file.fields for file in monthly):
        causes = "foreclosure or REO (these files do not show bankruptcy)"
    note = (
        f"Distressed loans are those {book.days_late} or more days late, shown as in {causes}, or seen to be "
        f"modified in the last {MODIFIED_MONTHS} months."
    )
    loans = book.loans
    undated = (
        (loans["modified"] > 0)
        & np.isnan(loans["modified_month"])
        & ~loans["distressed"]
        & (loans["balance"] > 0)
    )
    if undated.any() and months["month"].nunique() < MODIFIED_MONTHS:
        note += (
            " Loans that were modified before the files begin, and so may be distressed too: "
            f"{undated.sum():,}, at {_dollars(loans['balance'][undated])}."
        )
    yield note


def _pool_notes(months: pd.DataFrame) -> Iterator[str]:
    for pool, rows in months.groupby("pool"):
        first = rows.iloc[0]
        name = f"Pool {pool!s}" if pool else "The history"
        period = f"{first['period']:%Y-%m}"
        if pool and np.isnan(first["opening_balance"]):
            yield f"{name}: flows come from comparing files, so the first, period {period}, has none."
        elif pool:
            yield f"{name}: period {period} looks like its first report, so its flows run from issuance."
        if len(after := rows["period"].iloc[1:][rows["months_covered"].iloc[1:] > 1]):
            periods = ", ".join(after.dt.strftime("%Y-%m").iloc[:5]) + (", ..." if len(after) > 5 else "")
            yield f"{name} has a gap before period {periods}; the row after a gap holds all of its flows."


def _assumptions(files: Sequence[LoanFile], months: pd.DataFrame) -> Iterator[str]:
    """State how the files' unpublished conventions were read, where that bears on the figures."""
    of_pools = {file.layout.agency for file in files if file.is_monthly and file.is_pool}
    of_histories = {file.layout.agency for file in files if file.is_monthly and not file.is_pool}
    has_events = months[["cumulative_credit_events", "credit_event_loans"]].any(axis=None)
    has_others = months[["modification_loss", "removed_loans"]].any(axis=None)
    if "freddie" in of_pools and (has_events or has_others):
        yield (
            "Assumed for Freddie Mac's pool files: costs add to a loss and proceeds reduce it whatever "
            "their signs, a positive modification cost is a loss, and code 16 is no credit event."
        )
    if "fannie" in of_pools and (has_events or has_others):
        yield "Assumed for Fannie Mae's pool files: codes 97 and 98 are credit events, and a positive figure is a loss."
    if "fannie" in of_histories and has_events:
        yield "Fannie Mae dates a foreclosed loan's exit and loss at the foreclosure, not the later sale."
