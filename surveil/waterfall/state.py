"""What a deal carries from one payment date to the next."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.units import Ints, scaled
from surveil.terms.deal.deal import Deal

TOTALS = np.dtype(
    [
        ("payments_made", np.int64),
        ("pool_balance", np.int64),
        ("cumulative_net_loss", np.int64),
        ("cumulative_credit_events", np.int64),
        ("overcollateralization", np.int64),
        ("enhancement_met", np.bool_),
        ("a1_test_failed", np.bool_),
    ],
    align=True,
)
"""The single figures of a state. They are a record in an array so that compiled code can change them in place.

`pool_balance` is set to zero when the deal ends. `overcollateralization` is recoveries that found no write-down to
restore, and absorbs later losses first. `enhancement_met` is whether the credit enhancement test has ever been met,
and `a1_test_failed` whether the A-1 test has ever failed.
"""

StateLists = dict[str, Any]
"""A state as plain JSON values."""


class DealState(NamedTuple):
    """A deal between two payment dates, in cents. Per-class arrays have shape (layers, 2).

    The classes and the Overcollateralization Amount together always equal the pool. Paying a date changes the
    arrays in place.
    """

    totals: NDArray[Any]
    """One record of TOTALS."""
    balance: Ints
    unrecovered_writedown: Ints
    """Write-downs less write-ups so far: the most that each class can be written back up."""
    unreimbursed_interest: Ints
    """Interest that modification losses took and gains have not yet repaid."""
    recent_distressed: Ints
    """The distressed balances that the delinquency test averages, oldest first; negative if not known."""

    @property
    def payments_made(self) -> int:
        return int(self.totals[0]["payments_made"])

    @property
    def pool_balance(self) -> int:
        return int(self.totals[0]["pool_balance"])

    def copy(self) -> "DealState":
        """Return a state that can be paid forward without changing this one."""
        return DealState(*(array.copy() for array in self))

    def to_lists(self) -> StateLists:
        """Return the state in the form in which a stopped run stores it."""
        totals = dict(zip(TOTALS.names or (), self.totals[0].tolist(), strict=True))
        return {name: array.tolist() for name, array in self._asdict().items()} | {"totals": totals}


def state_from_lists(stored: StateLists) -> DealState:
    """Undo `DealState.to_lists`."""
    totals = np.array([tuple(stored["totals"][name] for name in TOTALS.names or ())], dtype=TOTALS)
    arrays = {name: np.array(stored[name], dtype=np.int64) for name in DealState._fields if name != "totals"}
    return DealState(totals, **arrays)


def closing_state(deal: Deal) -> DealState:
    """Return the state before the first payment."""
    totals = np.zeros(1, dtype=TOTALS)
    totals["pool_balance"] = scaled(deal.cutoff_balance, 100)
    balance = np.array([layer.balances_cents for layer in deal.classes], dtype=np.int64)
    window = deal.tests.delinquency.average_payments if deal.tests.delinquency else 1
    return DealState(
        totals=totals,
        balance=balance,
        unrecovered_writedown=np.zeros_like(balance),
        unreimbursed_interest=np.zeros_like(balance),
        recent_distressed=np.zeros(window, np.int64),
    )
