"""The offering memorandum's tables, for any deal."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import prod
from typing import Any, Unpack, cast

import pandas as pd

from surveil.analysis.stress.tables import GridTable, table_rows
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.shared.arguments import Percent, public
from surveil.commands.shared.assumed_fields import in_words
from surveil.commands.shared.inputs import Reading, choose_basis, listed
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import Assumptions, CurveInput, changed
from surveil.commands.shared.starts import choose_start, start_notes
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.plan import plan
from surveil.store.connection import Database, reading
from surveil.store.deals import load_deal
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.scenario import ForcedTest

Speeds = float | str | Sequence[float | str | pd.Series | Sequence[float] | Mapping[str, Any]]
"""The values along one side of a grid. A list is several values, each of which may be a curve."""


@public
def grid(
    deal: str,
    *,
    cpr: Speeds = (0, 5, 10, 15, 25, 35),
    cdr: Speeds = 0,
    rate_cut: Speeds = 0,
    table: GridTable = "wal",
    to: Basis | None = None,
    severity: CurveInput = None,
    lag: CurveInput = None,
    index: CurveInput = None,
    late_default: Percent | None = None,
    price: float = 100,
    business_days: bool = False,
    delinquency_test: bool = False,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Make one of the offering memorandum's tables, over every combination of speeds. Nothing is stored.

    The defaults are the memorandum's conventions, so the figures can be checked against the printed ones.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    cpr, cdr
        The yearly prepayment and default rates to try, in percent: one, or a list.
    rate_cut
        The points by which modifications cut every loan's rate: one, or a list.
    table
        Which figures to give; see below.
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    severity, lag, index
        Curves, as in `Assumptions`. Default: 25% severity, no lag, and an index that stays at its starting level.
    late_default
        The percent of the loans late at the start that default on top of `cdr`; the rest cure. Default: 0.
    price
        The clean price per 100 at which "yields" are computed.
    business_days
        Move each payment to a business day, as the deal does. The memorandum leaves the dates unmoved.
    delinquency_test
        Run the delinquency test. The memorandum assumes that it always passes.
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
    db
        The database's path or URL.
    progress
        Called with (done, total) after each combination.
    **reading_options
        For a curve given as a file's column; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each sold class and combination. Every table has `deal`, `tranche`, `cpr`, `cdr`, `rate_cut`, and
        `estimated`, which says whether months were filled in or modelled. The other columns are:

        - "wal": `wal_years`, the weighted average life, in which a write-down counts as a repayment.
        - "windows": `first_payment` and `last_payment`, the numbers of the payments that begin and end the class's
          principal, and `wal_years`.
        - "balances", with a row for every twelfth payment and the last: `payment`, its `date`, and `balance_pct`,
          the percent of the original balance that is left after it.
        - "yields": `clean_price`, `yield_pct` (bond-equivalent), `dm_bp` (the discount margin), `writedown_pct` (of
          the starting balance) and `wal_years`.
        - "credit-events", which is of the pool and has no class: `credit_events_pct` and `net_loss_pct`, over the
          deal's life and in percent of the cut-off balance.

    Examples
    --------
    Faster prepayments shorten every class, and the higher ones are repaid first.

    >>> lives = api.grid("2026-dna1", cpr=[5, 10, 25], to="call")
    >>> lives.pivot(index="tranche", columns="cpr", values="wal_years").loc[["M-1", "M-2"]].round(2)
    cpr        5     10    25
    tranche
    M-1      3.00  1.75  0.68
    M-2      5.02  4.45  1.76
    """
    sides = listed(cpr), listed(cdr), listed(rate_cut)
    if not 0 < (cells := prod(map(len, sides))) <= 10_000:
        size = "the grid has {cells:,} cells; give {@cpr}, {@cdr} and {@rate_cut} lists that make from 1 to 10,000"
        raise InputError(phrase(size, cells=cells))
    with reading(db) as connection:
        stored = load_deal(connection, deal)
        start = choose_start(connection, stored, db, as_of, estimate)
    basis = choose_basis(to)
    curves = {"severity": severity, "lag": lag, "index": index, "late_default": late_default}
    base = changed(None, cast(Assumptions, {**curves, **reading_options}))
    base = base.replace(force=[] if delinquency_test else [ForcedTest(test="delinquency", result="pass")])

    rows: list[dict[str, Any]] = []
    of_cells: dict[Note, None] = {}
    for cell in reporting(product(*sides), cells, progress):
        speeds = dict(zip(("cpr", "cdr", "rate_cut"), cell, strict=True))
        planned = plan(
            start, changed(base, cast(Assumptions, speeds | reading_options)), basis, business_days
        )
        of_cells |= dict.fromkeys(planned.notes)
        labels = {key: each.tolist() if isinstance(each, pd.Series) else each for key, each in speeds.items()}
        rows += table_rows(table, planned, labels, price)
    if not rows:
        raise InputError(f"{stored.deal.name} has no sold class outstanding")
    frame = pd.DataFrame(rows).assign(estimated=start.estimated)
    if "tranche" in frame:
        order = {name: position for position, name in enumerate(stored.deal.offered)}
        frame = frame.sort_values("tranche", key=lambda names: names.map(order), kind="stable")

    conventions = [
        "fixed severity tiers" if stored.deal.losses.tiers else f"{describe(base.severity_pct)}% severity",
        "no lag" if lag is None else in_words(base, "lag"),
        "business days" if business_days else "unmoved payment dates",
        "delinquency test run" if delinquency_test else "delinquency test passes",
    ]
    notes = [basis_note(basis), f"Conventions: {', '.join(conventions)}."]
    if price != 100 and table != "yields":
        notes.append(phrase("{@price} is not used; it goes with {@table:yields}."))
    late = late_loan_notes([start], base, was_given=late_default is not None)
    return noted(frame, [*notes, *start_notes([start], as_of), *late, *of_cells, *assumed_notes([stored])])
