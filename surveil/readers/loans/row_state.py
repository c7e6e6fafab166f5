"""What a monthly row says of its loan, apart from its balance. These are steps of the kernel in `advance`."""

from typing import Any

import numpy as np

from surveil.core.jit import step
from surveil.readers.loans.codes import IN_REO, LATE_60, LATE_90, PREPAID, REO, UNKNOWN
from surveil.readers.loans.records import Rows

MODIFIED_MONTHS = 12
"""How long a modified loan counts as distressed."""
TOLERANCE_CENTS = 100
"""Two figures for one amount agree if they are this close."""


@step
def known(value: float) -> float:
    return 0.0 if np.isnan(value) else value


@step
def read_row(rows: Rows, row: int, loan: Any, months: float, is_live: bool) -> None:
    """Update all but the balance. Closing rows leave fields blank, which carry on from the month before."""
    month, late, term = rows.month[row], rows.months_late[row], rows.remaining_term[row]
    # Where the flag stays at Y, only a longer term shows a second modification.
    recast = rows.modified[row] == 1 and (
        not rows.flag_stays or (is_live and (loan.modified != 1 or term > loan.remaining_term + 1))
    )
    if recast:
        loan.modified_month = month
    if rows.modified[row] > 0:
        loan.modified = rows.modified[row]
    last_rate = loan.rate if loan.rate > 0 else loan.original_rate
    rate = rows.rate[row] if rows.rate[row] > 0 else last_rate
    if recast or rate != loan.rate:
        loan.instalment = np.nan
    loan.rate, loan.month, loan.reported = rate, month, True
    loan.age = loan.age + months if np.isnan(rows.age[row]) else rows.age[row]
    loan.remaining_term = loan.remaining_term - months if np.isnan(term) else term
    if late == IN_REO:
        loan.status = REO
        late = month - rows.last_paid[row]
        late = max(known(loan.months_late + months if np.isnan(late) else late), LATE_90)
    else:
        loan.status = UNKNOWN if np.isnan(late) else min(late, LATE_90)
    loan.months_late = late
    loan.distressed = _is_distressed(rows, row, loan)
    if rows.exit_status[row] > 0:
        loan.status, loan.distressed, loan.months_late = rows.exit_status[row], False, np.nan


@step
def _is_distressed(rows: Rows, row: int, loan: Any) -> bool:
    """Late enough, in foreclosure, bankruptcy or REO, or lately modified.

    A publisher's own flag stands for that rule at 60 days. Under a longer rule it still shows a cause other than
    arrears, where the loan is flagged though not so late.
    """
    flagged = rows.flagged[row]
    if rows.distressed_from == LATE_60 and not np.isnan(flagged):
        return bool(flagged > 0)
    return bool(
        loan.months_late >= rows.distressed_from
        or loan.status == REO
        or rows.in_court[row] > 0
        or loan.month - loan.modified_month < MODIFIED_MONTHS
        or (flagged > 0 and loan.months_late < LATE_60)
    )


@step
def modification_loss(rows: Rows, row: int, loan: Any, is_whole: bool) -> float:
    """Return a row's modification loss. `is_whole` says that the month's figure covers all since the row before.

    Where it does not, or is not given, a pool's figure to date gives the loss by its change. Elsewhere that figure
    checks the sum of the months. A zero to date is also what files hold where they give none.
    """
    had_left = (
        loan.status >= PREPAID and loan.month < rows.month[row]
    )  # Its month's figure is then a frozen one.
    loss = 0.0 if had_left else known(rows.modification_loss[row])
    before, to_date = loan.modification_loss_to_date, rows.modification_loss_to_date[row]
    if np.isnan(to_date) or (to_date == 0 and not (np.isnan(before) and loss == 0)):
        loan.modification_loss_to_date += loss
        return loss
    loan.modification_loss_to_date = to_date
    if rows.is_pool and not np.isnan(before) and (loss == 0 or not is_whole):
        return float(to_date - before)
    if abs(abs(to_date) - abs(before + loss)) > TOLERANCE_CENTS:
        loan.modification_disputed = True
    return loss
