"""One monthly path of the economy, from the oldest loan's origination to the end of a projection."""

from typing import NamedTuple

import numpy as np

from surveil.core.notes import ECONOMY_PATH, Note
from surveil.core.units import Floats
from surveil.economy.history import EconomicHistory
from surveil.economy.states import NO_GAPS, StateGaps
from surveil.terms.scenario.curves import Curve, Ramp, at_months
from surveil.terms.scenario.economy import Economy


class EconomyPath(NamedTuple):
    """A path of the economy, as arrays with one entry a month. Rates are annual fractions.

    Entry `now` is the month before the projection's first. A loan of age `a` was made in entry `now - a`,
    and month m of the projection, counted from 1, is entry `now + m`.
    """

    first_month: int
    """The month of entry 0, counted from January 1970."""
    now: int
    house_prices: Floats
    """The national index, which is 1 at `now`."""
    unemployment: Floats
    ten_year: Floats
    mortgage_rate: Floats
    earlier_peak: float = 0.0
    """The highest that house prices were before entry 0, on the same scale, or 0 if that is not known."""
    states: StateGaps = NO_GAPS
    """How each state's house prices moved against the nation's, for a model that is to follow them through history."""


def realised_path(history: EconomicHistory, month: int, back: int, months: int) -> EconomyPath:
    """Return what happened in `months` months from `month` on, and in the `back` + 1 months before it."""
    span = np.arange(month - 1 - back, month + months)
    prices = history.house_prices.at(span)
    rates = history.unemployment, history.ten_year, history.mortgage_rate
    unemployment, ten_year, mortgage_rate = (rate.at(span) / 100 for rate in rates)
    peak = history.house_prices.values[history.house_prices.months < span[0]].max(initial=0) / prices[back]
    return EconomyPath(int(span[0]), back, prices / prices[back], unemployment, ten_year, mortgage_rate, peak)


def scenario_path(
    economy: Economy, history: EconomicHistory, month: int, back: int, months: int
) -> EconomyPath:
    """Like `realised_path`, but from `month` on the scenario takes over.

    A rate that the scenario does not state stays at its last real level, except that the 10-year yield and the
    mortgage rate move together if only one is stated. A change never takes a rate below zero.
    """
    past = realised_path(history, month, back, 0)

    def stated(known: Floats, level: Curve | None, change: Curve | None) -> Floats | None:
        if level is not None:
            return at_months(level, np.arange(1, months + 1)) / 100
        return None if change is None else np.maximum(known[-1] + changes_of(change, months), 0)

    def continued(known: Floats, own: Floats | None, move: Floats | float = 0) -> Floats:
        return np.append(known, np.maximum(np.full(months, known[-1]) + move, 0) if own is None else own)

    jobless = stated(past.unemployment, economy.unemployment_pct, economy.unemployment_change_pct)
    ten_year = stated(past.ten_year, economy.ten_year_pct, economy.ten_year_change_pct)
    mortgage = stated(past.mortgage_rate, economy.mortgage_rate_pct, economy.mortgage_rate_change_pct)
    ten_year_move = 0 if ten_year is None else ten_year - past.ten_year[-1]
    mortgage_move = 0 if mortgage is None else mortgage - past.mortgage_rate[-1]
    return past._replace(
        house_prices=np.append(past.house_prices, house_price_index(economy, months)),
        unemployment=continued(past.unemployment, jobless),
        ten_year=continued(past.ten_year, ten_year, mortgage_move),
        mortgage_rate=continued(past.mortgage_rate, mortgage, ten_year_move),
    )


def house_price_index(economy: Economy, months: int) -> Floats:
    """Return house prices at the end of months 1 to `months`, as a multiple of those at the start."""
    curve = economy.house_prices_pct
    years_after = np.maximum(np.arange(1, months + 1) - last_point(curve), 0) / 12
    return (1 + changes_of(curve or 0, months)) * (1 + economy.growth_after_pct / 100) ** years_after


def last_point(curve: Curve | None) -> int:
    """Return the last month for which a curve states a value: 1 for a single number, and 0 for no curve."""
    if isinstance(curve, Ramp):
        return max(curve.ramp)
    return len(curve) if isinstance(curve, tuple) else int(curve is not None)


def fall_of(economy: Economy) -> float:
    """Return how far below the start an economy's stated house prices go, as a fraction."""
    return 1 - float(house_price_index(economy, last_point(economy.house_prices_pct)).min(initial=1))


def with_fall(economy: Economy, fall: float) -> Economy:
    """Scale an economy's fall in house prices so that they bottom at `fall`, a fraction, below the start.

    Months in which prices are above the start stay as they are. The economy must have a fall.
    """
    change = house_price_index(economy, last_point(economy.house_prices_pct)) - 1
    scaled = np.where(change < 0, change * fall / fall_of(economy), change)
    return economy.replace(house_prices_pct=(100 * scaled).round(9).tolist())


def path_note(economy: Economy, path: EconomyPath) -> Note:
    """Say where a scenario's path goes, and what is assumed after its last figures, alike for every deal."""
    prices = path.house_prices[path.now :]
    last = last_point(economy.house_prices_pct)
    low = f"bottom at {prices.min() - 1:.1%} in month {prices.argmin()}, and " if prices.min() < 1 else ""
    after = f" after month {last}" if last else ""
    return Note(
        ECONOMY_PATH,
        f"House prices {low}grow {economy.growth_after_pct:g}% a year{after}. Unemployment and rates "
        "stay at the scenario's last figures or, where it has none, at their levels at the start.",
    )


def changes_of(curve: Curve, months: int) -> Floats:
    """Return a curve of changes as fractions. A ramp runs from zero to its first point."""
    month = np.arange(1, months + 1)
    first = min(curve.ramp) if isinstance(curve, Ramp) else 1
    return np.asarray(at_months(curve, month) * np.minimum(month / first, 1) / 100)
