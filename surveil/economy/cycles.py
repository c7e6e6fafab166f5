"""Random booms and busts around a central path, for the transition model.

Each month has three shocks, and each moves a departure from the central path:

    house prices   g[t] = momentum g[t-1] - pull h[t-1] + shock;  h[t] = h[t-1] + g[t], in logs
    unemployment   u[t] = persistence u[t-1] - response g[t] + shock, in logs
    short rate     x[t] = persistence x[t-1] + shock

History's widest swings were booms, so beyond a set depth h counts only half. The central path is the median.

Nothing here depends on where the economy stands. In particular, the first month's growth is drawn from the range
of all months', so the paths are as wide as history's from any start, and no recent boom is carried forward.
"""

import math
from typing import NamedTuple

import numpy as np

from surveil.core.jit import kernel
from surveil.core.sampling import PathSample, draw_shocks
from surveil.core.units import Floats
from surveil.economy.path import EconomyPath
from surveil.economy.short_rate import ShortRate, fitted_short_rate
from surveil.economy.treasury import TEN_YEARS, ten_year_yields
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.uncertainty import Uncertainty

_HOUSES, _JOBS, _RATES = range(3)
_STRATIFIED_MONTH = 60
"""Paths are stratified on house prices after five years."""
_MOST_UNEMPLOYMENT = 0.5


class Cycles(NamedTuple):
    """Random paths of the economy. They are risk-neutral if there is a `premium`, and physical if it is zero.

    `premium` is the yearly log growth that house prices lose. Unemployment follows, and rates are as they were.
    """

    central: EconomyPath
    short_rate: ShortRate
    uncertainty: Uncertainty
    premium: float = 0.0

    def draw(self, sample: PathSample, chunk: int) -> tuple[EconomyPath, Floats]:
        """Simulate a chunk, giving arrays of shape (paths, months). Also return the short rate as each month begins.

        A month's shocks depend only on the sample, and not on the central path or its length.
        """
        central, settings, months = self.central, self.uncertainty, len(self.short_rate.level)
        direction = np.zeros((_STRATIFIED_MONTH, 3))
        direction[:, _HOUSES] = _house_departures(settings, np.eye(_STRATIFIED_MONTH))[:, -1]
        drawn = draw_shocks(sample, chunk, max(months, _STRATIFIED_MONTH), 3, direction)
        normals = np.ascontiguousarray(drawn[:, :months].transpose(2, 0, 1), dtype=np.float64)

        houses = _house_departures(settings, normals[_HOUSES])
        houses += np.maximum(math.log(1 - settings.house_resistance_pct / 100) - houses, 0) / 2
        houses -= self.premium * np.arange(1, months + 1) / 12
        jobs = normals[_JOBS] * _monthly_sd(settings.unemployment_sd_pct)
        jobs -= settings.unemployment_response * np.diff(houses, prepend=0)
        _carry_forward(jobs, _persistence(settings.unemployment_half_life_years), 0.0)
        correlation, persistence = settings.rate_correlation, _persistence(settings.rate_half_life_years)
        rates = correlation * normals[_HOUSES] + math.sqrt(1 - correlation**2) * normals[_RATES]
        rates *= _monthly_sd(settings.rate_sd_pct)
        _carry_forward(rates, persistence, 0.0)

        past = central.now + 1
        prices, jobless, ten_year, mortgage = (np.tile(each, (len(houses), 1)) for each in central[2:6])
        prices[:, past:] *= np.exp(houses)
        jobless[:, past:] = np.minimum(jobless[:, past:] * np.exp(jobs), _MOST_UNEMPLOYMENT)
        # The 10-year yield moves by the mean, over its life, of what is left of the short rate's move.
        share = float((persistence ** np.arange(TEN_YEARS)).mean())
        moved = np.maximum(share * rates, -np.maximum(central.ten_year[past:], 0))
        ten_year[:, past:] += moved
        mortgage[:, past:] = np.maximum(mortgage[:, past:] + moved, 0)
        paths = central._replace(
            house_prices=prices, unemployment=jobless, ten_year=ten_year, mortgage_rate=mortgage
        )
        return paths, self.short_rate.at(np.pad(rates[:, :-1], ((0, 0), (1, 0))))


def cycles_around(path: EconomyPath, stated: Economy, forwards: Floats, uncertainty: Uncertainty) -> Cycles:
    """Return the physical paths around `path`, which the scenario's economy `stated` gave.

    What the scenario leaves unstated does not stay flat. Unemployment heads for its normal level, and the 10-year
    yield and the mortgage rate move as `forwards` imply: the short rate's forward curve, from the first month on.
    """
    past = path.now + 1
    months = len(path.house_prices) - past
    if not states_unemployment(stated):
        normal = uncertainty.normal_unemployment_pct / 100
        left = _persistence(uncertainty.unemployment_half_life_years) ** np.arange(1, months + 1)
        jobless = normal * (path.unemployment[path.now] / normal) ** left
        path = path._replace(unemployment=np.append(path.unemployment[:past], jobless))
    if not states_rates(stated):
        move = np.append(np.zeros(past), ten_year_yields(forwards, months) - path.ten_year[path.now])
        path = path._replace(
            ten_year=path.ten_year + move, mortgage_rate=np.maximum(path.mortgage_rate + move, 0)
        )
    persistence = _persistence(uncertainty.rate_half_life_years)
    short_rate = fitted_short_rate(forwards[:months], persistence, _monthly_sd(uncertainty.rate_sd_pct))
    return Cycles(path, short_rate, uncertainty)


def states_unemployment(economy: Economy) -> bool:
    """Whether a scenario's economy gives a path of unemployment."""
    return economy.unemployment_pct is not None or economy.unemployment_change_pct is not None


def states_rates(economy: Economy) -> bool:
    """Whether a scenario's economy gives a path of the 10-year yield or the mortgage rate."""
    levels = economy.ten_year_pct, economy.mortgage_rate_pct
    return any(
        curve is not None
        for curve in (*levels, economy.ten_year_change_pct, economy.mortgage_rate_change_pct)
    )


def _house_departures(settings: Uncertainty, normals: Floats) -> Floats:
    """Return h, the departure of log house prices, from standard normals of shape (paths, months)."""
    momentum = _persistence(settings.house_momentum_years)
    pull = (2 * math.pi / (12 * settings.house_cycle_years)) ** 2
    moves = normals * (settings.house_growth_sd_pct / 1200)
    # Later shocks only replace the variance that growth has lost since the month before.
    moves[:, 1:] *= math.sqrt(1 - momentum**2)
    _carry_forward(moves, 1 + momentum - pull, -momentum)
    return moves


def _persistence(half_life_years: float) -> float:
    return float(0.5 ** (1 / (12 * half_life_years)))


def _monthly_sd(yearly_pct: float) -> float:
    return yearly_pct / 100 / math.sqrt(12)


@kernel
def _carry_forward(moves: Floats, last: float, before_last: float) -> None:
    """Turn each row's shocks, in place, into y[t] = `last` y[t-1] + `before_last` y[t-2] + shock[t]."""
    for path in range(moves.shape[0]):
        previous = earlier = 0.0
        for month in range(moves.shape[1]):
            moves[path, month] += last * previous + before_last * earlier
            previous, earlier = moves[path, month], previous
