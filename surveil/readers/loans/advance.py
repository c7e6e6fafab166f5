"""Moves each loan on by one row: the one place where balances become flows."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.jit import kernel, step
from surveil.core.units import Floats, Ints
from surveil.readers.loans.codes import CREDIT_EVENT, IN_REO, LATE_90, PREPAID, REO, UNKNOWN

Records = NDArray[Any]
# The agencies round a young loan's balance to $1,000, here in cents, to hide who the borrower is.
_ROUNDED_UNTIL_AGE = 6
ROUNDED_TO = 100_000
_MODIFIED_MONTHS = 12
"""How long a modified loan counts as distressed."""


class Rows(NamedTuple):
    """A block's monthly fields. Money is in cents, and a blank is NaN."""

    slot: Ints
    month: Ints
    balance: Floats
    rate: Floats
    age: Floats
    remaining_term: Floats
    months_late: Floats
    last_paid: Floats
    """Only for loans in REO."""
    modified: Floats
    """As `codes.modification` gives it."""
    flagged: Floats
    """The publisher's own distressed flag."""
    in_court: Floats
    """1 in foreclosure or bankruptcy."""
    modification_loss: Floats
    exit_status: Floats
    """The status in which the loan leaves, or 0 if it stays."""
    exit_balance: Floats
    issuance_balance: Floats
    """NaN unless the row is in its pool's first report."""
    months_since_issuance: int
    is_pool: bool
    flag_stays: bool
    """Whether the modification flag stays at Y ever after."""


@kernel
def advance(rows: Rows, loans: Records, moves: Records, totals: Records, rolls: Floats) -> None:
    """Apply the rows in order, filling `moves` and adding to `totals[pool, month]`.

    `rolls[from, to]` gains a count and an opening balance for each pair of consecutive months.
    """
    for row in range(len(rows.slot)):
        loan, move, month = loans[rows.slot[row]], moves[row], rows.month[row]
        if loan.reported and month <= loan.month:
            move.out_of_order = True
            continue
        total = totals[loan.pool, month]
        total.rows += 1
        leaves = rows.exit_status[row] > 0
        is_live = loan.reported and loan.status < PREPAID
        if loan.reported and not is_live and (leaves or not rows.balance[row] > 0):
            continue  # A pool's files go on listing a loan that has left.
        months = month - loan.month if is_live else 1.0
        move.opening_status = loan.status if is_live else -1
        if is_live:
            _hold(total, loan, -1.0)
        else:
            loan.balance, loan.months_late, loan.inexact = np.nan, np.nan, False
            if not loan.reported and rows.issuance_balance[row] > 0:
                months, loan.balance = rows.months_since_issuance, rows.issuance_balance[row]
                loan.inexact = _is_rounded(loan.balance, rows.age[row] - months)
                move.additions = loan.balance
        was_late = loan.months_late
        _read_row(rows, row, loan, months, is_live)
        if leaves and rows.is_pool and not is_live and not move.additions:
            # It left before the first snapshot given, so its exit is no flow of this month.
            loan.balance, loan.exit_balance = 0.0, rows.exit_balance[row]
            if loan.status == CREDIT_EVENT:
                total.earlier_credit_events += _known(loan.exit_balance)
            continue
        # A loan that catches up has paid more instalments than there were months, and one that slips fewer.
        instalments = max(months + _known(was_late - loan.months_late), 0.0)
        _move_balance(rows, row, loan, move, months, instalments)
        move.modification_loss = _known(rows.modification_loss[row])
        _record(total, loan, move)
        if is_live and months == 1:
            rolls[move.opening_status, loan.status, 0] += 1
            rolls[move.opening_status, loan.status, 1] += _known(move.opening_balance)


@kernel
def drop(slots: Ints, months: Ints, loans: Records, totals: Records) -> None:
    """Take loans whose rows stop with no zero-balance code out of the totals, as negative additions."""
    for at, slot in enumerate(slots):
        loan = loans[slot]
        total = totals[loan.pool, months[at]]
        _hold(total, loan, -1.0)
        total.additions -= _known(loan.balance)
        total.dropped_loans += 1


@step
def _known(value: float) -> float:
    return 0.0 if np.isnan(value) else value


@step
def _is_rounded(balance: float, age: float) -> bool:
    return not age > _ROUNDED_UNTIL_AGE and balance % ROUNDED_TO == 0


@step
def _annuity(rate_pct: float, months: float) -> float:
    """The balance that a monthly payment of 1 repays."""
    return float((1 - (1 + rate_pct / 1200) ** -months) / (rate_pct / 1200)) if rate_pct != 0 else months


@step
def _read_row(rows: Rows, row: int, loan: Any, months: float, is_live: bool) -> None:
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
        late = max(_known(loan.months_late + months if np.isnan(late) else late), LATE_90)
    else:
        loan.status = UNKNOWN if np.isnan(late) else min(late, LATE_90)
    loan.months_late = late
    loan.distressed = late >= 2 or rows.in_court[row] > 0 or month - loan.modified_month < _MODIFIED_MONTHS
    if not np.isnan(rows.flagged[row]):
        loan.distressed = rows.flagged[row] > 0
    if rows.exit_status[row] > 0:
        loan.status, loan.distressed, loan.months_late = rows.exit_status[row], False, np.nan


@step
def _principal_due(loan: Any, opening: float, months: float, instalments: float) -> float:
    """The principal in so many level instalments, whose size a curtailment does not change."""
    if np.isnan(loan.instalment):
        if loan.modified == 0 and loan.rate == loan.original_rate:
            loan.instalment = loan.original_balance / _annuity(loan.rate, loan.original_term)
        if np.isnan(loan.instalment):
            loan.instalment = opening / _annuity(loan.rate, max(loan.remaining_term + months, 1.0))
    if loan.remaining_term <= 0:
        return opening
    if loan.age <= 0 and loan.modified == 0:
        return 0.0
    first = loan.instalment - opening * loan.rate / 1200
    growth = 1 + loan.rate / 1200  # The principal in an instalment grows each month at the loan's rate.
    due = first if instalments == 1 else first * _annuity(loan.rate, instalments) * growth**instalments
    return min(max(_known(np.rint(due)), 0.0), opening)


@step
def _move_balance(rows: Rows, row: int, loan: Any, move: Any, months: float, instalments: float) -> None:
    """Set the loan's new balance, and split the change into scheduled principal, prepayment and exit.

    A live loan's balance of zero or blank has been masked, and is estimated from its schedule.
    """
    opening, closing = loan.balance, rows.balance[row]
    leaves = loan.status >= PREPAID
    was_inexact = loan.inexact
    if leaves:
        loan.exit_balance = rows.exit_balance[row] if rows.exit_balance[row] > 0 else opening
        if np.isnan(opening):
            opening = loan.exit_balance
            move.additions = _known(opening)
    loan.estimated = not leaves and not closing > 0
    loan.inexact = loan.estimated or _is_rounded(closing, loan.age)
    due = 0.0 if np.isnan(opening) else _principal_due(loan, opening, months, instalments)
    if leaves:
        closing = 0.0
    elif loan.estimated and np.isnan(opening):
        left = _annuity(loan.rate, loan.original_term - max(_known(loan.age), 0.0))
        closing = np.rint(loan.original_balance * left / _annuity(loan.rate, loan.original_term))
    elif loan.estimated:
        closing = opening - due
    move.opening_balance, loan.balance = opening, closing
    if np.isnan(opening):
        move.additions = _known(closing)
        return
    if loan.status == PREPAID:
        move.scheduled_principal, move.voluntary_principal = due, opening - due
        return
    paid = opening - (loan.exit_balance if leaves else closing)
    if was_inexact or (loan.inexact and not leaves):  # Rounding or masking hides any curtailment.
        move.scheduled_principal = paid
    else:
        move.scheduled_principal = min(due, max(paid, 0.0))
        move.voluntary_principal, move.balance_increases = max(paid - due, 0.0), max(-paid, 0.0)
    if loan.status == CREDIT_EVENT:
        move.credit_event_balance = loan.exit_balance
    elif leaves:
        move.removed_balance = loan.exit_balance


@step
def _hold(total: Any, loan: Any, sign: float) -> None:
    """Add a live loan to the month's stocks, or take it out."""
    balance = sign * _known(loan.balance)
    total.loans += sign
    total.closing_balance += balance
    total.distressed_balance += balance * loan.distressed
    total.late_30_balance += balance * (loan.months_late >= 1)
    total.late_60_balance += balance * (loan.months_late >= 2)
    total.late_90_balance += balance * (loan.months_late >= 3)
    total.estimated_loans += sign * loan.estimated
    total.unknown_balance_loans += sign * np.isnan(loan.balance)


@step
def _record(total: Any, loan: Any, move: Any) -> None:
    """Complete a row's move from the loan's new state, and add it to the month's total."""
    move.counted, move.closing_balance, move.status = True, loan.balance, loan.status
    move.rate, move.age, move.months_late = loan.rate, loan.age, loan.months_late
    move.distressed, move.estimated = loan.distressed, loan.estimated
    total.additions += move.additions
    total.exposed_balance += _known(move.opening_balance)
    total.scheduled_principal += move.scheduled_principal
    total.voluntary_principal += move.voluntary_principal
    total.balance_increases += move.balance_increases
    total.modification_loss += move.modification_loss
    if loan.status < PREPAID:
        _hold(total, loan, 1.0)
    elif loan.status == PREPAID:
        total.prepaid_loans += 1
    elif loan.status == CREDIT_EVENT:
        total.credit_event_loans += 1
        total.credit_event_balance += move.credit_event_balance
    else:
        total.removed_loans += 1
        total.removed_balance += move.removed_balance
