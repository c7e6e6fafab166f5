"""Late loans by bucket, and the flows between the buckets, from a model that follows them."""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Ints

BUCKET_COLUMNS = {
    "bucket_30": "30 days late",
    "bucket_60": "60 days late",
    "bucket_90": "90 days late",
    "bucket_120": "120 days late",
    "bucket_150": "150 days late",
    "bucket_180": "180+ days late",
    "bucket_forborne": "In forbearance",
    "bucket_modified": "Recently modified",
}
"""Each of `LateBuckets`, in order: its column in a run's payments, and its name for a reader."""
FLOW_COLUMNS = {
    "fell_late": "fell_late",
    "caught_up": "caught_up",
    "reached_60": "reached_60",
    "entered_forbearance": "entered_forbearance",
    "reached_180": "reached_180",
    "cured": "cured",
    "modified": "modified",
    "sold_late": "sold",
}
"""The flows' columns, each with its attribute of `LateLoans`."""
PAYMENT_COLUMNS = (*BUCKET_COLUMNS, "not_yet_distressed", *FLOW_COLUMNS)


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

    @property
    def seriously_late(self) -> Ints:
        """The balance 60 days late or more, in forbearance or not."""
        return self.late_60 + self.late_90 + self.late_120 + self.late_150 + self.late_180 + self.forborne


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

    @property
    def caught_up(self) -> Ints:
        """From 30 days late back to paying, or repaid: all that leaves that bucket other than for the next."""
        return self.fell_late - (self.reached_60 - self.entered_forbearance) - np.diff(self.buckets.late_30)

    def check(self) -> None:
        """Refuse flows that do not account for the balances, which is a fault in the model that made them."""
        gaps = (
            np.diff(self.buckets.seriously_late)
            - self.reached_60
            + self.cured
            + self.sold
            + self.credit_events
        )
        if len(wrong := np.flatnonzero(gaps)):
            raise ValueError(
                f"the late loans' flows miss their balance by {gaps[wrong[0]]} cents in month {wrong[0]}"
            )

    def by_payment(self, first_months: int) -> dict[str, Ints]:
        """Return PAYMENT_COLUMNS for payment dates, the first of which carries `first_months` months."""
        starts = np.r_[0, first_months : len(self.cured)]
        balances = (*(bucket[1:] for bucket in self.buckets), self.too_early)
        columns = [balance[first_months - 1 :] for balance in balances]
        columns += [np.add.reduceat(getattr(self, flow), starts) for flow in FLOW_COLUMNS.values()]
        return dict(zip(PAYMENT_COLUMNS, columns, strict=True))

    def after(self, months: int) -> "LateLoans":
        """Drop the first `months` months."""
        buckets = LateBuckets._make(bucket[months:] for bucket in self.buckets)
        return LateLoans._make((buckets, *(flow[months:] for flow in self[1:])))
