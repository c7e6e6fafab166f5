"""Moves each loan on by one row: the one place where balances become flows."""

from typing import Any

import numpy as np

from surveil.core.jit import kernel, step
from surveil.core.units import Floats, Ints
from surveil.readers.loans.codes import CREDIT_EVENT, PREPAID
from surveil.readers.loans.records import Records, Rows
from surveil.readers.loans.row_state import known, modification_loss, read_row

# The agencies round a young loan's balance to $1,000, here in cents, to hide who the borrower is.
_ROUNDED_UNTIL_AGE = 6
ROUNDED_TO = 100_000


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
            total.modification_loss += modification_loss(rows, row, loan, True)
            continue  # A pool's files go on listing a loan that has left.
        months = month - loan.month if is_live else 1.0
        move.opening_status = loan.status if is_live else -1
        if is_live:
            _hold(total, loan, -1.0)
        else:
            if loan.reported and (loan.status == CREDIT_EVENT or loan.reversed):
                _reinstate(total, loan)
            loan.balance, loan.months_late, loan.inexact = np.nan, np.nan, False
            if not loan.reported and (rows.issuance_balance[row] > 0 or not rows.is_pool):
                loan.modification_loss_to_date = 0.0
            if not loan.reported and rows.issuance_balance[row] > 0:
                months, loan.balance = rows.months_since_issuance, rows.issuance_balance[row]
                loan.inexact = _is_rounded(loan.balance, rows.age[row] - months)
                move.additions = loan.balance
        was_late = loan.months_late
        read_row(rows, row, loan, months, is_live)
        move.modification_loss = modification_loss(rows, row, loan, months == 1)
        if leaves and rows.is_pool and not is_live and not move.additions:
            # It left before the first snapshot given, so its exit is no flow of this month.
            loan.balance, loan.exit_balance = 0.0, rows.exit_balance[row]
            if loan.status == CREDIT_EVENT:
                total.earlier_credit_events += known(loan.exit_balance)
            continue
        # A loan that catches up has paid more instalments than there were months, and one that slips fewer.
        instalments = max(months + known(was_late - loan.months_late), 0.0)
        _move_balance(rows, row, loan, move, months, instalments)
        _record(total, loan, move)
        if is_live and months == 1:
            rolls[move.opening_status, loan.status, 0] += 1
            rolls[move.opening_status, loan.status, 1] += known(move.opening_balance)


@kernel
def drop(slots: Ints, months: Ints, loans: Records, totals: Records) -> None:
    """Take loans whose rows stop with no zero-balance code out of the totals, as negative additions."""
    for at, slot in enumerate(slots):
        loan = loans[slot]
        total = totals[loan.pool, months[at]]
        _hold(total, loan, -1.0)
        total.additions -= known(loan.balance)
        total.dropped_loans += 1


@step
def _reinstate(total: Any, loan: Any) -> None:
    """Reverse the credit event of a loan that is live again, as some deals do once a disaster's arrears are cured."""
    if not loan.reversed:
        total.reversed_credit_events += known(loan.exit_balance)
    total.recoveries += max(known(loan.net_loss), 0.0)
    total.losses += max(-known(loan.net_loss), 0.0)
    loan.net_loss, loan.loss_reported, loan.reversed = np.nan, False, False


@step
def _is_rounded(balance: float, age: float) -> bool:
    return not age > _ROUNDED_UNTIL_AGE and balance % ROUNDED_TO == 0


@step
def _annuity(rate_pct: float, months: float) -> float:
    """The balance that a monthly payment of 1 repays."""
    return float((1 - (1 + rate_pct / 1200) ** -months) / (rate_pct / 1200)) if rate_pct != 0 else months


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
    return min(max(known(np.rint(due)), 0.0), opening)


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
            move.additions = known(opening)
    loan.estimated = not leaves and not closing > 0
    loan.inexact = loan.estimated or _is_rounded(closing, loan.age)
    due = 0.0 if np.isnan(opening) else _principal_due(loan, opening, months, instalments)
    if leaves:
        closing = 0.0
    elif loan.estimated and np.isnan(opening):
        left = _annuity(loan.rate, loan.original_term - max(known(loan.age), 0.0))
        closing = np.rint(loan.original_balance * left / _annuity(loan.rate, loan.original_term))
    elif loan.estimated:
        closing = opening - due
    move.opening_balance, loan.balance = opening, closing
    if np.isnan(opening):
        move.additions = known(closing)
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
    balance = sign * known(loan.balance)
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
    total.exposed_balance += known(move.opening_balance)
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
