"""The quarterly hazards and severity (equations 2 to 4), and the pool's run-off along paths of the economy.

The innermost loops run over paths, touch few arrays and call no library, so that the compiler vectorises them. That
is why one formula is often split over several loops, and why the exponential and the cube root are written out.
"""

import math
from typing import NamedTuple

import numpy as np

from surveil.core.jit import fast_kernel, step
from surveil.core.units import Floats, Ints
from surveil.economy.path import EconomyPath
from surveil.models.bounds import clamped
from surveil.models.logit.bins import Bins
from surveil.models.logit.coefficients import DEFAULT, PREPAY, SEVERITY, Coefficients, Parameters

BURNOUT_LAG = 12
"""Months by which burnout lags the premium (Table 2)."""
_REGIONS = 5
"""With `Downturn.dispersion`, each bin is split over this many levels of local house prices."""


class RunOff(NamedTuple):
    """The pool's expected future, in dollars, with months along the last axis."""

    performing: Floats
    """At the end of the month."""
    prepaid: Floats
    defaulted: Floats
    loss: Floats
    """What the month's defaults will lose."""


class _Quarters(NamedTuple):
    """The economy in each quarter's middle month, shape (quarters, paths). House prices are in logs."""

    prices: Floats
    peak: Floats
    """The highest of `prices` so far."""
    jobless_pct: Floats
    mortgage_pct: Floats
    earlier_mortgage_pct: Floats
    """`BURNOUT_LAG` months before."""
    month: Ints
    """That month, counted from the start."""
    season: Ints
    """Its quarter of the calendar year, from 0."""


class _Houses(NamedTuple):
    """House prices before the start, and their spread across regions.

    `first` is each bin's log price at origination, and `peak` its highest from then to the start. Each region is a
    point of a Gauss-Hermite rule: it lies `deviation` standard deviations from the mean, with `share` of the loans.
    """

    first: Floats
    peak: Floats
    deviation: Floats
    share: Floats


class _Scores(NamedTuple):
    """Log odds of default and of prepayment, and severity, on each path."""

    default: Floats
    prepay: Floats
    severity: Floats


class _Work(NamedTuple):
    """The space for one bin's quarter, on each path. `local` holds a region's scores, and then its monthly rates."""

    national: _Scores
    local: _Scores
    fall: Floats
    """Of national house prices, as `Downturn` defines it."""
    ltv_pct: Floats
    alive: Floats
    """Shape (regions, paths): the surviving loans' balance at the start of the projection."""


def run_off(bins: Bins, path: EconomyPath, parameters: Parameters) -> RunOff:
    """Project the bins to the end of the path, whose history must reach the oldest bin's origination.

    The path's arrays may have shape (paths, months) if all share one history; the flows then have it too.
    Hazards are set for three months at a time, from the economy of the middle one. Within a month, defaults
    and prepayments come off the opening balance and the survivors amortise.
    """
    if bins.age.max(initial=0) > path.now:
        raise ValueError(f"the path has {path.now} months of history, and a loan's age is {bins.age.max()}")
    *leading, length = path.house_prices.shape
    months, paths = length - path.now - 1, math.prod(leading)
    middle = np.minimum(np.arange(2, months + 2, 3), months)

    def sampled(series: Floats, lag: int = 0) -> Floats:
        return np.ascontiguousarray(np.atleast_2d(series).T[np.maximum(path.now + middle - lag, 0)])

    prices = np.log(sampled(path.house_prices))
    quarters = _Quarters(
        prices=prices,
        peak=np.maximum.accumulate(prices),
        jobless_pct=100 * sampled(path.unemployment),
        mortgage_pct=100 * sampled(path.mortgage_rate),
        earlier_mortgage_pct=100 * sampled(path.mortgage_rate, BURNOUT_LAG),
        month=middle,
        season=(path.first_month + path.now + middle) % 12 // 3,
    )
    # Backwards from the start, so that a bin's age is the place of its origination.
    past = np.log(np.atleast_2d(path.house_prices)[0, path.now :: -1])
    points, weights = np.polynomial.hermite_e.hermegauss(_REGIONS if parameters.downturn.dispersion else 1)
    houses = _Houses(past[bins.age], np.maximum.accumulate(past)[bins.age], points, weights / weights.sum())
    national, local = (_Scores(*rows) for rows in np.empty((2, 3, paths)))
    work = _Work(national, local, np.empty(paths), np.empty(paths), np.empty((len(points), paths)))
    flows = RunOff(*np.zeros((4, months, paths)))
    _add_run_off(bins, quarters, houses, parameters, work, flows)
    return RunOff._make(flow.T.reshape(*leading, months) for flow in flows)


@fast_kernel
def _add_run_off(
    bins: Bins, quarters: _Quarters, houses: _Houses, parameters: Parameters, work: _Work, flows: RunOff
) -> None:
    """Add every bin's flows, quarter by quarter and region by region, to `flows`, shape (months, paths)."""
    # The share of the balance that the schedule leaves as a quarter begins, and after each of its months.
    scheduled = np.empty(4)
    for entry in range(len(bins.balance)):
        term, interest = bins.remaining_term[entry], bins.rate[entry] / 12
        payment = interest / -math.expm1(-term * math.log1p(interest)) if interest > 0 else 1 / term
        months = min(term, len(flows.loss))
        for region in range(len(houses.share)):
            work.alive[region] = bins.balance[entry] * houses.share[region]
        scheduled[3] = 1
        for first in range(0, months, 3):
            scheduled[0] = scheduled[3]
            for month in range(1, 4):
                left = scheduled[month - 1] * (1 + interest) - payment
                scheduled[month] = left if first + month < term else 0
            _national_scores(parameters.coefficients, bins, entry, quarters, first // 3, work.national)
            for region in range(len(houses.share)):
                _local_scores(
                    parameters, bins, entry, quarters, first // 3, houses, region, scheduled[1], work
                )
                _to_monthly_rates(work.local)
                for month in range(min(3, months - first)):
                    _collect(work, region, scheduled[month], scheduled[month + 1], flows, first + month)


@step
def _national_scores(
    terms: Coefficients, bins: Bins, entry: int, quarters: _Quarters, quarter: int, scores: _Scores
) -> None:
    """Add to a bin's fixed scores the terms of season, age, unemployment, premium and burnout (Tables 4 and 5)."""
    default, prepay = bins.column[entry] + DEFAULT, bins.column[entry] + PREPAY
    months_old, rate_pct = bins.age[entry] + quarters.month[quarter], 100 * bins.rate[entry]
    for column, fixed, score in (
        (default, bins.default_score[entry], scores.default),
        (prepay, bins.prepay_score[entry], scores.prepay),
        (SEVERITY, bins.severity[entry], scores.severity),
    ):
        level, slope = fixed + terms.quarter[quarters.season[quarter], column], terms.unemployment[column]
        for segment in range(len(terms.age.knots)):
            low, width = _segment(terms.age.knots, segment)
            level += terms.age.slopes[segment, column] * clamped((months_old + 1) / 3 - low, 0.0, width)
        for path in range(len(score)):
            score[path] = level + slope * quarters.jobless_pct[quarter, path]
    for segment in range(len(terms.premium.knots)):
        low, width = _segment(terms.premium.knots, segment)
        slope = terms.premium.slopes[segment, prepay]
        for path in range(len(scores.prepay)):
            premium = rate_pct - quarters.mortgage_pct[quarter, path]
            scores.prepay[path] += slope * clamped(premium - low, 0.0, width)
    # A loan made within the last year had no earlier chance to refinance.
    slope = terms.burnout[prepay] * (months_old > BURNOUT_LAG)
    for path in range(len(scores.prepay)):
        premium = rate_pct - quarters.earlier_mortgage_pct[quarter, path]
        scores.prepay[path] += slope * clamped(premium, 0.0, 1e300)


@step
def _local_scores(
    parameters: Parameters,
    bins: Bins,
    entry: int,
    quarters: _Quarters,
    quarter: int,
    houses: _Houses,
    region: int,
    scheduled: float,
    work: _Work,
) -> None:
    """Add the terms of one region's house prices to the national scores.

    They are current LTV (Tables 4 and 5), appreciation since origination (Table 5), and the `Downturn` additions.
    `scheduled` is the share of the bin's starting balance that is still owed.
    """
    downturn, spline = parameters.downturn, parameters.coefficients.ltv
    national, local = work.national, work.local
    first, peak, deviation = houses.first[entry], houses.peak[entry], houses.deviation[region]
    owed_pct, appreciation = bins.ltv_pct[entry] * scheduled, parameters.severity.appreciation
    paths = len(work.fall)
    for path in range(paths):
        highest = clamped(quarters.peak[quarter, path], peak, 1e300)
        work.fall[path] = clamped(highest - quarters.prices[quarter, path], 0.0, downturn.deepest_fall)
    for path in range(paths):
        spread = downturn.dispersion * work.fall[path]
        # Lognormal across regions. Less half the variance, so that their mean is the national price.
        value = _exp(quarters.prices[quarter, path] - first + spread * (deviation - spread / 2))
        work.ltv_pct[path] = owed_pct / value
        local.severity[path] = appreciation * (value - 1) + downturn.severity * work.fall[path]
    for path in range(paths):
        local.severity[path] += national.severity[path]
    for path in range(paths):
        local.default[path] = national.default[path] + downturn.default * work.fall[path]
    for path in range(paths):
        local.prepay[path] = national.prepay[path]
    for segment in range(len(spline.knots)):
        low, width = _segment(spline.knots, segment)
        default = spline.slopes[segment, bins.column[entry] + DEFAULT]
        prepay = spline.slopes[segment, bins.column[entry] + PREPAY]
        severity = spline.slopes[segment, SEVERITY]
        for path in range(paths):
            length = clamped(work.ltv_pct[path] - low, 0.0, width)
            local.default[path] += default * length
            local.prepay[path] += prepay * length
            local.severity[path] += severity * length


@step
def _to_monthly_rates(scores: _Scores) -> None:
    """Replace log odds with the monthly rates that compound to the quarter's multinomial logit.

    By equations 2 and 3, scores d and p give chances of e^d / (1 + e^d + e^p) to default and e^p / (1 + e^d + e^p)
    to prepay. A month keeps the cube root of the share that stays for the quarter, and its leavers split as e^d to
    e^p. Severity, which equation 4 does not bound, is kept from 0 to 1.
    """
    for path in range(len(scores.default)):
        scores.default[path] = _exp(scores.default[path])
    for path in range(len(scores.default)):
        scores.prepay[path] = _exp(scores.prepay[path])
    for path in range(len(scores.default)):
        staying = 1 / (1 + scores.default[path] + scores.prepay[path])
        # Three steps of Halley's method from 1 give the cube root of `staying`, kept as above / below to save
        # divisions. It is exact to rounding while under two thirds leave in a quarter.
        above, below = 1 + 2 * staying, 2 + staying
        for _ in range(2):
            cube, target = above * above * above, staying * below * below * below
            above, below = above * (cube + 2 * target), below * (2 * cube + target)
        # (1 - root) / (default + prepay), in a form that does not cancel.
        share = staying * below * below / (below * below + below * above + above * above)
        scores.default[path] *= share
        scores.prepay[path] *= share
    for path in range(len(scores.default)):
        scores.severity[path] = clamped(scores.severity[path], 0.0, 1.0)


@step
def _collect(work: _Work, region: int, opening: float, closing: float, flows: RunOff, month: int) -> None:
    """Add one month of one region, whose schedule runs from `opening` to `closing`."""
    rates, alive = work.local, work.alive
    for path in range(len(rates.default)):
        defaulted = alive[region, path] * opening * rates.default[path]
        flows.defaulted[month, path] += defaulted
        flows.loss[month, path] += defaulted * rates.severity[path]
    for path in range(len(rates.default)):
        before = alive[region, path]
        after = before * (1 - rates.default[path] - rates.prepay[path])
        flows.prepaid[month, path] += before * opening * rates.prepay[path]
        flows.performing[month, path] += after * closing
        alive[region, path] = after


@step
def _segment(knots: Floats, segment: int) -> tuple[float, float]:
    """Return where a spline's segment begins, and its width. The last has no end."""
    return knots[segment], knots[segment + 1] - knots[segment] if segment + 1 < len(knots) else 1e300


@step
def _exp(power: float) -> float:
    """Return the exponential, to 1e-11 for powers up to 15 in size. Powers beyond 40 count as 40."""
    # Eight terms of the series for a 256th of the power, then squared eight times.
    small, value = clamped(power, -40.0, 40.0) / 256, 1 / 5040
    for factor in (1 / 720, 1 / 120, 1 / 24, 1 / 6, 1 / 2, 1.0, 1.0):
        value = value * small + factor
    for _ in range(8):
        value *= value
    return value
