"""Pool flows: all that a waterfall sees of the loans."""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Ints


class PoolFlows(NamedTuple):
    """What happened in a pool, in whole cents, with one entry for each payment date.

    A model's random draws use the same fields by path and month, before they are totalled by payment.
    """

    scheduled_principal: Ints
    prepaid_principal: Ints
    """Curtailments, payoffs and other removals, net of upward balance adjustments; it can be negative."""
    credit_event_balance: Ints
    """The balance of the defaulted loans that left the pool."""
    losses: Ints
    """Net losses, cramdowns, later losses on old events, and gains given back. Unused with fixed severity."""
    recoveries: Ints
    """Net gains, later recoveries, settlements and reversed losses. Unused with fixed severity."""
    modification_loss: Ints
    """Interest given up on modified loans; negative for a gain. Unused with fixed severity."""
    distressed_balance: Ints
    """Of the loans that the delinquency test counts, at the end of the period. Negative where it is not known."""
    reversed_credit_events: Ints
    """The balance of earlier credit events that are reversed. It does not return to the pool."""


def no_flows(*shape: int) -> PoolFlows:
    """Return flows of zero, to be filled in. The shape is a number of payments, or of paths and of months."""
    return PoolFlows(*np.zeros((len(PoolFlows._fields), *shape), dtype=np.int64))
