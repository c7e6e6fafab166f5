"""The cost of risk transfer in a stored run: the coupon over a deal's life, and the investor's expected return."""

import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.transfer_cost.layers import corporate_expected_spread
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.store.results import read_ledger
from surveil.store.runs import load_run

_SINGLE_B_DEFAULT_PCT, _RECOVERY_PCT = 3.44, 50.0
"""Golding and Lucas's (2020) figures, section 6; the first is S&P's yearly mean for 1981-2018."""
_FOOTINGS = ("price_footing", "risk_footing")


def coupon_table(connection: Connection, run: int | None, deal: str | None) -> pd.DataFrame:
    """The notes' coupon and margin on each payment date, weighted by their opening balances (Figure 10)."""
    found = load_run(connection, run, deal)
    parts, notes = [], []
    for stored in found.deals:
        ledger = read_ledger(connection, found._replace(deals=[stored]))
        margins = {layer.name: layer.margin_pct for layer in stored.deal.classes if layer.sold}
        margin = ledger["tranche"].map(margins).astype(float)
        sold = ledger["opening"].where(margin.notna(), 0)
        weighted = ledger.assign(sold=sold, coupons=sold * ledger["coupon_pct"], margins=sold * margin)
        keys = ["run", "deal", "payment", "date", "estimated"]
        sums = weighted.groupby(keys, as_index=False)[["opening", "sold", "coupons", "margins"]].sum()
        sums = sums[sums["sold"] > 0]
        parts.append(
            sums[keys[:-1]].assign(
                notes_balance=sums["sold"].round(2),
                average_coupon_pct=sums["coupons"] / sums["sold"],
                average_margin_bp=100 * sums["margins"] / sums["sold"],
                investor_cost_bp=100 * sums["margins"] / sums["opening"],
                estimated=sums["estimated"],
            )
        )
        if balance := sums["sold"].sum():
            notes.append(
                f"{stored.deal.name}, weighted by balance over the run: coupon {sums['coupons'].sum() / balance:.2f}%, "
                f"margin {100 * sums['margins'].sum() / balance:.0f} bp."
            )
        else:
            notes.append(f"{stored.deal.name} has no notes outstanding in this run.")
    heading, *others = run_notes(found)
    meaning = "The investor cost is the notes' margins over the pool that is left, a year."
    return noted(pd.concat(parts), [heading, *notes, meaning, *others])


def return_table(
    connection: Connection,
    run: int | None,
    deal: str | None,
    spread_bp: float,
    default_pct: float | None,
    recovery_pct: float | None,
) -> pd.DataFrame:
    """Each class's spread after expected losses, beside a corporate bond's."""
    found = load_run(connection, run, deal, kinds=("price",))
    priced = price_table(connection, found)
    if priced["expected_loss_bp"].isna().all():
        raise InputError(f"run {found.id} has no spreads; price it again with --measure both")
    defaults = _SINGLE_B_DEFAULT_PCT if default_pct is None else default_pct
    recovery = _RECOVERY_PCT if recovery_pct is None else recovery_pct
    corporate = BP * corporate_expected_spread(spread_bp / BP, defaults / 100, recovery / 100)

    # The option-adjusted spread is what a price leaves after all losses under the pricing measure. Moving
    # it to the index and handing back the risk premium leaves it net of expected losses alone.
    at_par = priced["market_price"].isna()
    quoted = priced["oas_bp"] + priced["index_basis_bp"] + priced["risk_premium_bp"]
    quoted_error = priced["oas_se_bp"] + priced["index_basis_se_bp"] + priced["risk_premium_se_bp"]
    expected = (priced["margin_bp"] - priced["expected_loss_bp"]).where(at_par, quoted)
    frame = priced[["run", "deal", "tranche", "margin_bp", "expected_loss_bp"]].assign(
        market_price=priced["market_price"].fillna(100),
        expected_spread_bp=expected,
        expected_spread_se_bp=priced["expected_loss_se_bp"].where(at_par, quoted_error),
        corporate_expected_spread_bp=corporate,
        excess_bp=expected - corporate,
        **{name: priced[name] for name in ("mean_yield_pct", "yield_sd_pct", "estimated")},
    )
    heading, *others = priced.attrs["notes"]
    assumed = [
        name for name, given in (("default rate", default_pct), ("recovery", recovery_pct)) if given is None
    ]
    parameters = {priced[name].iloc[0].split()[-1] for name in _FOOTINGS if priced[name].notna().any()}
    notes = [
        f"The corporate bond: a spread of {spread_bp:g} bp, less {defaults:g}% of defaults a year at {recovery:g}% "
        f"recovery, leaves {corporate:.0f} bp.",
        f"Assumed, from Golding and Lucas's single-B bond: its {' and '.join(assumed)}." * bool(assumed),
        "A class with no --price in the run earns its margin less its expected loss, at par. "
        "One with a price earns its option-adjusted spread over the index, plus its risk premium.",
        "Expected losses use the model's published parameters and yields its calibrated ones, so they can disagree; "
        "`surveil price --parameters calibrated` gives both on one footing." * (len(parameters) > 1),
        "Left out: classes with no single margin, and those whose price no spread gives."
        * bool(expected.isna().any()),
    ]
    return noted(frame[expected.notna()], [heading, *notes, *others])
