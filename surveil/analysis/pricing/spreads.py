"""A class's spreads, price and risk figures from simulated paths, in the market's units.

On any path, a class that paid the discount rate and had its losses made good would be worth par. So the
margin at which it is worth par is (value of losses - value of the index over the discount rate) / annuity.
Interest that modifications take counts against the index, so that the losses are the write-downs and nothing else.
This solves equation 37 of Capponi, Van Nieuwerburgh and Wu (2025), but with interest on the opening balance.

Throughout, `holding` is a class's position in `paths.names`, and a spread is a fraction unless it is said to be
in basis points. The annuity is the value of a margin of 1 on the class's balance.
"""

import math
from collections.abc import Iterator

import numpy as np

from surveil.analysis.pricing.yields import rate_for_par, solve_for_price, value_shares
from surveil.core.estimates import Estimate, deviation_of, expected_shortfall, mean_of, quantiles_of
from surveil.core.units import Floats
from surveil.engine.batch.results import Paths
from surveil.terms.deal.deal import Deal

Figures = Iterator[tuple[str, Estimate]]
"""Named estimates. A name ends in its unit."""

BP = 1e4
"""Basis points in 1."""
_YIELD_PERCENTILES = {
    "yield_p1_pct": 0.01,
    "yield_p5_pct": 0.05,
    "median_yield_pct": 0.5,
    "yield_p95_pct": 0.95,
}


def _mean(paths: Paths, holding: int, figure: str) -> Estimate:
    return mean_of(paths.figures[figure][:, holding], paths.sample.group)


def _loss_spread(paths: Paths, holding: int) -> Estimate:
    """Return the margin, in basis points, that pays for the write-downs under the paths' own measure."""
    return _mean(paths, holding, "loss_value") / _mean(paths, holding, "annuity") * BP


def modification_spread(paths: Paths, holding: int) -> Estimate:
    """Return the margin, in basis points, that makes up for the interest that modifications take."""
    return _mean(paths, holding, "cut_value") / _mean(paths, holding, "annuity") * BP


def call_probability(paths: Paths, holding: int) -> Estimate:
    """Return the chance, in percent, that a call redeems any of the class."""
    return _mean(paths, holding, "called") * 100


def as_held(paths: Paths, deal: Deal) -> Paths:
    """Let a reinsurer keep the limit and earn the discount rate on it, so that the premium need not pay for that."""
    if deal.is_funded:
        return paths
    figures = paths.figures.copy()
    figures["value"] -= figures["index_value"]
    figures["index_value"] = 0
    # The duration stays that of the contract's own flows.
    figures["timed_value"] *= figures["value"].sum(axis=0) / paths.figures["value"].sum(axis=0).clip(1e-300)
    return paths._replace(figures=figures)


def _value_at(paths: Paths, holding: int, spread: float) -> Estimate:
    """Return the value per unit of balance, discounting at the short rate plus `spread`.

    The mean is exact. For its error, each path's payments are taken to fall at that path's own duration.
    """
    cash = paths.present_value[holding]
    figures = paths.figures[:, holding]
    if not (spread and cash.any()):
        return _mean(paths, holding, "value")
    durations = figures["timed_value"] / figures["value"].clip(1e-300)
    exponents = np.where(figures["value"] > 0, -spread * durations, -np.inf)
    # Only the paths' relative values matter here, so the largest exponent is taken out to avoid overflow.
    rough = mean_of(figures["value"] * np.exp(exponents - exponents.max()), paths.sample.group)
    return rough * float(cash @ np.exp(-spread * np.cumsum(paths.accrual)) / rough.value)


def price_of(paths: Paths, holding: int, spread: float = 0.0, charge: float = 0.0) -> Estimate:
    """Return the price per 100 of current balance, discounting at the short rate plus `spread`.

    `charge` is taken off the margin, so that a class which pays it on top of its fair spread is worth par.
    """
    value = _value_at(paths, holding, spread)
    without_spread = _mean(paths, holding, "value").value
    # The annuity is known only at the short rate, so it is taken to shrink under `spread` as the value does.
    shrinkage = value.value / without_spread if without_spread else 1
    return (value - _mean(paths, holding, "annuity") * (charge * shrinkage)) * 100


def discount_spread(paths: Paths, holding: int, liquidity: float) -> float:
    """Return the spread over the short rate at which a class is worth par if it pays its fair spread with `liquidity`.

    That is `liquidity` itself for a class that cannot lose, and more for one whose losses come late, since a spread
    discounts those too. Unlike a charge on the margin, it gives a sound price far from par.
    """
    if not liquidity:
        return 0.0
    cash, annuities = paths.present_value[holding], paths.annuities[holding]
    over_fair = (cash.sum() - 1) / annuities.sum() - liquidity
    spread = rate_for_par(cash - over_fair * annuities, np.cumsum(paths.accrual))
    return liquidity if math.isnan(spread) else spread


def market_figures(
    paths: Paths, holding: int, physical: Paths | None, liquidity: float, price: Estimate | None = None
) -> Figures:
    """Yield the fair spread and its parts, the price and the duration.

    `physical` has the same shocks and parameters without risk premia; None if `paths` have none either.
    The fair spread leaves out the coupon's zero floor, as the literature does. The price includes it.
    `liquidity` adds to the fair spread. Unless the `price` is given, it is found by discounting at that spread.
    """
    basis = _mean(paths, holding, "index_value") / _mean(paths, holding, "annuity") * -BP
    basis += modification_spread(paths, holding)
    credit = _loss_spread(paths, holding)
    expected = _loss_spread(physical or paths, holding)
    yield "fair_spread_bp", (basis + credit).shifted(liquidity * BP)
    yield "index_basis_bp", basis
    yield "expected_loss_bp", expected
    yield "risk_premium_bp", credit - expected
    yield "liquidity_bp", (basis * 0).shifted(liquidity * BP)
    yield "price", price or price_of(paths, holding, liquidity)
    if (value := _mean(paths, holding, "value")).value > 0:
        yield "macaulay_duration_years", _mean(paths, holding, "timed_value") / value


def fair_spreads(paths: Paths) -> dict[str, float]:
    """Return each class's fair spread in basis points, before any liquidity spread."""
    return {
        name: dict(market_figures(paths, holding, None, 0))["fair_spread_bp"].value
        for holding, name in enumerate(paths.names)
    }


def option_adjusted_spread(paths: Paths, holding: int, price: float) -> Estimate | None:
    """Return the constant spread over the short rate, in basis points, that gives `price`; None if none does."""
    cash = 100 * paths.present_value[holding]
    years = np.cumsum(paths.accrual)
    spread = solve_for_price(cash, lambda rate: rate * years, price) if cash.any() else math.nan
    if math.isnan(spread):
        return None
    duration = float(value_shares(cash, spread * years) @ years)
    # A relative error in the value moves the spread by that error over the duration.
    return Estimate(spread, _value_at(paths, holding, spread).influence / (price / 100) / duration) * BP


def excess_premium(paths: Paths, holding: int, price: float) -> Estimate:
    """Return reinsurance's option-adjusted spread: the cut in the premium, in basis points, that gives `price`."""
    return price_of(paths, holding).shifted(-price) / _mean(paths, holding, "annuity") * (BP / 100)


def risk_figures(paths: Paths, holding: int, confidence: float) -> Figures:
    """Yield the write-down's mean, probability and tail, the average life and the realised yield's distribution."""
    group = paths.sample.group
    # Sums of cents over a balance leave dust where a write-up exactly undoes a write-down.
    lost: Floats = (100 * paths.figures["writedown"][:, holding]).round(10)
    yields: Floats = 100 * paths.figures["realised_yield"][:, holding]
    yield "expected_writedown_pct", mean_of(lost, group)
    yield "writedown_probability_pct", mean_of(np.where(lost > 0, 100.0, 0.0), group)
    yield "value_at_risk_pct", next(quantiles_of(lost, group, confidence))
    yield "expected_shortfall_pct", expected_shortfall(lost, confidence, group)
    yield "wal_years", _mean(paths, holding, "average_life")
    yield "mean_yield_pct", mean_of(yields, group)
    yield "yield_sd_pct", deviation_of(yields, group)
    yield from zip(_YIELD_PERCENTILES, quantiles_of(yields, group, *_YIELD_PERCENTILES.values()), strict=True)
