"""Summaries of loan files: strata, missing values, monthly speeds and roll rates."""

from typing import Literal, Unpack

import pandas as pd

from surveil.analysis.loans.summaries import (
    AVERAGED,
    Stratum,
    missing_values,
    monthly_speeds,
    roll_rates,
    strata,
)
from surveil.analysis.loans.tape_notes import left_notes
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import Balances, Reading, TableInputs, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.core.progress import Progress
from surveil.readers.loans.files import LoanFiles, read_loan_files
from surveil.readers.raw.sources import sources_of


@public
def tape(
    files: TableInputs,
    *,
    by: Stratum | None = None,
    table: Literal["summary", "missing", "months", "roll-rates"] = "summary",
    balances: Balances | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Summarise loan files. Nothing is stored.

    Parameters
    ----------
    files
        One or more files or DataFrames, in any mix: the agencies' layouts, whose DataFrames have numbered columns as
        `header=None` gives them, and tapes with a header and a row for each loan, or for each loan and month.
    by
        Give the summary a row for each band of this, and not one row in all.
    table
        Which figures to give; see below. "months" and "roll-rates" need the agencies' monthly files.
    balances
        "current" is the live loans at their latest month, and the default where the files have one. "original" is
        every loan as it was made.
    progress
        Called with (done, total) as the files are read.
    **reading
        For an ambiguous tape; see `Reading`.

    Returns
    -------
    DataFrame
        "summary" averages by balance, over the loans that have the value:

        - `fico_band`, `ltv_band`, `rate_band`, `state`, `status` or `pool`: with `by`, the band.
        - `loans`, `balance`: a count, and dollars. With `by`, `share_pct` is the band's percent of the balance.
        - `wac_pct`, `fico`, `ltv_pct`, `cltv_pct`, `dti_pct`: the mean note rate, credit score, loan-to-value ratio,
          that ratio with all liens, and debt-to-income ratio.
        - `age`, `remaining_term`: in months.

        "missing" has a row for each `field`: the number of loans `missing` it, and their percent of the loans and of
        the balance, `loans_pct` and `balance_pct`.

        "months" has a row for each `pool` and `month` in which borrowers paid:

        - `loans`, `balance`: at the month's end. `late_60_pct` is the percent of that balance 60 days or more late.
        - `cpr`, `cdr`, `severity_pct`: the yearly rates of voluntary prepayment and of credit events, and the loss as
          a share of the balance settled, all in percent.
        - `period`, `months_covered`: the month that the file names, and the months since the row before.
        - The totals behind them, in dollars: `opening_balance`, `additions`, `scheduled_principal`,
          `prepaid_principal` (`voluntary_principal` plus `removed_balance` less `balance_increases`),
          `credit_event_balance`, `reversed_credit_events`, `losses`, `recoveries`, `modification_loss`,
          `exposed_balance`, `severity_balance`, `severity_loss`, `closing_balance`, `distressed_balance`,
          `late_<days>_balance`, `issuance_balance`, `cumulative_credit_events` and `cumulative_net_loss`.
        - Counts of the loans that left, `prepaid_loans`, `credit_event_loans`, `removed_loans` and `dropped_loans`,
          and of those whose balance is masked, `estimated_loans` and `unknown_balance_loans`.

        "roll-rates" has a row for each `from_status`: the `loan_months` that began in it, and in `<status>_pct` the
        percent of them that were in each status a month later.

    Examples
    --------
    >>> loans = pd.DataFrame({"balance": [100_000, 300_000, 200_000], "rate_pct": [4, 6, 5], "fico": [700, 710, 790]})
    >>> api.tape(loans, by="fico")[["fico_band", "loans", "balance", "wac_pct"]]
      fico_band  loans   balance  wac_pct
    0   700-719      2  400000.0      5.5
    1      780+      1  200000.0      5.0
    """
    is_monthly = table in ("months", "roll-rates")
    chosen = Parameter("table", table)
    if (by and table != "summary") or (balances and is_monthly):
        idle = Parameter("by" if by else "balances")
        raise InputError(Phrase(idle, " does not apply to ", chosen, "; leave one out"))
    found = read_loan_files(sources_of(listed(files), "files"), read_options(reading), progress)
    if is_monthly and found.months.empty:
        raise InputError(Phrase(chosen, " needs monthly rows; add a performance or reference pool file"))

    if table == "months":
        frame = monthly_speeds(found.months)
        notes = _speed_notes(found.months)
    elif table == "roll-rates":
        if found.rolls.empty:
            raise InputError(
                "roll rates need two consecutive months; add the next or the previous month's file"
            )
        frame = roll_rates(found.rolls)
        notes = ["Percent of the loans in each status that were in each status a month later."]
    else:
        loans, notes = _chosen_loans(found, balances)
        frame = missing_values(loans) if table == "missing" else strata(loans, by)
        gaps = ", ".join(f"{name} {count:,}" for name, count in loans[AVERAGED].isna().sum().items() if count)
        if gaps and table == "summary":
            left_out = "Missing values, left out of the averages: {gaps}. {@table:missing} has more."
            notes.append(phrase(left_out, gaps=gaps))
    layouts = "; ".join(dict.fromkeys(found.layouts.values()))
    return noted(frame, [*notes, *found.notes, f"Read as: {layouts}."])


def _chosen_loans(found: LoanFiles, balances: str | None) -> tuple[pd.DataFrame, list[str]]:
    """Return the loans to summarise, and notes that say which they are."""
    has_current = found.tape is not found.origination
    has_original = found.origination["balance"].notna()
    if balances == "current" and not has_current:
        only = "these files have only original balances; add a performance file, or leave out {@balances}"
        raise InputError(phrase(only))
    if balances == "original" or not has_current:
        if not has_original.any():
            raise InputError("these files have no original balances; add the origination file")
        return found.origination[has_original], ["Every loan as originated, weighted by original balance."]

    balance = found.tape["balance"]
    # The agencies mask a young loan's balance, but one that has a monthly row is still live.
    is_masked = balance.isna() & found.tape["as_of"].notna()
    loans = found.tape[(balance > 0) | is_masked]
    months = loans["as_of"].dropna().agg(["min", "max"]).dropna()
    span = " to ".join(dict.fromkeys(f"{month:%Y-%m}" for month in months))
    heading = f"Live loans{f' as of {span}' if span else ''}, weighted by current balance."
    if has_original.any():
        heading = phrase("{heading} {@balances:original} shows every loan as originated.", heading=heading)
    return loans, [heading, *left_notes(found.tape)]


def _speed_notes(months: pd.DataFrame) -> list[str]:
    notes = [
        "By month of activity. CPR is payoffs and curtailments over the opening balance less scheduled "
        "principal; CDR is credit events over the opening balance; severity is net loss over the balance settled."
    ]
    if settled := months["severity_balance"].sum():
        severity = 100 * months["severity_loss"].sum() / settled
        notes.append(f"Severity over all months: {severity:.1f}% of ${settled:,.0f}.")
    return notes
