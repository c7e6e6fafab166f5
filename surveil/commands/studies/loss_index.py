"""Loss indexes by vintage and state, from the agencies' performance files."""

from typing import Annotated, Literal, Unpack

import pandas as pd

from surveil.analysis.studies.hedging.loss_index import loss_indexes
from surveil.commands.shared.arguments import Between, public
from surveil.commands.shared.inputs import Reading, TableInputs, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.core import limits
from surveil.core.progress import Progress
from surveil.readers.loans.files import stream_loan_months
from surveil.readers.raw.sources import sources_of

_GROUPINGS = {"both": ("vintage", "state"), "vintage": ("vintage",), "state": ("state",), "none": ()}


@public
def loss_index(
    files: TableInputs,
    *,
    by: Literal["both", "vintage", "state", "none"] = "both",
    notional: Annotated[float, Between(0.01, limits.DOLLARS)] | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Build monthly loss indexes from loan performance files, for `hedge` or for a derivative to pay on.

    An index is a month's net losses as a percent of the original balance of its loans (Duarte and McManus, 2011,
    equation 4). A loss falls in the month of the loan's exit. Nothing is stored.

    Parameters
    ----------
    files
        Freddie Mac's or Fannie Mae's origination and performance files, in any order; or DataFrames of them, with
        numbered columns. A deal's pool files are refused, since they omit earlier months.
    by
        What has a series of its own: each vintage in each state, each vintage, each state, or all the loans together.
    notional
        The size in dollars of a derivative on each index, whose payments are then added.
    progress
        Called with (done, total) as the files are read.
    **reading
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each series and month.

        - `vintage`, `state`: the series; present as `by` says. A loan is made two months before its first payment.
        - `month`, `age`: the month's first day, and its number, which is 1 at the series' earliest first payment.
        - `loans`, `original_balance`: the number and dollars of the series' loans that have monthly rows.
        - `credit_events`: the number of loans that left through one in the month.
        - `unsettled`: those of them with no final loss in the files, which count as no loss.
        - `losses`: the month's net losses, in dollars.
        - `loss_pct`, `cumulative_loss_pct`: the index, and its sum so far.
        - `payment`: with a `notional`, the dollars that the derivative pays its buyer.

    Examples
    --------
    Two made-up loans in Freddie Mac's layouts, by field number. In its second month the first is sold out of
    foreclosure (code 09), at a loss of $40,000 on the $400,000 that the two began with.

    >>> ids = ["F10Q10000001", "F10Q10000002"]
    >>> terms = pd.DataFrame({20: ids, 2: 201003, 4: 204002, 11: [100_000, 300_000], 13: 6, 17: "CT", 22: 360})
    >>> january = pd.DataFrame({1: ids, 2: 201101, 3: [90_000, 280_000], 4: 0})
    >>> loss = {15: 50_000, 17: 0, 22: -40_000, 27: 90_000, 28: 0}
    >>> sale = pd.DataFrame([{1: ids[0], 2: 201102, 3: 0, 9: "09", 10: 201102, **loss}])
    >>> files = [each.reindex(columns=range(1, 33)) for each in (terms, pd.concat([january, sale]))]
    >>> api.loss_index(files, notional=1e6)[["vintage", "state", "month", "losses", "loss_pct", "payment"]]
       vintage state      month   losses  loss_pct   payment
    0     2010    CT 2011-01-01      0.0       0.0       0.0
    1     2010    CT 2011-02-01  40000.0      10.0  100000.0
    """
    batches = stream_loan_months(sources_of(listed(files), "files"), progress, read_options(reading))
    frame, cautions = loss_indexes(batches, _GROUPINGS[by])
    if notional is not None:
        frame["payment"] = (notional * frame["loss_pct"] / 100).round(2)
    notes = [
        "Net losses as a percent of the original balance of the loans that have monthly rows.",
        "A loss falls in the month of the loan's exit: Freddie Mac's sale, or Fannie Mae's foreclosure.",
    ]
    return noted(frame, notes + cautions)
