"""Late loans by bucket, and the flows between the buckets, from a model that follows them."""

from typing import NamedTuple

from surveil.core.units import Ints


class LateBuckets(NamedTuple):
    """Balances in cents. No loan is in two buckets. All but the first, less `too_early`, are the distressed balance."""

    late_30: Ints
    late_60: Ints
    late_90: Ints
    late_120: Ints
    late_150: Ints
    late_180: Ints
    """Or later, foreclosure and REO included."""
    forborne: Ints
    """In forbearance, and 60 days late or more."""
    recently_modified: Ints
    """Paying again, but modified in the last 12 months."""


class LateLoans(NamedTuple):
    """What becomes of a pool's late loans. The flows are in cents, with one entry for each month.

    The balance 60 days late or more, forborne loans included, rises each month by `reached_60`, and falls by `cured`,
    `sold` and `credit_events`, to the cent.
    """

    buckets: LateBuckets
    """At the start and then at the end of each month, so with one entry more than the flows."""
    fell_late: Ints
    """From paying to 30 days late."""
    reached_60: Ints
    entered_forbearance: Ints
    """A part of `reached_60`."""
    reached_180: Ints
    cured: Ints
    modified: Ints
    """A part of `cured`."""
    sold: Ints
    """Repaid in full by a late borrower. It is a part of the month's prepaid principal."""
    credit_events: Ints
    loss: Ints
    """On the month's credit events."""
    too_early: Ints
    """At the month's end, what is 60 days late or more but not distressed, in a deal whose test counts from later."""

    def after(self, months: int) -> "LateLoans":
        """Drop the first `months` months."""
        buckets = LateBuckets._make(bucket[months:] for bucket in self.buckets)
        return LateLoans._make((buckets, *(flow[months:] for flow in self[1:])))
