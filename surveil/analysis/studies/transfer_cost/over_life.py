"""What the notes pay as a deal runs off, and what their holders can expect to keep (Golding and Lucas, 2020)."""

import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.terms.deal.deal import Deal

SINGLE_B_DEFAULT_PCT, SINGLE_B_RECOVERY_PCT = 3.44, 50.0
"""The paper's corporate bond (section 6). The first is S&P's yearly mean for 1981-2018."""


def average_coupons(deal: Deal, ledger: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Return the sold classes' coupon and margin on each payment date, weighted by opening balance (Figure 10).

    `ledger` has a row for each payment and class. Dates on which no sold class is outstanding are left out.
    With the table comes a note of the same averages over the whole run.
    """
    margins = {layer.name: layer.margin_pct for layer in deal.classes if layer.sold}
    margin_pct = ledger["tranche"].map(margins).astype(float)
    sold = ledger["opening"].where(margin_pct.notna(), 0)
    weighted = ledger.assign(sold=sold, coupons=sold * ledger["coupon_pct"], margins=sold * margin_pct)
    keys = ["run", "deal", "payment", "date"]
    amounts = ["opening", "sold", "coupons", "margins"]
    sums = weighted.groupby([*keys, "estimated"], as_index=False)[amounts].sum()
    sums = sums[sums["sold"] > 0]
    frame = sums[keys].assign(
        notes_balance=sums["sold"].round(2),
        average_coupon_pct=sums["coupons"] / sums["sold"],
        average_margin_bp=100 * sums["margins"] / sums["sold"],
        investor_cost_bp=100 * sums["margins"] / sums["opening"],
        estimated=sums["estimated"],
    )
    if not (balance := sums["sold"].sum()):
        return frame, f"{deal.name} has no notes outstanding in this run."
    coupon, margin = sums["coupons"].sum() / balance, 100 * sums["margins"].sum() / balance
    note = f"{deal.name}, weighted by balance over the run: coupon {coupon:.2f}%, margin {margin:.0f} bp."
    return frame, note


def corporate_expected_spread_bp(spread_bp: float, default_pct: float, recovery_pct: float) -> float:
    """Return a bond's spread less its yearly loss from defaults (section 6)."""
    return BP * (spread_bp / BP - default_pct / 100 * (1 - recovery_pct / 100))


def expected_returns(priced: pd.DataFrame, corporate_bp: float) -> pd.DataFrame:
    """Set each class's spread after expected losses beside a corporate bond's. `priced` is the table of `price`.

    A class with no market price is bought at par. The spread is blank if a figure that it needs is.
    """
    # The option-adjusted spread is what a price leaves after all losses under the pricing measure. Moving
    # it to the index and handing back the risk premium leaves it net of expected losses alone.
    at_price = priced["oas_bp"] + priced["index_basis_bp"] + priced["risk_premium_bp"]
    at_price_error = priced["oas_se_bp"] + priced["index_basis_se_bp"] + priced["risk_premium_se_bp"]
    is_at_par = priced["market_price"].isna()
    expected = (priced["margin_bp"] - priced["expected_loss_bp"]).where(is_at_par, at_price)
    return priced[["run", "deal", "tranche", "margin_bp", "expected_loss_bp"]].assign(
        market_price=priced["market_price"].fillna(100),
        expected_spread_bp=expected,
        expected_spread_se_bp=priced["expected_loss_se_bp"].where(is_at_par, at_price_error),
        corporate_expected_spread_bp=corporate_bp,
        excess_bp=expected - corporate_bp,
        **{name: priced[name] for name in ("mean_yield_pct", "yield_sd_pct", "estimated")},
    )
