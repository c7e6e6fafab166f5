"""The records that the monthly kernel reads and writes.

Money is in whole cents, held as floats so that NaN can mean unknown; sums of them are exact. Months are
counted from January 1970. A status is an index into `STATUSES`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.units import Floats, Ints

Records = NDArray[Any]


def _record(floats: str, integers: str = "", flags: str = "") -> np.dtype[np.void]:
    """Make a record type from the names of its fields of each type, parted by spaces."""
    kinds = ((floats, "f8"), (integers, "i4"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


TEXTS = ("state", "purpose", "occupancy", "servicer")
"""Held as numbers, which `LoanBook.words` turns back into text."""

LOAN = _record(
    "first_payment original_balance original_rate original_term fico ltv_pct cltv_pct dti_pct mi_cover_pct "
    "first_time month balance rate age remaining_term months_late instalment modified_month "
    "exit_balance net_loss deferred_balance forgiven_balance modification_loss_to_date",
    " ".join(TEXTS) + " pool status modified file",
    "described reported inexact estimated distressed loss_reported reversed modification_disputed",
)
"""A loan's terms, and its state after the last row read.

`described` is set by an origination file or a tape, and `reported` by a monthly row. The balance is `inexact`
if it was rounded or masked, and `estimated` if masked. `file` numbers, from 1, the last monthly file that listed it.
`loss_reported` says that `net_loss` is the agency's own figure, `reversed` that its credit event was undone, and
`modification_disputed` that the agency's modification loss to date is not the sum of its months.
"""

FLOWS = (
    "scheduled_principal voluntary_principal removed_balance balance_increases credit_event_balance "
    "modification_loss"
)
MOVE = _record(
    f"opening_balance closing_balance additions {FLOWS} rate age months_late",
    "status opening_status",
    "counted out_of_order distressed estimated",
)
"""What a row did to its loan. A row is not `counted` if the loan had already left."""

STOCKS = (
    "loans closing_balance distressed_balance late_30_balance late_60_balance late_90_balance "
    "estimated_loans unknown_balance_loans"
)
TOTAL = _record(
    f"{STOCKS} {FLOWS} rows additions exposed_balance prepaid_loans credit_event_loans removed_loans losses "
    "recoveries reversed_credit_events severity_balance severity_loss issuance_balance earlier_credit_events "
    "earlier_net_loss dropped_loans"
)
"""One pool's month. The stocks are held as changes, so a loan stays in them through a month that it skips."""


class Rows(NamedTuple):
    """A block's monthly fields. Money is in cents, and a blank is NaN."""

    slot: Ints
    month: Ints
    balance: Floats
    rate: Floats
    age: Floats
    remaining_term: Floats
    months_late: Floats
    last_paid: Floats
    """Only for loans in REO."""
    modified: Floats
    """As `codes.modification` gives it."""
    flagged: Floats
    """The publisher's own distressed flag."""
    in_court: Floats
    """1 in foreclosure or bankruptcy."""
    modification_loss: Floats
    modification_loss_to_date: Floats
    exit_status: Floats
    """The status in which the loan leaves, or 0 if it stays."""
    exit_balance: Floats
    issuance_balance: Floats
    """NaN unless the row is in its pool's first report."""
    months_since_issuance: int
    is_pool: bool
    flag_stays: bool
    """Whether the modification flag stays at Y ever after."""
    distressed_from: int
    """The months late at which a loan is distressed."""
