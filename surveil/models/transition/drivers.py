"""Lays out what moves the loans, month by month: the economy, a scenario's multiples, and forbearance."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.core.dates import month_number
from surveil.core.units import Bools, Floats, Ints
from surveil.economy.path import EconomyPath
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.rates import RISE_MONTHS
from surveil.models.transition.shocks import shocks_of
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.transition import Forbearance, TransitionModel

RATE_LAG = 1
"""Months from the market's rate to the prepayments that it brings."""

_BEFORE_60_DAYS = 2
_RELIEF_PACE = 0.25
_WAVE_OF_2020 = month_number(date(2020, 5, 1))
"""Borrowers stopped paying in April 2020, and were 60 days late at the end of May. Relief ran from March 2020 to July
2021, when the agencies' ban on foreclosures ended."""
_RELIEF_FROM = _WAVE_OF_2020 - _BEFORE_60_DAYS
WORKOUTS_OF_2009 = month_number(date(2009, 4, 1))
"""The first month of the Home Affordable Modification Program."""


class Leavers(NamedTuple):
    """The monthly chance of leaving forbearance, and the shares of the leavers that do not simply catch up."""

    chance: float
    deferred: float
    modified: float
    failed: float


class Drivers(NamedTuple):
    """All that the model reads besides its groups and parameters, from the projection's first month.

    The first five have shape (paths, months), and the rest are the same on every path.
    """

    prices: Floats
    """The log change in national house prices from the start to the month's end."""
    growth: Floats
    """Their log change over the last year."""
    unemployment: Floats
    """In percent, as it reaches borrowers."""
    rise: Floats
    """The points by which it is above its level of RISE_MONTHS before, or 0."""
    market_pct: Floats
    """The mortgage rate of RATE_LAG months before."""
    regional: Floats
    """Added to `prices` for each region, shape (regions, months)."""
    regions_spread: float
    """1, or 0 where `regional` is all that regions do, so that no further spread is to be assumed."""
    defaults: Floats
    """By month, a multiple, as are the next four."""
    prepayment: Floats
    refinancing: Floats
    severity: Floats
    liquidation: Floats
    forbearance: Floats
    """By month, the chance that a paying reference borrower becomes 60 days late in forbearance."""
    leavers: Leavers


def drivers_of(
    path: EconomyPath,
    settings: TransitionModel,
    parameters: TransitionParameters,
    mean_risk: float = 1.0,
    realised: bool = False,
) -> Drivers:
    """Lay out one path, or many that share their past, with a region for each of the scenario's state shocks.

    `mean_risk` is the pool's mean of exp(risk), which lets a wave of forbearance take the share of the pool that it
    states. If the path is `realised` history, the loans also meet 2020's forbearance and the workouts before 2009.
    """
    prices, jobless, market = (
        np.atleast_2d(series) for series in (np.log(path.house_prices), path.unemployment, path.mortgage_rate)
    )
    # Positions in the path, and the same as months of the projection, which are 0 or less in its past.
    position = np.arange(prices.shape[1])
    month, ahead = position - path.now, position[path.now + 1 :]
    liquidation, forbearance = np.ones(len(position)), np.zeros(len(position))

    of_2020 = Forbearance.model_construct(first_month=_WAVE_OF_2020 - path.first_month - path.now)
    waves = [(of_2020, parameters.forborne_2020_pct / 100, realised | (month <= 0))]
    if wave := settings.forbearance:
        waves.append((wave, wave.share_pct / 100 / mean_risk, month > 0))
    for each, share, applies in waves:
        since = month - each.first_month
        arriving = applies & (since >= 0) & (since < each.over_months)
        # Each month's chance is of those still paying, so it rises to keep the arrivals even.
        monthly = min(share, 0.9) / each.over_months
        forbearance[arriving] += monthly / (1 - monthly * since[arriving])
        relief = applies & (since >= -_BEFORE_60_DAYS) & (since < each.relief_months - _BEFORE_60_DAYS)
        if relief.any():
            before = jobless[:, max(int(relief.argmax()) - 1, 0), None]
            jobless = np.where(relief, np.minimum(jobless, before), jobless)
            liquidation[relief] = _RELIEF_PACE
    is_early = realised & (path.first_month + position < WORKOUTS_OF_2009)
    liquidation[is_early] *= parameters.liquidation_before_2009

    def earlier(series: Floats, months: int) -> Floats:
        return np.ascontiguousarray(series[:, np.maximum(ahead - months, 0)])

    wave = wave or of_2020
    return Drivers(
        prices=earlier(prices, 0) - prices[:, path.now, None],
        growth=earlier(prices, 0) - earlier(prices, 12),
        unemployment=100 * earlier(jobless, 0),
        rise=100 * np.maximum(earlier(jobless, 0) - earlier(jobless, RISE_MONTHS), 0),
        market_pct=100 * earlier(market, RATE_LAG),
        regional=shocks_of(settings, len(ahead)).paths,
        regions_spread=1.0,
        defaults=at_months(settings.defaults_multiple, month[ahead]),
        prepayment=at_months(settings.prepayment_multiple, month[ahead]),
        refinancing=np.where(is_early, parameters.refinancing_before_2009, 1.0)[ahead],
        severity=at_months(settings.severity_multiple, month[ahead]),
        liquidation=liquidation[ahead],
        forbearance=forbearance[ahead],
        leavers=Leavers(
            wave.exit_pct / 100, wave.deferred_pct / 100, wave.modified_pct / 100, wave.failed_pct / 100
        ),
    )


def unemployment_when_made(path: EconomyPath, age: Ints) -> Floats:
    """Return the rate, in percent, when loans of these ages were made. As ever, 2020's spike reaches no borrower."""
    jobless, made = np.atleast_2d(path.unemployment)[0], path.now - age
    last_before = max(_RELIEF_FROM - 1 - path.first_month, 0)
    before = jobless[np.where(_in_relief(path.first_month + made), last_before, made)]
    return np.asarray(100 * np.minimum(jobless[made], before))


def starts_in_relief(path: EconomyPath) -> bool:
    """Whether the path starts in a month of 2020's relief, which history has and a projection does not."""
    return bool(_in_relief(path.first_month + path.now))


def _in_relief(months: Ints | int) -> Bools:
    """Whether each month, counted from January 1970, is one of 2020's relief."""
    return np.asarray((months >= _RELIEF_FROM) & (months < _RELIEF_FROM + Forbearance().relief_months))
