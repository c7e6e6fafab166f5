"""Says what was estimated, left out or assumed in reading loan files."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.codes import CREDIT_EVENT
from surveil.readers.loans.layouts import LoanFile


def reading_notes(book: LoanBook, files: Sequence[LoanFile], months: pd.DataFrame) -> list[str]:
    """Return a sentence for each thing that a user of these loans should know."""
    loans = book.loans
    reported, estimated = loans["reported"], loans["estimated"]
    no_balance, no_terms = np.isnan(loans["balance"]), np.isnan(loans["original_balance"])
    # Where no loan has a current balance, all are taken as originated and none is left out.
    left_out = (no_balance & ~reported).sum() if reported.any() or not no_balance.all() else 0
    masked = "Live loans whose latest balance is masked, and is"
    drops = months["dropped_loans"].sum()
    unsettled = ((loans["status"] == CREDIT_EVENT) & reported & np.isnan(loans["net_loss"])).sum()
    counted = {
        "Loans with no monthly rows or current balance, and so left out of current figures": left_out,
        "Loans whose terms are unknown because no origination file lists them": (reported & no_terms).sum(),
        f"{masked} estimated from their schedule": (estimated & ~no_balance).sum(),
        f"{masked} unknown without the origination file": (estimated & no_balance).sum(),
        "Loans whose rows stop early with no zero-balance code, which is not counted as a prepayment": drops,
        "Credit events with no final loss in the files, left out of losses and severity": unsettled,
        "Tapes with no current `balance`, whose dates, ages and statuses are not used": book.undated_tapes,
        "Recomputed losses more than $1 from the size of the reported loss": book.disputed_losses,
    }
    notes = [f"{what}: {count:,}." for what, count in counted.items() if count]
    return [*notes, *_pool_notes(months), *_assumptions(files, months)]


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
    has_events = months["cumulative_credit_events"].any()
    has_others = months[["modification_loss", "removed_loans"]].any(axis=None)
    if "freddie" in of_pools and (has_events or has_others):
        yield (
            "Assumed for Freddie Mac's pool files: costs add to a loss and proceeds reduce it whatever "
            "their signs, a positive modification cost is a loss, and code 16 is no credit event."
        )
    if "fannie" in of_pools:
        yield (
            "Assumed for Fannie Mae's pool files: codes 97 and 98 are credit events, and a loan is "
            "distressed if 60 or more days late or seen to be modified in the last 12 months."
        )
    if "fannie" in of_histories and has_events:
        yield "Fannie Mae dates a foreclosed loan's exit and loss at the foreclosure, not the later sale."
