"""Pool flows: all that a waterfall sees of the loans."""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Ints


class PoolFlows(NamedTuple):
    """Whole cents, one entry for each payment date."""

    scheduled_principal: Ints
    prepaid_principal: Ints
    """Curtailments, payoffs and other removals, net of upward balance adjustments; it can be negative."""
    credit_event_balance: Ints
    losses: Ints
    """Net losses, cramdowns, later losses on old events, and gains given back. Unused with fixed severity."""
    recoveries: Ints
    """Net gains, later recoveries, settlements and reversed losses. Unused with fixed severity."""
    modification_loss: Ints
    """Negative for a gain. Unused with fixed severity."""
    distressed_balance: Ints
    """At the end of the period. Negative where it is not known."""
    reversed_credit_events: Ints
    """The balance of earlier credit events that are reversed. It does not return to the pool."""


def no_flows(payments: int) -> PoolFlows:
    """Return flows of zero, to be filled in."""
    return PoolFlows(*np.zeros((len(PoolFlows._fields), payments), dtype=np.int64))
