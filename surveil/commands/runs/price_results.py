"""Reads a Monte Carlo run back."""

from math import nan

import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.columns import error_column
from surveil.commands.shared.margins import with_margin_warning
from surveil.commands.shared.notes import noted, run_notes
from surveil.store.connection import Connection, Database, reading
from surveil.store.results import RiskTable, read_risk
from surveil.store.runs import Run, load_run
from surveil.terms.deal.deal import Deal

# These have a column even where they were not computed, so that the table's shape does not depend on the measure.
_ALWAYS = """
    fair_spread_bp index_basis_bp expected_loss_bp risk_premium_bp liquidity_bp price oas_bp macaulay_duration_years
    expected_writedown_pct writedown_probability_pct value_at_risk_pct expected_shortfall_pct wal_years
    mean_yield_pct yield_sd_pct yield_p1_pct yield_p5_pct median_yield_pct yield_p95_pct
""".split()  # noqa: SIM905
_IMPLIED = ["implied_defaults_pct", "implied_loss_pct"]
_FURTHER = ["modification_bp", "modification_se_bp", "call_probability_pct", "call_probability_se_pct"]
_DIPS_COUNT = (
    "A chance is of failing in that month, however slightly or briefly. For credit enhancement that takes in dips, "
    "which even a calm market brings."
)
_CALLS_COUNT = (
    "A call counts only if it redeems a sold class. Notes that are repaid or lost first are never called."
)


def _margin_bp(deal: Deal, name: str) -> float:
    """An exchangeable class whose parts have different margins has none of its own."""
    margins = {layer.margin_pct or 0 for layer in deal.classes if layer.name in deal.offered[name]}
    return round(100.0 * margins.pop(), 6) if len(margins) == 1 else nan


def price_table(connection: Connection, run: Run) -> pd.DataFrame:
    """Return the table of `price`: a row for each class, and columns for each figure and its standard error."""
    figures = read_risk(connection, run, "figures")
    settings = run.settings["pricing"]
    keys = ["run", "deal", "tranche"]
    classes = figures.drop_duplicates(keys)
    deals = {stored.deal.name: stored.deal for stored in run.deals}
    quoted = settings.get("match", {}) | settings["prices"]
    columns = {
        "margin_bp": [
            _margin_bp(deals[deal], name) for deal, name in classes[["deal", "tranche"]].to_numpy()
        ],
        "market_price": [quoted.get(name, quoted.get("*", nan)) for name in classes["tranche"]],
    }
    wide = figures.pivot(index=keys, columns="figure", values=["value", "standard_error"])
    wide = wide.reindex(pd.MultiIndex.from_frame(classes[keys]))
    expected = _ALWAYS + _IMPLIED if settings["implied"] else _ALWAYS
    for name in dict.fromkeys([*expected, *figures["figure"]]):
        for column, source in ((name, "value"), (error_column(name), "standard_error")):
            columns[column] = wide[source, name].tolist() if (source, name) in wide else [nan] * len(wide)
    del columns["liquidity_se_bp"]  # It is given, not estimated.
    footing = (figures["measure"] + ", " + figures["parameters"]).groupby(figures["figure"]).first()
    labels = {"price_footing": footing.get("price"), "risk_footing": footing.get("wal_years")}
    # Programs may take a column by its position, so the figures that only some models have come last.
    further = {name: columns.pop(name) for name in _FURTHER if name in columns}
    frame = classes[keys].assign(**columns, **labels, estimated=classes["estimated"], **further)
    return with_margin_warning(noted(frame, run_notes(run)), list(deals.values()))


@public
def risk(
    run: int | None = None, *, table: RiskTable = "tests", deal: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Return the distributions behind a Monte Carlo run, which `price` made.

    Parameters
    ----------
    run
        The run's number. Default: the latest Monte Carlo run (that has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    table
        Which table to return; see below.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        Every table has `run`, `deal`, `measure` (that of its paths: "physical" or "risk-neutral") and `estimated`
        (whether the start rests on months that were filled in or modelled).

        "tests" has a row for each `test` and `payment`, with its `date`.

        - `breached_pct`, `not_yet_met_pct`: the percent of all paths on which the test has that status then.
        - `breached_se_pct`, `not_yet_met_se_pct`: their standard errors, in points.

        "distributions" has a row for each `percentile`, 0 to 100, of each `figure` of each `subject`.

        - `value`: in percent. The "pool" has "net_loss_pct" and "credit_events_pct" from the start of the run, over
          its cut-off balance. A class has "writedown_pct", over its starting balance, and "yield_pct".
        - `path`: the path that lies on the percentile, which `replay` can follow.

        "fans" has a row for every sixth `payment`, with its `date`, for each `figure` and `subject`.

        - `p1`, `p5`, `p25`, `p50`, `p75`, `p95`, `p99`: percentiles across paths, in percent. The "pool" has
          "cumulative_loss_pct" since closing, over its cut-off balance. A class has "balance_pct", over its
          starting balance.

        "figures" has a row for each `tranche` and each `figure`, which is a column of `price`.

        - `value`, `standard_error`: in the unit that ends the figure's name.
        - `parameters`: "published" or "calibrated", or "fitted" for a model that has only one set.

        "calls" has a row for each calendar `year`. Its figures are percents of all paths.

        - `call_pct`, `call_se_pct`: the chance that a call redeems sold classes in that year, and its standard error.
        - `cumulative_pct`: the chance of that by the year's end.
        - `outstanding_pct`: the chance that a sold class is still outstanding then. On the other paths the sold
          classes have been called, repaid or written off.

    Examples
    --------
    Find the path at the 95th percentile of the pool's loss. Replaying it gives that loss again.

    >>> _ = api.price("2026-dna1", model="jump", paths=100)
    >>> losses = api.risk(table="distributions").query("figure == 'net_loss_pct'")
    >>> bad = losses.set_index("percentile").loc[95]
    >>> _ = api.replay(run=1, path=bad["path"])
    >>> paid = api.payments()
    >>> replayed = 100 * paid["cumulative_net_loss"].iloc[-1] / paid["pool_opening"].iloc[0]
    >>> print(abs(replayed - bad["value"]) < 1e-6)
    True

    The tests whose chances of failing are known:

    >>> api.risk()["test"].unique().tolist()
    ['a1_loss', 'credit_enhancement', 'cumulative_loss', 'delinquency']
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal, kinds=("price",))
        rows = read_risk(connection, found, table)
        counted = [_DIPS_COUNT] if table == "tests" else []
        if table == "calls":
            counted = [
                _CALLS_COUNT if len(rows) else f"Run {found.id} stored no chances of a call; price it again."
            ]
        return noted(rows, [*run_notes(found), *counted])
