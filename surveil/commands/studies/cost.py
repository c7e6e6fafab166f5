"""What it costs an issuer to transfer credit risk. The tables that read a stored run are in `cost_runs`."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from math import ceil
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.transfer_cost import closing, regressions
from surveil.analysis.studies.transfer_cost.known_values import known_on
from surveil.analysis.studies.transfer_cost.layers import EVERY_LAYER, FIRST_LOSS_DEPTH, FIRST_LOSS_SPREAD
from surveil.commands.models.series import series as read_series
from surveil.commands.shared.arguments import Between, Percent, public
from surveil.commands.shared.inputs import choose_deals, listed
from surveil.commands.shared.margins import assumed_margins
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import by_name
from surveil.commands.studies.cost_runs import coupon_table, return_table
from surveil.commands.studies.table_options import options_by_table
from surveil.core.errors import InputError, Problem
from surveil.core.phrases import Parameter, phrase
from surveil.economy.catalog import remark_use
from surveil.economy.series import Observations
from surveil.store.connection import Database, reading
from surveil.store.series import StoredSeries
from surveil.terms.deal.deal import Deal

_Spread = Annotated[float, Between(0, 10_000)]
_Days = Annotated[float, Between(0, 3650)]

_AT_CLOSING = ("all_deals", "closed", "senior_spread_bp", "retained_spreads_bp")
_TAKES = {
    "deals": (*_AT_CLOSING, "issue_premium_pct", "series", "lag_days"),
    "classes": _AT_CLOSING,
    "years": (*_AT_CLOSING, "issue_premium_pct"),
    "correlations": (*_AT_CLOSING, "series", "lag_days"),
    "regression": (*_AT_CLOSING, "series", "lag_days"),
    "coupon": ("run",),
    "returns": ("run", "corporate_spread_bp", "corporate_default_pct", "corporate_recovery_pct"),
}
_A_SERIES = phrase("{@series:NAME}; {@series()} lists those at hand")
_A_SPREAD = phrase("{@corporate_spread_bp}, the rated bond's spread in basis points")

_PREMIUM_PCT = 3.0
"""The paper's average gain in a note's first five days of trading (section 4.4.2)."""
_YEAR_OR_MONTH = r"(\d{4}(?:-(?:0[1-9]|1[0-2]))?)"
_DEALS_NAMED = 5
_ERRORS = "Standard errors take the deals as independent. Those close in time are not, so the true errors are larger."


@public
@options_by_table(_TAKES, needs={"correlations": _A_SERIES, "regression": _A_SERIES, "returns": _A_SPREAD})
def cost(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    table: Literal["deals", "classes", "years", "correlations", "regression", "coupon", "returns"] = "deals",
    closed: str | int | date | None = None,
    senior_spread_bp: _Spread | None = None,
    retained_spreads_bp: _Spread | Mapping[str, _Spread] | None = None,
    issue_premium_pct: Annotated[float, Between(-100, 100)] | None = None,
    series: str | Sequence[str] | None = None,
    lag_days: _Days | Mapping[str, _Days] | None = None,
    run: int | None = None,
    corporate_spread_bp: _Spread | None = None,
    corporate_default_pct: Percent | None = None,
    corporate_recovery_pct: Percent | None = None,
    db: Database = None,
) -> pd.DataFrame:
    """Measure what an issuer pays to transfer a pool's credit risk, and how much of the risk it keeps.

    The measures are Golding and Lucas's (2020). A deal's default cost is what all its layers would earn in a year
    at their spreads, sold or not, over the pool's balance. Its retained share is the part of that which falls on
    the issuer's own holdings. An option that the chosen table would ignore is refused. Nothing is stored.

    Parameters
    ----------
    deals
        Names such as "2019-dna1", or aliases. For "coupon" and "returns", one of the run's deals, or none for all.
    all_deals
        Take every stored deal that is not illustrative. Means, correlations and the regression leave out a deal
        whose margins are all assumed.
    table
        "deals", "classes" and "years" come from the terms at closing. "correlations" and "regression" set default
        cost against `series`. "coupon" reads a replay, and "returns" a price run.
    closed
        Only the deals that closed in a year or month, or in a span such as "2015:2020-09" or "2022:".
    senior_spread_bp
        What the top class, which has no market, would earn. Default: 0.
    retained_spreads_bp
        What the other wholly retained classes would earn: one number, or a mapping by class with "*" for the rest.
        Default: a class's deemed margin, or else a rule that the notes state.
    issue_premium_pct
        How far above their issue price the notes trade just after issue. Default: 3, the paper's average, or 0
        for reinsurance.
    series
        Names of shipped or loaded economic series. Each deal gets the last value published by its closing date.
    lag_days
        The days from the end of an observation's period to its publication: one number, or a mapping by series.
        Default: 60 for a monthly or slower series, and 1 for any other.
    run
        The number of the stored run. Default: the latest of the right kind.
    corporate_spread_bp
        The spread of the corporate bond that "returns" compares with.
    corporate_default_pct, corporate_recovery_pct
        That bond's defaults a year, and its recovery. Default: 3.44 and 50, the paper's figures for single-B.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        Costs in basis points are of the pool's balance, a year. "deals" has a row for each deal, oldest first:

        - `deal`, `closing_date`, `cutoff_balance`: the deal, and its pool in dollars.
        - `sold_pct`, `average_margin_bp`: the notes over the pool, and their margin weighted by balance.
        - `annual_cost`, `default_cost_bp`: the default cost, in dollars a year and in basis points.
        - `investor_cost_bp`: the part of it that is paid to the notes.
        - `retained_share_pct`: the rest, as a percent of it.
        - `premium_cost_bp`: the issue premium, which is paid once.
        - `assumed_spreads_pct`: the percent of the default cost that rests on spreads that no document states.
        - `sizes`: "assumed" if the size of the pool or of any layer is; else "given" if you typed any, or "documented".
        - Then a column for each of `series`, under its name in capitals; blank where it has no value.

        "classes" has a row for each layer, with its own `annual_cost`, `default_cost_bp` and `sizes`, and:

        - `deal`, `tranche`: the layer.
        - `sold`, `retained`, `retained_share_pct`: its dollars with investors and with the issuer, whose percent of
          the layer is the last.
        - `spread_bp`, `spread_from`, `spread`: its spread, the source, and "documented", "given" or "assumed".

        "years" has a row for each `year` of closing, and one for "all": the number of `deals`, their total
        `cutoff_balance`, and the plain mean of each figure of "deals" that is in percent or basis points.

        "correlations" has a row for each `series`, alone against default cost:

        - `deals`, `first`, `last`: the number of deals that it covers, and their first and last closing dates.
        - `correlation`, `slope`, `slope_se`: the slope is in basis points for one unit of the series.
        - `mean`, `mean_default_cost_bp`: the means of the series and of the cost over those deals.

        "regression" has a row for each `term` of default cost on all the series together: its `coefficient`,
        `standard_error` and `t_statistic`, and the fit's number of `deals`, `r_squared` and `adjusted_r_squared`.

        "coupon" has a row for each `run`, `deal`, `payment` and `date` on which any sold class is outstanding:

        - `notes_balance`: the sold classes' opening balance, in dollars.
        - `average_coupon_pct`, `average_margin_bp`: their coupon and margin, weighted by that balance.
        - `investor_cost_bp`: their margins over the pool that is left.
        - `estimated`: whether the start rests on months that were filled in or modelled.

        "returns" has a row for each `run`, `deal` and `tranche`, with `estimated` and:

        - `margin_bp`, `expected_loss_bp`, `mean_yield_pct`, `yield_sd_pct`: as in the table of `price`.
        - `market_price`: per 100; par if the run had none.
        - `expected_spread_bp`, `expected_spread_se_bp`: the spread over the index that is left after expected losses.
        - `corporate_expected_spread_bp`, `excess_bp`: the same for the corporate bond, and the class's less that.

    Examples
    --------
    The paper's own deal costs 16 basis points a year, and the issuer keeps two fifths of that.

    >>> figures = ["default_cost_bp", "investor_cost_bp", "retained_share_pct"]
    >>> api.cost("2019-dna1")[figures].round(1)
       default_cost_bp  investor_cost_bp  retained_share_pct
    0             16.4               9.7                40.8

    The top class is most of the pool, so a small spread on it changes the picture.

    >>> api.cost("2019-dna1", senior_spread_bp=10)[figures].round(1)
       default_cost_bp  investor_cost_bp  retained_share_pct
    0             25.9               9.7                62.6
    """
    if table in ("coupon", "returns"):
        deal, *others = listed(deals) or [None]
        if others:
            fault = "{table} takes one deal, or none for all the deals of the run"
            raise InputError(phrase(fault, table=Parameter("table", table)))
        if table == "coupon":
            return coupon_table(run, deal, db)
        bond = corporate_spread_bp or 0, corporate_default_pct, corporate_recovery_pct
        return return_table(run, deal, db, *bond)

    with reading(db) as connection:
        named = [stored.deal for stored in choose_deals(connection, deals, all_deals)]
    chosen = _closed_within(named, closed)
    left_out: list[str] = []
    if all_deals and table not in ("deals", "classes"):
        chosen, left_out = _with_market_margins(chosen)
    costed = closing.costed_deals(chosen, senior_spread_bp or 0, by_name(retained_spreads_bp))
    notes = [*_spread_notes(costed, senior_spread_bp or 0), *left_out]
    if table == "classes":
        return noted(closing.class_costs(costed), notes)
    premium_pct = _PREMIUM_PCT if issue_premium_pct is None else issue_premium_pct
    has_notes = [deal.is_funded or issue_premium_pct is not None for deal in chosen]
    frame = closing.deal_costs(costed, [premium_pct if issued else 0.0 for issued in has_notes])
    if table in ("deals", "years"):
        once = "The premium cost is paid once: notes trade {premium:g}% above their issue price{source}."
        source = phrase(", assumed from Golding and Lucas's average to 2020 ({@issue_premium_pct})")
        notes.append(phrase(once, premium=premium_pct, source=source if issue_premium_pct is None else ""))
        if not all(has_notes):
            notes.append(
                "Reinsurance issues no notes, and so has no premium cost. Its margin is the insurance premium."
            )
    if table == "years":
        return noted(closing.yearly_means(frame), [*notes, "Each deal counts equally in a mean."])

    names = list(dict.fromkeys(name.strip().upper() for name in listed(series)))
    notes += _add_series(frame, names, by_name(lag_days), db)
    if table == "correlations":
        return noted(regressions.correlations(frame, names), [*notes, _ERRORS])
    if table == "regression":
        units = "Coefficients are basis points of default cost for one unit of the series."
        return noted(regressions.regression(frame, names), [*notes, f"{units} {_ERRORS}"])
    return noted(frame, notes)


def _closed_within(deals: Sequence[Deal], span: object) -> list[Deal]:
    """Return, oldest first, the deals that closed in a year or month, or in FIRST:LAST with either left out."""
    text = ":" if span is None else str(span).replace(" ", "")
    found = re.fullmatch(f"{_YEAR_OR_MONTH}?:{_YEAR_OR_MONTH}?", text if ":" in text else f"{text}:{text}")
    if not found:
        fault = "{@closed} takes years or months, as in 2019, 2015:2020-09 or 2022:; not {span}"
        raise InputError(phrase(fault, span=span))
    first, last = found.groups("")
    # ISO dates sort as text, and one cut to the length of `last` is its year or its month.
    kept = [deal for deal in deals if first <= (day := str(deal.closing_date)) and day[: len(last)] <= last]
    if not kept:
        fault = "{@closed}: none of these deals closed in {span}; {@deals()} lists their dates"
        raise InputError(phrase(fault, span=span))
    return sorted(kept, key=lambda deal: (deal.closing_date, deal.name))


def _with_market_margins(deals: list[Deal]) -> tuple[list[Deal], list[str]]:
    """Leave out, with a note, deals whose margins are all assumed: they would count other deals' margins twice."""
    kept = [deal for deal in deals if assumed_margins(deal) != set(deal.offered)]
    if len(kept) in (0, len(deals)):
        return deals, []
    count = len(deals) - len(kept)
    return kept, [
        f"Deals whose margins are all assumed are left out: {count} of {len(deals)}. Name one to count it."
    ]


def _spread_notes(costed: Sequence[closing.CostedDeal], senior_bp: float) -> list[str]:
    """Say what the figures are, and which spreads and sizes are assumed."""
    heading = (
        "Cost at closing, in basis points of the pool a year. "
        "The top class is assumed to earn {spread:g} bp ({@senior_spread_bp})."
    )
    notes: list[str] = [phrase(heading, spread=senior_bp)]
    notes += [f"{deal.name} is illustrative, not a real deal." for deal, _ in costed if deal.illustrative]
    spreads = []
    for deal, layers in costed:
        if assumed := [layer for layer in layers[1:] if layer.spread_status == "assumed"]:
            listing = ", ".join(f"{each.name} {BP * each.spread:,.0f} bp ({each.source})" for each in assumed)
            spreads.append(f"Assumed spreads of {deal.name}: {listing}.")
    sizes = [
        f"Some sizes of {each.deal.name} are assumed." for each in costed if each.size_status == "assumed"
    ]
    if len(costed) <= _DEALS_NAMED:
        notes += spreads + sizes
    elif spreads or sizes:
        counts = (
            "Of these {deals} deals, {spreads} have other assumed spreads and {sizes} have assumed sizes; "
            "{@table:classes} marks them."
        )
        notes.append(phrase(counts, deals=len(costed), spreads=len(spreads), sizes=len(sizes)))
    if any(layer.source == "rule" for each in costed for layer in each.layers):
        rule = (
            "The rule for a retained layer with no margin: {spread:.0%} on the pool's first {depth:.2%}, and on the "
            "rest the spread of the layer above, which understates a thick one. {@retained_spreads_bp} sets your own."
        )
        notes.append(phrase(rule, spread=FIRST_LOSS_SPREAD, depth=FIRST_LOSS_DEPTH))
    return notes


def _add_series(
    deals: pd.DataFrame, names: list[str], lag_days: Mapping[str, float], db: Database
) -> list[str]:
    """Give `deals` a column for each series as it was known at closing, and return a note on each."""
    lags = {str(name).strip().upper(): ceil(days) for name, days in lag_days.items()}
    faults: list[Problem | str] = []
    for name in lags:
        if not names or name not in (*names, EVERY_LAYER):
            needed = Parameter("series", "NAME" if name == EVERY_LAYER else name)
            faults.append(phrase("{@lag_days} needs {needed}", needed=needed))
    closing_dates = deals["closing_date"].to_numpy("datetime64[D]")
    notes: list[str] = []
    for name in names:
        try:
            rows = read_series(name, db=db)
        except InputError as error:
            faults += error.problems
            continue
        remark_use(StoredSeries(db), name)
        found = Observations(rows["date"].to_numpy("datetime64[D]"), rows["value"].to_numpy(np.float64))
        known = known_on(found, closing_dates, lags.get(name, lags.get(EVERY_LAYER)))
        deals[name] = known.values
        delay = "1 day" if known.lag_days == 1 else f"{known.lag_days} days"
        end = f"the end of its {known.period_months}-month period" if known.period_months else "its date"
        rule = f"{name} ({found.dates[0]} to {found.dates[-1]}): a value counts as known {delay} after {end}"
        missing = deals[name].isna().sum()
        gaps = f" It has none for {missing} of the {len(deals)} deals." if missing else ""
        notes.append(phrase("{rule} ({@lag_days}).{gaps}", rule=rule, gaps=gaps))
    if faults:
        raise InputError(*faults)
    return notes
