"""Reduces the agencies' monthly loan files to what became of each loan, and when."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from surveil.collateral.borrowers import tape_borrowers
from surveil.core.dates import month_numbers
from surveil.core.errors import InputError
from surveil.core.progress import Progress, stage
from surveil.models.backtest import as_new
from surveil.models.logit.panel import DEFAULTED, PREPAID, STAYED, LoanHistories
from surveil.readers.loans.files import LoanFiles, LoanInput, read_loan_files, stream_loan_months
from surveil.readers.raw.options import ReadOptions

_NEEDED = ["purpose", "rate_pct", "fico", "ltv_pct", "dti_pct"]
_TOTALS = dict.fromkeys(("last", "last_good", "prepaid", "defaulted", "severity"), "max") | {"first": "min"}
_BATCHES_HELD = 20


def read_with_terms(
    sources: Sequence[LoanInput], options: ReadOptions, progress: Progress
) -> tuple[LoanFiles, pd.DataFrame]:
    """Read files that must have monthly rows. Also return, as originated, the loans with the terms that a fit needs."""
    read = read_loan_files(sources, options, progress)
    if read.months.empty:
        raise InputError("the files have no monthly rows, so no history to fit; add the performance files")
    return read, as_new(read.origination).dropna(subset=_NEEDED)


def read_histories(
    sources: Sequence[LoanInput], options: ReadOptions, progress: Progress
) -> tuple[LoanHistories, list[str]]:
    """Return the loans that have terms and at least one whole quarter, and say what was left out.

    A loan defaults in the month that it last falls 90 days behind, if it goes on to a credit event. One that is
    that far behind when its rows end is followed only until it fell behind.
    """
    read, tape = read_with_terms(sources, options, stage(progress, 0, 50))
    loans = tape.join(
        _ends(stream_loan_months(sources, stage(progress, 50, 100), options)), "loan_id", "inner"
    )
    defaulted, prepaid = loans["defaulted"] > 0, loans["prepaid"] > 0
    # The last month in which a loan was under 90 days behind. If it never was, that date is unknown.
    last_good = loans["last_good"].fillna(loans["first"] - 2)
    # A loan with no event is followed to the last month that ends a quarter which it is known to have survived.
    ending = np.select([prepaid, defaulted], [loans["last"], last_good + 1], last_good - 2).astype(np.int64)
    # From here on, time is in quarters since each loan's `start`. The first is rounded up, to be whole.
    start = month_numbers(loans["first_payment"])
    first = np.maximum(-((start - loans["first"].to_numpy(np.int64)) // 3), 0)
    last = (ending - start) // 3
    # Only quarters that the files cover in full, or the last of them would hold events and no survivors.
    last_whole = (int(loans["last"].max() if len(loans) else 0) - 2 - start) // 3
    outcome = np.select([last > last_whole, prepaid, defaulted], [STAYED, PREPAID, DEFAULTED], STAYED)
    last = np.minimum(last, last_whole)
    if not (kept := last >= first).any():
        raise InputError(
            "too little data: no loan has a whole quarter of monthly rows together with its purpose, rate, credit "
            "score, LTV and DTI; add the origination files, or more months"
        )
    severity = np.where(outcome == DEFAULTED, loans["severity"], np.nan)
    histories = LoanHistories(
        tape_borrowers(loans[kept]), start[kept], first[kept], last[kept], outcome[kept], severity[kept]
    )
    notes = []
    if left_out := len(read.origination) - kept.sum():
        notes.append(f"Left out: {left_out:,} loans that lack terms or a whole quarter of monthly rows.")
    if open_cases := (~prepaid & ~defaulted & (last_good < loans["last"])).sum():
        notes.append(
            f"{open_cases:,} loans were removed, or are 90 days late with no outcome yet. They count as no default, "
            "which understates the latest defaults."
        )
    return histories, notes + read.notes


def _ends(batches: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Return, by loan: its `first` and `last` months, its `last_good` one, and how it left."""
    held: list[pd.DataFrame] = []
    for rows in batches:
        month = pd.Series(month_numbers(rows["month"]), rows.index)
        lost = rows["credit_event_balance"]
        marks = {
            "first": month,
            "last": month,
            "last_good": month.where((rows["exit"] == "none") & ~rows["status"].isin(["late_90", "reo"])),
            "prepaid": rows["exit"] == "prepaid",
            "defaulted": rows["exit"] == "credit_event",
            "severity": rows["net_loss"] / lost.where(lost > 0),
        }
        held.append(pd.DataFrame(marks).groupby(rows["loan_id"]).agg(_TOTALS))
        if len(held) > _BATCHES_HELD:  # So that memory follows the loans, not the rows.
            held = [pd.concat(held).groupby(level=0).agg(_TOTALS)]
    return pd.concat(held).groupby(level=0).agg(_TOTALS)
