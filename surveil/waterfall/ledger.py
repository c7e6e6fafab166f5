"""What the payment dates record: each class's entries, the contract's amounts, and the tests."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.units import Floats, Ints
from surveil.terms.deal.rules import TEST_NAMES

STATUSES = ("pass", "not yet met", "breached", "needs data", "releasing", "idle")
PASS, NOT_YET_MET, BREACHED, NEEDS_DATA, RELEASING, IDLE = range(len(STATUSES))
"""A test's status on a date, as its position in STATUSES.

NOT_YET_MET is a credit enhancement test that fails and has never passed. Many deals close that way by design: it
locks principal out, but is no breach. NEEDS_DATA passes only because an unreported figure was taken as zero.
RELEASING and IDLE belong to the supplemental reduction (SSRA), which neither passes nor fails.
"""

MONEY_AMOUNTS = (
    "pool_opening",
    "pool_closing",
    "principal_loss_amount",
    "principal_recovery_amount",
    "modification_to_interest",
    "modification_to_principal",
    "writedown_amount",
    "writeup_amount",
    "overcollateralization_amount",
    "cumulative_net_loss",
    "cumulative_credit_events",
    "mean_distressed_balance",
    "stated_principal",
    "recovery_principal",
    "senior_reduction_amount",
    "subordinate_reduction_amount",
    "principal_diverted",
    "a1_reduction_amount",
    "a1_principal_withheld",
    "a1_additional_reduction",
    "supplemental_reduction_amount",
    "notional_increase",
)
AMOUNTS = np.dtype(
    [(name, np.int64) for name in MONEY_AMOUNTS]
    + [("index_rate", np.float64), ("senior_percentage", np.float64)]
)
"""A date's figures for the deal as a whole.

Most are the contract's terms, and the step that computes each one defines it. These are not:

- `modification_to_interest`, `modification_to_principal`: how the classes bore the modification loss.
- `principal_diverted`: what the subordinate classes would also have received had the tests passed.
- `a1_principal_withheld`: what A-1's schedule would have paid had the A-1 test passed.
- `notional_increase`: all that was added to A-H.
"""

Amounts = Any
"""One record of AMOUNTS. numpy cannot give its fields a static type."""


class Ledger(NamedTuple):
    """The record of a run of payment dates, with one row for each.

    Money is in cents. The arrays from `interest` to `closing` are by class, with shape (rows, layers, 2).
    """

    amounts: NDArray[Any]
    """Records of AMOUNTS. The two rates in them are fractions."""
    coupon: Floats
    """The annual rate as a fraction, shape (rows, layers)."""
    interest: Ints
    """Paid, after modifications. Retained classes are paid none."""
    interest_cut: Ints
    """Modification loss taken against real or deemed interest; negative for a gain."""
    writedown: Ints
    writeup: Ints
    senior_reduction: Ints
    subordinate_reduction: Ints
    supplemental_reduction: Ints
    redemption: Ints
    """The balance repaid at par on the deal's last date. A reported tender is entered here too."""
    closing: Ints
    """The balance after the date."""
    test_value: Floats
    """A fraction, shape (rows, tests); NaN where the data cannot give it."""
    test_threshold: Floats
    test_status: Ints
    """Positions in STATUSES. A test that the deal lacks shows PASS."""

    @property
    def reductions(self) -> Ints:
        """All that each class was paid down, by any of the three reductions or by redemption."""
        ordinary = self.senior_reduction + self.subordinate_reduction
        return ordinary + self.supplemental_reduction + self.redemption

    @property
    def principal(self) -> Ints:
        """Each class's reductions, less what was added to it. A sold class's is never negative.

        The top class's is negative when it grows by more than it is paid. So is a twin's when, in a replay of
        reported months, it takes over tendered notes.
        """
        total = self.reductions
        # The top layer's retained part. Importing `money.RETAINED` would load numba for all who read a ledger.
        total[:, 0, 1] -= self.amounts["notional_increase"]
        return total

    @property
    def opening(self) -> Ints:
        """Each class's balance before the date."""
        return self.closing + self.principal + self.writedown - self.writeup

    @property
    def test_headroom(self) -> Floats:
        """How far each test is from its threshold, positive on the safe side. Only enhancement is a minimum."""
        below = self.test_threshold - self.test_value
        return np.where(np.array(TEST_NAMES) == "credit_enhancement", -below, below)

    def head(self, rows: int) -> "Ledger":
        """Return the first rows, as views."""
        return Ledger._make(array[:rows] for array in self)


def blank_ledger(rows: int, layers: int) -> Ledger:
    """Return a ledger of zeros, which is what the payment date expects to write on."""
    by_class, by_test = (rows, layers, 2), (rows, len(TEST_NAMES))
    return Ledger(
        amounts=np.zeros(rows, dtype=AMOUNTS),
        coupon=np.zeros((rows, layers)),
        interest=np.zeros(by_class, dtype=np.int64),
        interest_cut=np.zeros(by_class, dtype=np.int64),
        writedown=np.zeros(by_class, dtype=np.int64),
        writeup=np.zeros(by_class, dtype=np.int64),
        senior_reduction=np.zeros(by_class, dtype=np.int64),
        subordinate_reduction=np.zeros(by_class, dtype=np.int64),
        supplemental_reduction=np.zeros(by_class, dtype=np.int64),
        redemption=np.zeros(by_class, dtype=np.int64),
        closing=np.zeros(by_class, dtype=np.int64),
        test_value=np.zeros(by_test),
        test_threshold=np.zeros(by_test),
        test_status=np.zeros(by_test, dtype=np.int64),
    )
