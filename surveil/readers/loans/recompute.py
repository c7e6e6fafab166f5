"""Works out a credit event's net loss from its components.

Net loss = balance + unpaid interest + costs - proceeds, as in Freddie Mac's Single-Family Loan-Level Dataset
user guide and the script that Fannie Mae publishes with its single file. All amounts are in cents.
"""

import numpy as np

from surveil.core.units import Bools, Floats, or_else
from surveil.readers.loans import codes
from surveil.readers.loans.block import Block
from surveil.readers.loans.records import Records

RELEASE_47_WIDTH = 35
_SERVICING_FEE_PCT = 0.35
_COSTS = ("legal_costs", "upkeep_costs", "recovery_costs", "other_costs", "tax_costs", "cramdown_costs")
_OTHER_PROCEEDS = ("mi_proceeds", "make_whole_proceeds", "other_proceeds")


def recomputed_loss(events: Block, loans: Records) -> tuple[Floats, Bools]:
    """Return each closing row's loss, NaN where a part is unknown, and whether the row shows a finished sale."""
    recompute = _fannie_loss if events.file.layout.agency == "fannie" else _freddie_loss
    loss, is_sold = recompute(events, loans)
    return np.rint(loss), is_sold


def _amounts(events: Block, names: tuple[str, ...]) -> Floats:
    """Shape (names, events)."""
    return np.array([events.cents(name) for name in names])


def _last_shown(events: Block, loans: Records, name: str) -> Floats:
    """An amount on the closing row or, where that shows none, on the loan's rows before it."""
    amount = events.cents(name)
    return np.where(amount > 0, amount, np.nan_to_num(loans[name]))


def _owed(events: Block, loans: Records, until: str) -> Floats:
    """The balance and its unpaid interest: as reported, else accrued at the net rate from the last paid instalment.

    Deferred principal is part of the balance and bears no interest. Interest is negative on a loan paid ahead.
    """
    balance: Floats = loans["exit_balance"]
    months = events.coded(until, codes.month) - events.coded("last_paid", codes.month)
    bearing = balance - _last_shown(events, loans, "deferred_balance")
    reported = events.cents("unpaid_interest")
    if events.file.is_pool and events.file.layout.agency == "freddie":  # Whose signs are not published.
        reported = np.where(months > 0, np.abs(reported), reported)
    return balance + or_else(reported, bearing * (loans["rate"] - _SERVICING_FEE_PCT) / 1200 * months)


def _fannie_loss(events: Block, loans: Records) -> tuple[Floats, Bools]:
    """Costs and proceeds are both positive. Forgiven principal has left the balance, so it is lost on top."""
    costs, proceeds = _amounts(events, _COSTS), _amounts(events, ("sale_proceeds", *_OTHER_PROCEEDS))
    loss = _owed(events, loans, "disposed") + _last_shown(events, loans, "forgiven_balance")
    loss += np.nansum(costs, axis=0) - np.nansum(proceeds, axis=0)
    return loss, ~np.isnan(events.coded("disposed", codes.month)) & _any_amount(np.vstack([costs, proceeds]))


def _freddie_loss(events: Block, loans: Records) -> tuple[Floats, Bools]:
    """Up to Release 46 proceeds are positive and costs negative; since then, the reverse."""
    # In place of an amount, C says that the sale covered the debt, and U that its proceeds are unknown.
    covered = events.coded("sale_proceeds", lambda cell: cell == "C") > 0
    unknown = events.coded("sale_proceeds", lambda cell: cell == "U") > 0
    sale = np.zeros(len(events))
    sale[~covered & ~unknown] = events.take(~covered & ~unknown).cents("sale_proceeds")
    amounts = np.vstack([sale, _amounts(events, _OTHER_PROCEEDS)])
    costs = or_else(events.cents("total_costs"), np.nansum(_amounts(events, _COSTS), axis=0))
    if events.file.is_pool:  # The signs are not published, so only sizes are used.
        net_costs = np.abs(costs) - np.nansum(np.abs(amounts), axis=0)
    else:
        # Proceeds show their own convention. Without any, the release decides.
        usual = 1.0 if events.file.width >= RELEASE_47_WIDTH else -1.0
        net_costs = np.where(np.abs(sale) > 0, -np.sign(sale), usual) * (costs + np.nansum(amounts, axis=0))
    loss = np.where(covered, 0.0, _owed(events, loans, "exit_month")) + net_costs
    return np.where(unknown, np.nan, loss), covered | _any_amount(amounts)


def _any_amount(amounts: Floats) -> Bools:
    return np.asarray((np.abs(amounts) > 0).any(axis=0))
