"""Recomputes a credit event's net loss from its components, and books it.

Net loss = balance + unpaid interest + costs - proceeds, as in Freddie Mac's Single-Family Loan-Level Dataset
user guide and the script that Fannie Mae publishes with its loan performance data. All amounts are in cents.
"""

import numpy as np

from surveil.core.units import Bools, Floats
from surveil.readers.loans import codes
from surveil.readers.loans.advance import Records, Rows
from surveil.readers.loans.block import Block
from surveil.readers.loans.book import LoanBook

_SERVICING_FEE_PCT = 0.35
_RELEASE_47_WIDTH = 35
_TOLERANCE_CENTS = 100
_COSTS = ("legal_costs", "upkeep_costs", "recovery_costs", "other_costs", "tax_costs", "cramdown_costs")
_OTHER_PROCEEDS = ("mi_proceeds", "make_whole_proceeds", "other_proceeds")


def book_losses(block: Block, rows: Rows, moves: Records, book: LoanBook) -> Floats:
    """Add the block's losses to the totals, and return each row's net loss, NaN where there is none.

    A pool's files repeat a closed loan every month. A change in its loss is booked when it shows.
    """
    net_loss = np.full(len(block), np.nan)
    closed = np.flatnonzero(rows.exit_status > 0)
    closed = closed[book.loans["status"][rows.slot[closed]] == codes.CREDIT_EVENT]
    if not len(closed):
        return net_loss
    events, loans = block.take(closed), book.loans[rows.slot[closed]]
    recompute = _fannie_loss if block.file.layout.agency == "fannie" else _freddie_loss
    net_loss[closed] = np.rint(recompute(events, loans))
    differs = np.abs(np.abs(events.cents("reported_loss")) - np.abs(net_loss[closed])) > _TOLERANCE_CENTS
    for row, disputed in zip(closed.tolist(), differs.tolist(), strict=True):
        loan = book.loans[rows.slot[row]]
        total = book.totals[loan["pool"], rows.month[row]]
        booked = float(loan["net_loss"])
        balance = np.nan_to_num(loan["exit_balance"])
        if rows.exit_status[row] == codes.REMOVED and loan["status"] == codes.CREDIT_EVENT:
            if rows.month[row] <= loan["month"]:
                continue
            # A later row that removes the loan reverses its credit event, and with it the loss.
            loan["status"] = codes.REMOVED
            net_loss[row] = 0.0
            total["reversed_credit_events"] += balance
        if np.isnan(net_loss[row]) or net_loss[row] == booked:
            continue
        loan["net_loss"] = net_loss[row]
        change = net_loss[row] - np.nan_to_num(booked)
        if disputed and np.isnan(booked):
            book.disputed_losses += 1
        if not moves["counted"][row] and rows.month[row] == loan["month"]:
            total["earlier_net_loss"] += change  # The loan had left before the first snapshot given.
            continue
        total["losses" if change > 0 else "recoveries"] += abs(change)
        if loan["status"] == codes.CREDIT_EVENT:
            total["severity_loss"] += change
            total["severity_balance"] += balance if np.isnan(booked) else 0.0
    return net_loss


def _amounts(events: Block, names: tuple[str, ...]) -> Floats:
    """Shape (names, events)."""
    return np.array([events.cents(name) for name in names])


def _interest(events: Block, base: Floats, rate_pct: Floats, until: str) -> Floats:
    """The unpaid interest as reported, else accrued at the net rate from the last paid instalment."""
    months = events.coded(until, codes.month) - events.coded("last_paid", codes.month)
    reported = events.cents("unpaid_interest")
    accrued = base * (rate_pct - _SERVICING_FEE_PCT) / 1200 * np.maximum(months, 0)
    return np.where(np.isnan(reported), accrued, np.abs(reported))


def _fannie_loss(events: Block, loans: Records) -> Floats:
    """Costs and proceeds are both positive. There is no loss until the property is sold and accounted for."""
    balance: Floats = loans["exit_balance"]
    costs, proceeds = _amounts(events, _COSTS), _amounts(events, ("sale_proceeds", *_OTHER_PROCEEDS))
    base = balance + np.nansum(_amounts(events, ("deferred_balance", "forgiven_balance")), axis=0)
    loss = balance + _interest(events, base, loans["rate"], "disposed")
    loss += np.nansum(costs, axis=0) - np.nansum(proceeds, axis=0)
    settled = ~np.isnan(events.coded("disposed", codes.month)) & _any_amount(np.vstack([costs, proceeds]))
    return np.where(settled, loss, np.nan)


def _freddie_loss(events: Block, loans: Records) -> Floats:
    """Up to Release 46 proceeds are positive and costs negative; since then, the reverse."""
    balance: Floats = loans["exit_balance"]
    deferred = np.nan_to_num(events.cents("deferred_balance"))
    owed = balance + _interest(events, balance - deferred, loans["rate"], "exit_month")
    # In place of an amount, C says that the sale covered the debt, and U that its proceeds are unknown.
    covered = events.coded("sale_proceeds", lambda cell: cell == "C") > 0
    unknown = events.coded("sale_proceeds", lambda cell: cell == "U") > 0
    sale = np.zeros(len(events))
    sale[~covered & ~unknown] = events.take(~covered & ~unknown).cents("sale_proceeds")
    amounts = np.vstack([sale, _amounts(events, _OTHER_PROCEEDS)])
    reported = events.cents("reported_loss")
    if events.file.is_pool:  # The signs are not published, so only sizes are used.
        net_costs = np.abs(np.nansum(_amounts(events, _COSTS), axis=0)) - np.nansum(np.abs(amounts), axis=0)
        settled = covered | _any_amount(np.vstack([amounts, reported]))
    else:
        proceeds, costs = np.nansum(amounts, axis=0), np.nan_to_num(events.cents("total_costs"))
        # Proceeds show their own convention. Without any, the release decides.
        usual = 1.0 if events.file.width >= _RELEASE_47_WIDTH else -1.0
        net_costs = np.where(np.abs(sale) > 0, -np.sign(sale), usual) * (costs + proceeds)
        settled = covered | _any_amount(amounts)
        if "reported_loss" in events.file.fields:  # Blank, or zero in older releases, until it is final.
            breaks_even = np.abs(owed * ~covered + net_costs) <= _TOLERANCE_CENTS
            settled = (np.abs(reported) > 0) | ((reported == 0) & breaks_even)
    # A seller that settles for a defect in the loan bears its loss.
    settled &= ~unknown & (events.coded("defect", codes.is_set) == 0)
    return np.where(settled, np.where(covered, 0.0, owed) + net_costs, np.nan)


def _any_amount(amounts: Floats) -> Bools:
    return np.asarray((np.abs(amounts) > 0).any(axis=0))
