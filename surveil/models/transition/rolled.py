"""What comes of rolling a pool, in dollars."""

from typing import NamedTuple

from surveil.core.units import Floats


class RollTotals(NamedTuple):
    """All that the waterfall needs, shape (paths, months). A balance is that at the end of the month."""

    balance: Floats
    """Of the whole pool."""
    late: Floats
    """The balance 60 days late or more, in forbearance or not."""
    too_early: Floats
    """The part of that which is not yet late enough for the deal's delinquency test. For most deals it is nil."""
    prepaid: Floats
    """Curtailments and late borrowers' sales included."""
    credit_events: Floats
    loss: Floats
    modified: Floats
    modification_loss: Floats


class RollDetail(NamedTuple):
    """What a reader also wants to see, shape (paths, months)."""

    states: Floats
    """The balance in each state, shape (paths, months, STATES)."""
    fell_late: Floats
    """From paying to 30 days late."""
    reached_60: Floats
    """From 30 days late, or into forbearance."""
    forborne: Floats
    """The part of that which is into forbearance."""
    reached_180: Floats
    cured_30: Floats
    cured: Floats
    """From 60 days late or more, modifications included."""
    sold: Floats
    """From 60 days late or more, repaid in full."""


class ClosingGroups(NamedTuple):
    """Each group after the last month of the last path, in the units of `Groups`."""

    states: Floats
    """Shape (groups, STATES)."""
    forgone: Floats


class Rolled(NamedTuple):
    """A pool's expected future on each path."""

    totals: RollTotals
    detail: RollDetail
    closing: ClosingGroups
