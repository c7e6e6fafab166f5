"""Books the losses of loans that have left: the agency's own figure where it gives one, which ours then checks.

A pool's files repeat a closed loan every month, and a change in its loss is booked when it shows. Amounts are in cents.
"""

from typing import Any, NamedTuple

import numpy as np

from surveil.core.units import Bools, Floats, Ints, or_else
from surveil.readers.loans import codes
from surveil.readers.loans.block import Block
from surveil.readers.loans.book import LoanBook, LossChecks
from surveil.readers.loans.recompute import RELEASE_47_WIDTH, recomputed_loss
from surveil.readers.loans.records import Records, Rows
from surveil.readers.loans.row_state import TOLERANCE_CENTS
from surveil.readers.loans.unused import pass_over


class _Closing(NamedTuple):
    """What a row of a loan that has left says of its loss. A loss is positive, and NaN if not given."""

    slot: int
    month: int
    exit_status: float
    is_counted: bool
    """Whether the loan's exit is a flow of this row."""
    is_defective: bool
    """Whether the loan's seller bears its loss."""
    to_date: float
    for_month: float
    ours: float
    is_final: bool
    """Whether our figure may be booked where the agency gives none."""


def book_losses(block: Block, rows: Rows, moves: Records, book: LoanBook) -> Floats:
    """Add the block's losses to the totals, and return each row's net loss, NaN where there is none."""
    net_loss = np.full(len(block), np.nan)
    chosen = _rows_with_losses(block, rows, book)
    if not len(chosen):
        return net_loss
    events, slots = block.take(chosen), rows.slot[chosen]
    ours, is_sold = recomputed_loss(events, book.loans[slots])
    is_defective = _is_defective(events)
    to_date, for_month = events.cents("reported_loss"), events.cents("period_loss")
    is_final = is_sold
    is_freddies_history = block.file.layout.agency == "freddie" and not block.file.is_pool
    if is_freddies_history and "reported_loss" in block.file.fields:
        # The figure is blank, or zero in older releases, until the loss is final.
        is_final = (to_date == 0) & (np.abs(ours) <= TOLERANCE_CENTS)
    elif not is_freddies_history:
        ours = np.where(is_sold, ours, np.nan)  # With no sale shown, there is nothing to check against.
    sign = _sign_of_losses(events, or_else(to_date, for_month), ours, book.losses)
    columns = (slots, rows.month[chosen], rows.exit_status[chosen], moves["counted"][chosen], is_defective)
    amounts = (sign * to_date, sign * for_month, ours, is_final)
    for row, *cells in zip(chosen, *(column.tolist() for column in (*columns, *amounts)), strict=True):
        net_loss[row] = _book(_Closing(*cells), events, book)
    return net_loss


def _rows_with_losses(block: Block, rows: Rows, book: LoanBook) -> Ints:
    """Return the rows of loans that had a credit event, and of others that have left and report a loss."""
    closed = np.flatnonzero(rows.exit_status > 0)
    status = book.loans["status"][rows.slot[closed]]
    # A loan that is live again has had its credit event reversed already.
    closed, status = closed[status >= codes.PREPAID], status[status >= codes.PREPAID]
    gone = block.take(closed)
    reports = (np.abs(gone.cents("reported_loss")) > 0) | (np.abs(gone.cents("period_loss")) > 0)
    return np.compress(
        reports | (status == codes.CREDIT_EVENT) | (rows.exit_status[closed] != status), closed
    )


def _is_defective(events: Block) -> Bools:
    """Whether the seller has bought the loan back, or settled for a defect in it."""
    is_dated = events.coded("defect", codes.is_set) > 0
    if (
        events.file.layout.agency == "fannie"
    ):  # A date before the exit is that of an earlier event's reversal.
        is_dated &= ~(events.coded("defect", codes.month) < events.coded("exit_month", codes.month))
    return is_dated | (events.coded("exit_code", codes.is_repurchase) > 0)


def _sign_of_losses(events: Block, reported: Floats, ours: Floats, checks: LossChecks) -> Floats:
    """Return 1 for each row that writes a loss as positive, and -1 for one that writes it as negative.

    Accounts of Freddie Mac's older releases and pool files differ on this. A figure of the same size as ours has our
    sign, and such rows settle the sign of the rest. Failing any, the rest go the way that agrees best with ours.
    """
    file = events.file
    agrees = (np.abs(np.abs(reported) - np.abs(ours)) <= TOLERANCE_CENTS) & (np.abs(ours) > TOLERANCE_CENTS)
    alike = np.sign(reported * or_else(ours, np.ones(len(ours))))  # With nothing to go by, it is a loss.
    certain, likely = ((file.layout.name, file.width, each) for each in (True, False))
    checks.signs[certain] += int(alike[agrees].sum())
    checks.signs[likely] += int(np.nansum(alike * np.fmin(np.abs(reported), np.abs(ours))))
    is_known = file.layout.agency == "fannie" or file.width == RELEASE_47_WIDTH
    if not (checks.signs[certain] or is_known) and (~agrees & (np.abs(reported) > 0)).any():
        checks.sign_assumed = True
    usual = np.sign(checks.signs[certain] or int(is_known) or checks.signs[likely] or 1)
    return np.where(agrees, alike, usual)


def _book(row: _Closing, events: Block, book: LoanBook) -> float:
    """Apply one row to its loan and its month, and return the loan's net loss as the row has it."""
    loan = book.loans[row.slot]
    total = book.totals[loan["pool"], row.month]
    had_left = not row.is_counted and row.month == loan["month"]  # Before the first snapshot given.
    is_event = loan["status"] == codes.CREDIT_EVENT
    is_recoded = row.exit_status != loan["status"]
    if row.month < loan["month"] or loan["reversed"]:
        return np.nan
    # Freddie Mac's histories keep the credit event of a defective loan, and give it no loss.
    can_reverse = events.file.is_pool or events.file.layout.agency == "fannie"
    if is_event and (is_recoded or (row.is_defective and can_reverse)):
        loan["status"], loan["reversed"] = codes.REMOVED, True
        balance = np.nan_to_num(loan["exit_balance"])
        if had_left:
            total["earlier_credit_events"] -= balance
        else:
            total["reversed_credit_events"] += balance
        book.losses.disputed.pop(row.slot, None)
        _change_loss(loan, total, 0.0, had_left)
        return np.nan
    if is_recoded:
        book.losses.recoded.add(row.slot)
    if row.is_defective:
        for name, amount in (("reported_loss", row.to_date), ("period_loss", row.for_month)):
            if abs(amount) > 0:
                pass_over(
                    events.file, "losses of loans that the seller made good", [events.file.fields[name]], book
                )
        return np.nan
    loss = _reported_loss(row, loan, book.losses)
    if not np.isnan(loss):
        loan["loss_reported"] = True
        if abs(loss - row.ours) > TOLERANCE_CENTS and is_event:
            book.losses.disputed[row.slot] = (loss, row.ours)
        elif not np.isnan(row.ours):
            book.losses.disputed.pop(row.slot, None)
    elif is_event and row.is_final and not loan["loss_reported"]:
        loss = row.ours
        loan["loss_reported"] = row.to_date == 0 and abs(loss) <= TOLERANCE_CENTS
    if not np.isnan(loss):
        _change_loss(loan, total, loss, had_left)
    return loss


def _reported_loss(row: _Closing, loan: Any, checks: LossChecks) -> float:
    """Return the agency's loss on the loan to date, or NaN if the row gives none.

    A zero stands for a loss that is not yet known, unless it follows a figure.
    """
    if abs(row.to_date) > 0:
        return row.to_date
    if abs(row.for_month) > 0:
        # The same amount to the cent as the month before is a frozen field, and no second loss.
        is_new = checks.period_losses.get(row.slot) != row.for_month
        checks.period_losses[row.slot] = row.for_month
        before = float(loan["net_loss"]) if loan["loss_reported"] else 0.0
        return before + row.for_month if is_new else before
    is_to_date_kept = loan["loss_reported"] and row.slot not in checks.period_losses
    return row.to_date if is_to_date_kept else np.nan


def _change_loss(loan: Any, total: Any, loss: float, had_left: bool) -> None:
    is_first = np.isnan(loan["net_loss"])
    change = loss - np.nan_to_num(loan["net_loss"])
    loan["net_loss"] = loss
    if had_left:
        total["earlier_net_loss"] += change
        return
    total["losses" if change > 0 else "recoveries"] += abs(change)
    if loan["status"] == codes.CREDIT_EVENT:
        total["severity_loss"] += change
        total["severity_balance"] += np.nan_to_num(loan["exit_balance"]) if is_first else 0.0
