"""The records that the monthly kernel reads and writes.

Money is in whole cents, held as floats so that NaN can mean unknown; sums of them are exact. Months are
counted from January 1970. A status is an index into `STATUSES`.
"""

import numpy as np


def _record(floats: str, integers: str = "", flags: str = "") -> np.dtype[np.void]:
    """Make a record type from the names of its fields of each type, parted by spaces."""
    kinds = ((floats, "f8"), (integers, "i4"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


TEXTS = ("state", "purpose", "occupancy", "servicer")
"""Held as numbers, which `LoanBook.words` turns back into text."""

LOAN = _record(
    "first_payment original_balance original_rate original_term fico ltv_pct cltv_pct dti_pct mi_cover_pct "
    "first_time month balance rate age remaining_term months_late instalment modified_month "
    "exit_balance net_loss",
    " ".join(TEXTS) + " pool status modified",
    "described reported inexact estimated distressed",
)
"""A loan's terms, and its state after the last row read.

`described` is set by an origination file or a tape, and `reported` by a monthly row. The balance is `inexact`
if it was rounded or masked, and `estimated` if masked.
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
