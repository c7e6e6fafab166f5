"""The model written plainly: one path, one group, one level of regional house prices and one month at a time.

Single paths and the fit use it as it is. It is also the oracle, and the baseline, of the kernel that is tuned for many.
"""

import math
from typing import NamedTuple

import numpy as np

from surveil.core.jit import kernel, step
from surveil.core.units import Floats
from surveil.models.transition import rates
from surveil.models.transition.drivers import Drivers
from surveil.models.transition.groups import Groups
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.rolled import ClosingGroups, RollDetail, Rolled, RollTotals
from surveil.models.transition.states import (
    CURRENT,
    FORBORNE_60,
    FORBORNE_180,
    LATE_30,
    LATE_60,
    LATE_90,
    LATE_150,
    LATE_180,
    REPERFORMING,
    STATES,
    Lateness,
)

OUTCOMES = ((-math.sqrt(3), 1 / 6), (0.0, 2 / 3), (math.sqrt(3), 1 / 6))
"""A group's houses are split over three levels of regional prices: so many deviations from the mean, with this share.
It is the Gauss-Hermite rule, which has a normal distribution's first five moments."""
DEFERRED_SHARE = 0.05
"""The share of the balance that a deferral puts off: about nine monthly payments."""


class MonthChances(NamedTuple):
    """The chances that some loans meet in a month. The last four are shares of a balance."""

    late: float
    relapse: float
    forborne: float
    prepay: float
    sale: float
    from_30: rates.Moves
    from_60: rates.Moves
    from_90: rates.Moves
    from_180: rates.Moves
    modified: float
    given_up: float
    severity: float
    amortising: float


def roll_plain(
    groups: Groups, drivers: Drivers, parameters: TransitionParameters, lateness: Lateness
) -> Rolled:
    """Roll the groups along every path."""
    shape = drivers.prices.shape
    rolled = Rolled(
        RollTotals(*np.zeros((len(RollTotals._fields), *shape))),
        RollDetail(np.zeros((*shape, STATES)), *np.zeros((len(RollDetail._fields) - 1, *shape))),
        ClosingGroups(np.zeros_like(groups.opening), np.zeros_like(groups.forgone)),
    )
    _roll(groups, drivers, parameters, lateness, rolled)
    return rolled


@kernel
def _roll(groups: Groups, drivers: Drivers, p: TransitionParameters, lateness: Lateness, out: Rolled) -> None:
    paths, months = drivers.prices.shape
    held, before = np.empty(STATES), np.empty(STATES)
    for path in range(paths):
        for group in range(len(groups.age)):
            rate_pct, interest = groups.rate_pct[group], max(groups.rate_pct[group] / 1200, 1e-12)
            for deviations, share in OUTCOMES:
                for state in range(STATES):  # Arithmetic on whole arrays takes seconds to compile.
                    held[state] = share * groups.opening[group, state]
                forgone = share * groups.forgone[group]
                owed, fresh, peak = groups.owed[group], groups.fresh[group], groups.fall[group]
                for month in range(months):
                    left = groups.remaining_term[group] - month
                    amortising = interest / math.expm1(left * math.log1p(interest)) if left > 1 else 1.0
                    regional = drivers.regional[groups.region[group], month]
                    prices = drivers.prices[path, month] + regional
                    # The fit's fall is the nation's. A shock deepens it, but a state's real path only stands in
                    # for the assumed spread, which does not.
                    level = prices if drivers.regions_spread else drivers.prices[path, month]
                    peak = max(peak, level)
                    fall = min(peak - level, rates.DEEPEST_FALL)
                    unmarked = groups.unmarked_months[group] + month + 1
                    below = groups.spreads_below[group] - level
                    spread = drivers.regions_spread * rates.regional_deviation(p, unmarked, below)
                    # Less half the variance, so that the regions' mean price is the index.
                    gain = groups.gain[group] + prices + spread * (deviations - spread / 2)
                    chances = chances_of(
                        p, groups, group, drivers, path, month, owed, gain, fall, fresh, amortising
                    )
                    out.totals.modification_loss[path, month] += forgone
                    leaving = min(p.modified_exit_pct / 100 + p.reperforming_prepay * chances.prepay, 1.0)
                    forgone *= (1 - leaving) * (1 - amortising)
                    for state in range(STATES):
                        before[state] = held[state]
                    _move_paying(p, chances, before, held, out, path, month)
                    forgone += _move_late(chances, before, held, out, path, month)
                    forgone += _move_forborne(p, chances, drivers, rate_pct, before, held, out, path, month)
                    _close_month(chances, lateness, held, out, path, month)
                    owed *= 1 - amortising
                    incentive = rate_pct - drivers.market_pct[path, month]
                    fresh *= 1 - p.burnout_pct / 100 * rates.in_the_money(p, incentive)
                if path == paths - 1:
                    for state in range(STATES):
                        out.closing.states[group, state] += held[state]
                    out.closing.forgone[group] += forgone


@step
def chances_of(
    p: TransitionParameters,
    groups: Groups,
    group: int,
    drivers: Drivers,
    path: int,
    month: int,
    owed: float,
    gain: float,
    fall: float,
    fresh: float,
    amortising: float,
) -> MonthChances:
    """Work out a month's chances for a group's houses at one level of prices."""
    age, rate_pct, risk = groups.age[group] + month + 1, groups.rate_pct[group], groups.risk[group]
    ltv, market_pct = owed * math.exp(-gain), drivers.market_pct[path, month]
    unemployment = drivers.unemployment[path, month]
    rise = rates.rise_met(age, groups.unemployment_then[group], unemployment, drivers.rise[path, month])
    late = rates.late_chance(p, risk, age, ltv, unemployment, rise)
    late = min(late * drivers.defaults[month], rates.MOST_CHANCE)
    in_full = rates.turnover_chance(p, age, rate_pct - market_pct, drivers.growth[path, month])
    in_full += (
        rates.refinance_chance(p, groups.score[group], age, rate_pct - market_pct, fresh)
        * drivers.refinancing[month]
    )
    prepay = in_full * rates.prepay_factor(p, ltv, fall) + p.curtailment_pct / 100
    strain, deep_cure = rates.strain(p, ltv), rates.deep_cure_factor(p, ltv, fall)
    liquidation = rates.liquidation_factor(p, ltv, fall) * drivers.liquidation[month]
    severity = rates.severity(p, owed, gain, rate_pct, groups.cover[group]) * drivers.severity[month]
    return MonthChances(
        late=late,
        # A borrower who has been seriously late is never safer than one who has not.
        relapse=min(max(p.relapse_pct / 100 * strain, late), rates.MOST_CHANCE),
        forborne=min(drivers.forbearance[month] * math.exp(risk), 1.0),
        prepay=min(prepay * drivers.prepayment[month], rates.MOST_CHANCE),
        sale=rates.sale_chance(p, ltv),
        from_30=rates.moves(p.roll_30_pct, p.cure_30_pct, strain, 1 / strain),
        from_60=rates.moves(p.roll_60_pct, p.cure_60_pct, strain, 1 / strain),
        from_90=rates.moves(p.roll_90_pct, p.cure_90_pct, strain, deep_cure),
        from_180=rates.moves(p.liquidation_pct, p.cure_180_pct, liquidation, deep_cure),
        modified=rates.modified_share(p, fall),
        given_up=rates.rate_given_up(p, rate_pct, market_pct),
        severity=rates.clamped(severity, 0.0, rates.claim(p, rate_pct)),
        amortising=amortising,
    )


@step
def _move_paying(
    p: TransitionParameters,
    chances: MonthChances,
    before: Floats,
    held: Floats,
    out: Rolled,
    path: int,
    month: int,
) -> None:
    """Let current and re-performing loans prepay, fall late or enter forbearance. The rest pay as scheduled."""
    for state, late, prepay in (
        (CURRENT, chances.late, chances.prepay),
        (REPERFORMING, chances.relapse, chances.prepay * p.reperforming_prepay),
    ):
        forborne = before[state] * chances.forborne
        paying = before[state] - forborne
        held[state] = paying * (1 - late - prepay) * (1 - chances.amortising)
        held[LATE_30] += paying * late
        held[FORBORNE_60] += forborne
        out.totals.prepaid[path, month] += paying * prepay
        out.detail.fell_late[path, month] += paying * late
        out.detail.forborne[path, month] += forborne
        out.detail.reached_60[path, month] += forborne


@step
def _move_late(
    chances: MonthChances, before: Floats, held: Floats, out: Rolled, path: int, month: int
) -> float:
    """Let late loans sell, or else roll on or cure, and return the monthly interest that is newly given up."""
    modified = 0.0
    for state in range(LATE_30, LATE_180 + 1):
        if state < LATE_90:
            moves, back_to = (chances.from_30 if state == LATE_30 else chances.from_60), CURRENT
        else:
            moves, back_to = (chances.from_180 if state == LATE_180 else chances.from_90), REPERFORMING
        sold = before[state] * chances.sale
        on, cured = (before[state] - sold) * moves.on, (before[state] - sold) * moves.cure
        held[state] -= sold + on + cured
        held[back_to] += cured
        out.totals.prepaid[path, month] += sold
        if state == LATE_180:
            out.totals.credit_events[path, month] += on
            out.totals.loss[path, month] += on * chances.severity
        else:
            held[state + 1] += on
        if state == LATE_30:
            out.detail.reached_60[path, month] += on
            out.detail.cured_30[path, month] += cured
        else:
            out.detail.cured[path, month] += cured
            out.detail.sold[path, month] += sold
        if state == LATE_150:
            out.detail.reached_180[path, month] += on
        if state >= LATE_90:
            modified += cured * chances.modified
    out.totals.modified[path, month] += modified
    return modified * chances.given_up


@step
def _move_forborne(
    p: TransitionParameters,
    chances: MonthChances,
    drivers: Drivers,
    rate_pct: float,
    before: Floats,
    held: Floats,
    out: Rolled,
    path: int,
    month: int,
) -> float:
    """Let forborne loans repay, leave or fall a month further behind. It returns what `_move_late` does."""
    leavers, left = drivers.leavers, 0.0
    for state in range(FORBORNE_60, FORBORNE_180 + 1):
        sold = before[state] * chances.prepay * p.reperforming_prepay
        leaving = (before[state] - sold) * leavers.chance
        staying, failed = before[state] - sold - leaving, leaving * leavers.failed
        later = min(state + 1, FORBORNE_180)
        held[state] -= before[state]
        held[later] += staying
        held[later - FORBORNE_60 + LATE_60] += failed
        out.totals.prepaid[path, month] += sold
        out.detail.sold[path, month] += sold
        if state == FORBORNE_180 - 1:
            out.detail.reached_180[path, month] += staying + failed
        left += leaving
    held[REPERFORMING] += left * leavers.modified
    held[CURRENT] += left * (1 - leavers.modified - leavers.failed)
    out.detail.cured[path, month] += left * (1 - leavers.failed)
    out.totals.modified[path, month] += left * leavers.modified
    return left * (leavers.modified * chances.given_up + leavers.deferred * DEFERRED_SHARE * rate_pct / 1200)


@step
def _close_month(
    chances: MonthChances, lateness: Lateness, held: Floats, out: Rolled, path: int, month: int
) -> None:
    """Declare the loans that are late enough to be credit events, and add up the balances."""
    for state in range(
        STATES
    ):  # Rounding can leave a hair below nothing in a state that every loan has left.
        held[state] = max(held[state], 0.0)
    for months_late in range(LATE_60, LATE_180 + 1):
        for state in (months_late, months_late - LATE_60 + FORBORNE_60):
            if months_late >= lateness.event:
                out.totals.credit_events[path, month] += held[state]
                out.totals.loss[path, month] += held[state] * chances.severity
                held[state] = 0
            out.totals.late[path, month] += held[state]
            if months_late < lateness.distressed:
                out.totals.too_early[path, month] += held[state]
    for state in range(STATES):
        out.totals.balance[path, month] += held[state]
        out.detail.states[path, month, state] += held[state]
