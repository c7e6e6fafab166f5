"""The model tuned for many paths: the formulas of `rates.py`, compiled for a block of LANES paths at a time.

It follows `plain.py`, which is its oracle, but keeps only the totals. This file has the loops and the chances, and
`tuned_moves.py` moves the balances.
"""

import math
from collections import namedtuple
from typing import NamedTuple

import numpy as np

from surveil.core.jit import kernel, step
from surveil.core.lanes import LANES, Lanes, Rows, load, rows, store
from surveil.core.units import Bools, Floats
from surveil.models.transition import rates
from surveil.models.transition.drivers import Drivers
from surveil.models.transition.groups import Groups
from surveil.models.transition.parameters import NAMES, TransitionParameters
from surveil.models.transition.plain import OUTCOMES, MonthChances
from surveil.models.transition.rolled import RollTotals
from surveil.models.transition.states import FORBORNE_60, STATES, Lateness
from surveil.models.transition.tuned_moves import (
    BALANCE,
    CREDIT_EVENTS,
    PREPAID,
    SCHEDULED,
    SUMS,
    move,
)

_Values = namedtuple("_Values", NAMES)  # type: ignore[misc]
"""The parameters by value. The compiler then knows that no store changes them, and lifts their terms out of loops."""

_SPAN = 12
"""Months that one group is rolled before the next. Its balances, and these months' sums, then stay in the cache."""
_PRICES, _GROWTH, _UNEMPLOYMENT, _RISE, _MARKET = range(5)
_PEAK, _FRESH = range(2)


class _Blocks(NamedTuple):
    """The kernel's arrays. Path number `block * LANES + lane` is in that block and lane."""

    economy: Rows
    """The drivers that differ by path, shape (months, blocks, 5, LANES)."""
    held: Rows
    """Dollars in each state, and then the interest forgone: shape (groups, blocks, outcomes, STATES + 1, LANES)."""
    memory: Rows
    """Each group's highest house prices and will to refinance so far, shape (groups, blocks, 2, LANES)."""
    sums: Rows
    """Over the groups, shape (months, blocks, SUMS, LANES)."""
    owed: Floats
    """By group, which is the same on every path."""


def roll_tuned(
    groups: Groups,
    drivers: Drivers,
    parameters: TransitionParameters,
    lateness: Lateness,
    stop_below: float = 0.0,
) -> RollTotals:
    """Roll the groups along every path. A path may stand still from two months after it falls to `stop_below`."""
    paths, months = drivers.prices.shape
    count, blocks = len(groups.age), math.ceil(paths / LANES)
    work = _Blocks(
        economy=rows(months, blocks, 5),
        held=rows(count, blocks, len(OUTCOMES), STATES + 1),
        memory=rows(count, blocks, 2),
        sums=rows(months, blocks, SUMS),
        owed=groups.owed.astype(np.float64),
    )
    opening = np.column_stack([groups.opening, groups.forgone])
    for outcome, (_, share) in enumerate(OUTCOMES):
        work.held[:, :, outcome] = share * opening[:, None, :, None]
    work.memory[:] = np.column_stack([groups.fall, groups.fresh])[:, None, :, None]
    totals = np.zeros((len(RollTotals._fields), paths, months))
    _roll(groups, drivers, _Values(*parameters.item()), lateness, float(stop_below), work, totals)
    return RollTotals(*totals)


@kernel
def _roll(
    groups: Groups,
    drivers: Drivers,
    p: TransitionParameters,
    lateness: Lateness,
    stop_below: float,
    work: _Blocks,
    totals: Floats,
) -> None:
    months, blocks = work.sums.shape[:2]
    _lay_out(drivers, work.economy)
    opening, forbearing = 0.0, False
    for group in range(len(groups.age)):
        for state in range(STATES):
            opening += groups.opening[group, state]
            forbearing |= state >= FORBORNE_60 and groups.opening[group, state] > 0
    running = np.ones(blocks, dtype=np.bool_)
    for first in range(0, months, _SPAN):
        end = min(first + _SPAN, months)
        for month in range(first, end):
            forbearing |= drivers.forbearance[month] > 0
        for group in range(len(groups.age)):
            for month in range(first, end):
                _roll_month(groups, group, drivers, month, p, lateness, forbearing, running, work)
        for block in range(blocks):
            largest = 0.0
            for lane in range(LANES):
                largest = max(largest, work.sums[max(end - 3, 0), block, BALANCE, lane])
            # The margin covers what `_add_up` may yet add to a balance.
            running[block] = largest * 1.001 > stop_below
    _add_up(work.sums, opening, totals)


@step
def _lay_out(drivers: Drivers, economy: Rows) -> None:
    """Put the paths in their blocks. Spare lanes repeat the last path, so they never keep a block running."""
    paths, months = drivers.prices.shape
    for path in range(economy.shape[1] * LANES):
        source, block, lane = min(path, paths - 1), path // LANES, path % LANES
        for month in range(months):
            economy[month, block, _PRICES, lane] = drivers.prices[source, month]
            economy[month, block, _GROWTH, lane] = drivers.growth[source, month]
            economy[month, block, _UNEMPLOYMENT, lane] = drivers.unemployment[source, month]
            economy[month, block, _RISE, lane] = drivers.rise[source, month]
            economy[month, block, _MARKET, lane] = drivers.market_pct[source, month]


@step
def _roll_month(
    groups: Groups,
    group: int,
    drivers: Drivers,
    month: int,
    p: TransitionParameters,
    lateness: Lateness,
    forbearing: bool,
    running: Bools,
    work: _Blocks,
) -> None:
    """Roll a group through a month on every path.

    All that is the same on every path is read from its array first. The compiler then works out the formulas' terms in
    it, such as seasoning, once and not for each block.
    """
    age, rate_pct, risk = groups.age[group] + month + 1, groups.rate_pct[group], groups.risk[group]
    score, cover, owed = groups.score[group], groups.cover[group], work.owed[group]
    marked, regional = groups.gain[group], drivers.regional[groups.region[group], month]
    unmarked, spreads_below = groups.unmarked_months[group] + month + 1, groups.spreads_below[group]
    real_gap = 0.0 if drivers.regions_spread else regional
    defaults, prepayment = drivers.defaults[month], drivers.prepayment[month]
    refinancing, unemployment_then = drivers.refinancing[month], groups.unemployment_then[group]
    severities, liquidations = drivers.severity[month], drivers.liquidation[month]
    forborne = min(drivers.forbearance[month] * math.exp(risk), 1.0)
    left, interest = groups.remaining_term[group] - month, max(rate_pct / 1200, 1e-12)
    amortising = interest / math.expm1(left * math.log1p(interest)) if left > 1 else 1.0
    work.owed[group] *= 1 - amortising

    for block in range(len(running)):
        if not running[block]:
            continue
        economy, memory = work.economy[month, block], work.memory[group, block]
        prices, market_pct = load(economy, _PRICES) + regional, load(economy, _MARKET)
        unemployment = load(economy, _UNEMPLOYMENT)
        rise = rates.rise_met(age, unemployment_then, unemployment, load(economy, _RISE))
        level = prices - real_gap
        peak, fresh = max(load(memory, _PEAK), level), load(memory, _FRESH)
        fall, incentive = min(peak - level, rates.DEEPEST_FALL), rate_pct - market_pct
        spread = drivers.regions_spread * rates.regional_deviation(p, unmarked, spreads_below - level)
        in_full = rates.turnover_chance(p, age, incentive, load(economy, _GROWTH))
        in_full += rates.refinance_chance(p, score, age, incentive, fresh) * refinancing
        store(memory, _PEAK, peak)
        store(memory, _FRESH, fresh * (1 - p.burnout_pct / 100 * rates.in_the_money(p, incentive)))

        for outcome in range(len(OUTCOMES)):
            gain: Lanes = marked + prices + spread * (OUTCOMES[outcome][0] - spread / 2)
            ltv = owed * math.exp(-gain)
            late = min(rates.late_chance(p, risk, age, ltv, unemployment, rise) * defaults, rates.MOST_CHANCE)
            prepay = in_full * rates.prepay_factor(p, ltv, fall) + p.curtailment_pct / 100
            strain, deep_cure = rates.strain(p, ltv), rates.deep_cure_factor(p, ltv, fall)
            liquidation = rates.liquidation_factor(p, ltv, fall) * liquidations
            # Rounding can take a put that is worth nothing below it, and likewise the share modified.
            severity = max(rates.severity(p, owed, gain, rate_pct, cover), 0.0) * severities
            chances = MonthChances(
                late=late,
                relapse=min(max(p.relapse_pct / 100 * strain, late), rates.MOST_CHANCE),
                forborne=forborne,
                prepay=min(prepay * prepayment, rates.MOST_CHANCE),
                sale=rates.sale_chance(p, ltv),
                from_30=rates.moves(p.roll_30_pct, p.cure_30_pct, strain, 1 / strain),
                from_60=rates.moves(p.roll_60_pct, p.cure_60_pct, strain, 1 / strain),
                from_90=rates.moves(p.roll_90_pct, p.cure_90_pct, strain, deep_cure),
                from_180=rates.moves(p.liquidation_pct, p.cure_180_pct, liquidation, deep_cure),
                modified=max(rates.modified_share(p, fall), 0.0),
                given_up=rates.rate_given_up(p, rate_pct, market_pct),
                severity=min(severity, rates.claim(p, rate_pct)),
                amortising=amortising,
            )
            held, sums = work.held[group, block, outcome], work.sums[month, block]
            move(p, chances, drivers.leavers, rate_pct, lateness, forbearing, held, sums)


@step
def _add_up(sums: Rows, opening: float, totals: Floats) -> None:
    """Fill `totals`, shape (fields, paths, months), so that each month's flows are exactly its fall in balance.

    Single precision has a pool of billions only to the nearest thousand dollars, which the difference of two balances
    would pass on to scheduled principal. So that is summed as a flow of its own, and the month is scaled, by about a
    part in a million, to the balance that it opened with in double precision.
    """
    fields, paths, months = totals.shape
    for path in range(paths):
        balance = opening
        for month in range(months):
            month_sums = sums[month, path // LANES, :, path % LANES]
            whole = 0.0
            for part in (BALANCE, SCHEDULED, PREPAID, CREDIT_EVENTS):
                whole += month_sums[part]
            if whole > 0:
                for field in range(fields):
                    totals[field, path, month] = month_sums[field] * (balance / whole)
                balance = totals[BALANCE, path, month]
            totals[BALANCE, path, month] = balance
