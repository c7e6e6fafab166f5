"""Reads a Monte Carlo run back."""

import pandas as pd
from sqlalchemy import Connection

from surveil.commands.shared.columns import error_column
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.store import tables
from surveil.store.connection import reading
from surveil.store.location import Database
from surveil.store.results import read_rows
from surveil.store.runs import Run, load_run
from surveil.terms.deal.deal import Deal

_TABLES = {
    "tests": tables.price_tests,
    "distributions": tables.price_distributions,
    "fans": tables.price_fans,
    "figures": tables.price_figures,
}
_ALWAYS = """
    fair_spread_bp index_basis_bp expected_loss_bp risk_premium_bp liquidity_bp price oas_bp macaulay_duration_years
    expected_writedown_pct writedown_probability_pct value_at_risk_pct expected_shortfall_pct wal_years
    mean_yield_pct yield_sd_pct yield_p1_pct yield_p5_pct median_yield_pct yield_p95_pct
""".split()  # noqa: SIM905
_IMPLIED = ["implied_defaults_pct", "implied_loss_pct"]


def _margin_bp(deal: Deal, name: str) -> float:
    """An exchangeable class whose parts have different margins has none of its own."""
    margins = {layer.margin_pct or 0 for layer in deal.classes if layer.name in deal.offered[name]}
    return round(100.0 * margins.pop(), 6) if len(margins) == 1 else float("nan")


def price_table(connection: Connection, run: Run) -> pd.DataFrame:
    """One row for each class, with a column for each figure and its standard error; blank if not computed."""
    figures = read_rows(connection, tables.price_figures, run)
    keys, settings = ["run", "deal", "tranche"], run.settings["pricing"]
    classes = figures.drop_duplicates(keys)
    deals = {stored.deal.name: stored.deal for stored in run.deals}
    columns = {
        "margin_bp": [
            _margin_bp(deals[deal], name)
            for deal, name in zip(classes["deal"], classes["tranche"], strict=True)
        ],
        "market_price": [
            settings["prices"].get(name, settings["prices"].get("*", float("nan")))
            for name in classes["tranche"]
        ],
    }
    wide = figures.pivot(index=keys, columns="figure", values=["value", "standard_error"])
    wide = wide.reindex(pd.MultiIndex.from_frame(classes[keys]))
    for name in dict.fromkeys([*_ALWAYS, *_IMPLIED * settings["implied"], *figures["figure"]]):
        for column, source in ((name, "value"), (error_column(name), "standard_error")):
            columns[column] = (
                wide[source, name].tolist() if (source, name) in wide else [float("nan")] * len(wide)
            )
    del columns["liquidity_se_bp"]
    footing = (figures["measure"] + ", " + figures["parameters"]).groupby(figures["figure"]).first()
    labels = {"price_footing": footing.get("price"), "risk_footing": footing.get("wal_years")}
    frame = classes[keys].assign(**columns, **labels, estimated=classes["estimated"])
    return noted(frame, run_notes(run))


def risk(
    run: int | None = None, *, table: str = "tests", deal: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Return more of a Monte Carlo run.

    `tests`: each test's probability of failing, by month. `distributions`: percentiles of yields and of the
    losses still to come, each with the path that lies on it. `fans`: percentiles of the pool's loss since closing
    and the classes' balances over time. `figures`: every estimate, with its measure and parameters.
    """
    if table not in _TABLES:
        raise InputError(f"--table takes {', '.join(_TABLES)}, not {table}")
    with reading(db) as connection:
        found = load_run(connection, run, deal, kinds=("price",))
        frame = read_rows(connection, _TABLES[table], found)
    return noted(frame.drop(columns="position", errors="ignore"), run_notes(found))
