"""The simulation, a year at a time.

Every live household's budget moves on month by month in one vectorised loop, which only notes the months of
trouble. Houses, exits and money are then dealt with once a year, for the few households that they concern.

Prepayment needs no monthly draw. Each household draws one uniform number, and leaves when its cohort's chance of not
having prepaid falls to it, which gives each month the chance in equation 27.

Arrays are indexed by unsigned numbers where it counts, since numba tests a signed index for being negative.
"""

from typing import NamedTuple

from numba.cpython.unsafe.numbers import trailing_zeros
from numpy import float32, int32, uint32, uint64

from surveil.core.jit import fast_kernel, step
from surveil.economy.simulated import MacroPaths
from surveil.models.bounds import clamped
from surveil.models.household.draws import (
    CASH,
    DELAY,
    HISTORY,
    HOUSE_MONTH,
    HOUSE_YEAR,
    HOUSEHOLD,
    ONE,
    PREPAYMENT,
    ZERO,
    chance,
    key_for,
    normal,
    path_key,
    random_bits,
    uniform,
)
from surveil.models.household.houses import keep_months_under_water, log_gain
from surveil.models.household.parameters import DISCOUNT_WINDOW, HouseholdParameters
from surveil.models.household.records import Households
from surveil.models.household.rules import (
    conditions_of,
    is_over_limit,
    is_short,
    loss_rate,
    next_budget,
    prepayment_rate,
    resolution_delay,
    sale_proceeds,
)
from surveil.models.household.workspace import MONTH_BITS, Live, Workspace, padded
from surveil.terms.flows import PoolFlows

_NEVER = 12
"""In place of a month of the year."""
_OVER_LIMIT = MONTH_BITS | MONTH_BITS << 16
"""A month's bit in both halves of `Live.trouble`: a household over its limit is short of cash too."""


class Job(NamedTuple):
    """What to simulate. Row 0 of `macro` is path number `first_path`; `simulate` explains the rest."""

    households: Households
    macro: MacroPaths
    model: HouseholdParameters
    longest_delay: int
    seed: int
    first_path: int
    stop_below: int = 0


@fast_kernel
def run_paths(job: Job, work: Workspace, out: PoolFlows) -> int:
    """Fill `out`, which must be zero, and return the number of defaults on the last path."""
    paths, months = job.macro.house_growth.shape
    defaults = 0
    for row in range(paths):
        root = path_key(job.seed, job.first_path + row)
        history = int(key_for(root, HISTORY, 0)) % len(job.households.histories.income)
        _start_calendar(job, work, row, root)
        performing = _start_households(job.households, work, root, history)
        count, defaults, distressed, months_below = len(job.households.balance), 0, 0, 0
        for year in range((months + 11) // 12):
            _move_cohorts(job, work, row, year)
            _move_budgets(job, work.live, count, row, root, year)
            marked, short = _mark(work, count)
            keep_months_under_water(work, job.households, history, short, year, job.model)
            count, later = _remove_leavers(job, work, count, marked, defaults, year, row, out)
            for entry in range(defaults, later):
                _resolve(job, work, entry, root, history, row, out)
            defaults = later
            for month in range(12 * year, min(12 * year + 12, months)):
                performing, distressed = _close_month(work, performing, distressed, month, row, out)
                months_below += performing + distressed <= job.stop_below
            # The caller needs no more of this path. Clear what its defaults had booked for later years.
            if months_below > 2:
                for month in range(12 * year + 12, months):
                    out.credit_event_balance[row, month] = out.losses[row, month] = 0
                break
    return defaults


@step
def _start_calendar(job: Job, work: Workspace, row: int, root: uint64) -> None:
    """Lay out a path's national prices and keys. Prices stay flat after its last month, for sales that come later."""
    calendar, growth, level = work.calendar, job.macro.house_growth[row], 0.0
    for month in range(DISCOUNT_WINDOW + 1):
        calendar.prices[month] = job.households.past_prices[month]
    for month in range(len(calendar.prices) - DISCOUNT_WINDOW - 1):
        level += growth[month] if month < len(growth) else 0.0
        calendar.prices[DISCOUNT_WINDOW + 1 + month] = level
    for month in range(len(calendar.month_keys)):
        calendar.month_keys[month] = key_for(root, HOUSE_MONTH, month)
    for year in range(len(calendar.year_keys)):
        calendar.year_keys[year] = key_for(root, HOUSE_YEAR, year)


@step
def _start_households(households: Households, work: Workspace, root: uint64, history: int) -> int:
    """Put every household back in the pool, and return its balance."""
    live, cohorts, start = work.live, work.cohorts, households.histories
    prepayment_key, total = key_for(root, PREPAYMENT, 0), 0
    for who in range(len(households.balance)):
        key = key_for(root, HOUSEHOLD, who)
        live.household[who], live.key[who] = who, key
        live.prepays_at[who] = uniform(random_bits(key, prepayment_key))
    for who in range(len(households.balance)):
        live.cohort[who], live.income[who] = households.cohort[who], start.income[history, who]
        live.savings[who] = start.savings[history, who]
        live.income_at_layoff[who] = start.income_at_layoff[history, who]
    # Row 12 is the end of the year before, which `_move_cohorts` carries into row 0.
    for cohort in range(len(households.cohorts.rate)):
        cohorts.survival[12, cohort] = cohorts.left[12, cohort] = 1
        cohorts.weight[12, cohort] = households.cohorts.balance[cohort]
        total += households.cohorts.balance[cohort]
    return total


@step
def _move_cohorts(job: Job, work: Workspace, row: int, year: int) -> None:
    """Work out each cohort's survival (equations 27 and 41) and scheduled balance through the year.

    The share prepaid in equation 41 is the one expected of like loans on this path, and not that of the households
    drawn, so that one household's luck does not change another's. Survival falls to 0 at maturity.
    """
    cohorts, terms, market = work.cohorts, job.households.cohorts, job.macro.mortgage_rate[row]
    for cohort in range(len(terms.rate)):
        cohorts.survival[0, cohort] = cohorts.survival[12, cohort]
        cohorts.left[0, cohort] = cohorts.left[12, cohort]
        cohorts.weight[0, cohort] = cohorts.weight[12, cohort]
    for month in range(12):
        paid = 12 * year + month + 1
        rate = clamped(float32(market[min(paid, len(market)) - 1]), -ONE, ONE)
        opening, closing = cohorts.survival[month], cohorts.survival[month + 1]
        for cohort in range(len(opening)):
            slope = cohorts.slope[cohort] + cohorts.slope_per_month[cohort] * float32(paid)
            slope += cohorts.slope_per_prepaid[cohort] * (ONE - cohorts.unprepaid[cohort] * opening[cohort])
            stay = ONE - prepayment_rate(cohorts.ceiling[cohort], slope, cohorts.incentive[cohort] - rate)
            closing[cohort] = opening[cohort] * stay if float32(paid) < cohorts.term[cohort] else ZERO
        before, after, changes = cohorts.left[month], cohorts.left[month + 1], cohorts.weight[month + 1]
        for cohort in range(len(before)):
            left = before[cohort] * (1 + terms.rate[cohort] / 12) - terms.payment[cohort]
            after[cohort], changes[cohort] = left if paid < terms.remaining_term[cohort] else 0.0, 0


@step
def _move_budgets(job: Job, live: Live, count: int, row: int, root: uint64, year: int) -> None:
    """Move every live household's budget through the year, and mark its months of trouble.

    This takes most of the time. A household that will turn out to have left in mid-year runs on regardless, which is
    cheaper than a test in the loop.
    """
    macro, lanes = job.macro, padded(count)
    for place in range(lanes):
        live.trouble[place] = 0
    for month in range(12 * year, min(12 * year + 12, macro.one_year.shape[1])):
        economy, month_key = conditions_of(macro, row, month), key_for(root, CASH, month)
        short, over_limit = MONTH_BITS[month % 12], _OVER_LIMIT[month % 12]
        # Two loops, since in one the chain of dependent steps is too long for the processor to overlap lanes.
        for place in range(lanes):
            bits = random_bits(live.key[place], month_key)
            live.shock[place], live.luck[place] = normal(bits), chance(bits)
        for place in range(lanes):
            budget = live.income[place], live.savings[place], live.income_at_layoff[place]
            budget = next_budget(budget, live.shock[place], int32(live.luck[place]), economy, job.model)
            live.income[place], live.savings[place], live.income_at_layoff[place] = budget
            trouble = live.trouble[place]
            trouble = uint32(trouble | short) if is_short(budget) else trouble
            trouble = uint32(trouble | over_limit) if is_over_limit(budget, job.model) else trouble
            live.trouble[place] = trouble


@step
def _mark(work: Workspace, count: int) -> tuple[int, int]:
    """List the households that may leave this year, and those of them that are short. Return how many."""
    live, survival = work.live, work.cohorts.survival[12]
    marked = short = 0
    # Every place is written, and kept only if the count then moves on: a branch here could not be predicted.
    for place in range(count):
        live.marked[uint64(marked)] = place
        marked += (live.trouble[place] != 0) | (survival[live.cohort[place]] <= live.prepays_at[place])
    for entry in range(marked):
        work.short.place[uint64(short)] = live.marked[entry]
        short += live.trouble[live.marked[entry]] != 0
    return marked, short


@step
def _remove_leavers(
    job: Job, work: Workspace, count: int, marked: int, defaults: int, year: int, row: int, out: PoolFlows
) -> tuple[int, int]:
    """Book the year's exits, and return the new numbers of live households and of defaults.

    Within a month default comes first, on the opening balance. A payoff or forced sale follows the payment, and
    returns the balance then owed. Equation 30 has it return the original balance, since equation 29 drops the loan's
    past amortisation; their sum is the same.
    """
    live, cohorts, months = work.live, work.cohorts, out.losses.shape[1]
    for entry in range(marked - 1, -1, -1):  # From the back, so that the gaps are filled by stayers.
        place = live.marked[uint64(entry)]
        who, cohort, trouble = live.household[place], live.cohort[place], live.trouble[place]
        # Survival only falls, so the number of months above the draw is the month of payoff, or `_NEVER`.
        payoff = 0
        for month in range(1, 13):
            payoff += cohorts.survival[month, cohort] > live.prepays_at[place]
        # A mask's lowest set bit is its first month. The added bit makes an empty mask give `_NEVER`.
        payoff = min(payoff, trailing_zeros((trouble >> 16) | 1 << _NEVER))
        default = trailing_zeros(trouble | 1 << _NEVER)
        month = min(payoff, default)
        if month == _NEVER or 12 * year + month >= months:
            continue
        balance = job.households.balance[who]
        cohorts.weight[month + 1, cohort] -= balance
        if default <= payoff:
            work.defaults.cohort[defaults], work.defaults.month[defaults] = who, 12 * year + month
            work.defaults.balance[defaults] = int(balance * cohorts.left[month, cohort])
            defaults += 1
        else:
            repaid = int(balance * cohorts.left[month + 1, cohort] + 0.5)
            out.prepaid_principal[row, 12 * year + month] += repaid
        count -= 1
        _copy(live, uint64(count), place)
    return count, defaults


@step
def _copy(live: Live, source: uint64, place: uint32) -> None:
    """Move a household to another place, with all that lasts from one year to the next."""
    live.household[place], live.cohort[place] = live.household[source], live.cohort[source]
    live.key[place], live.prepays_at[place] = live.key[source], live.prepays_at[source]
    live.income[place], live.savings[place] = live.income[source], live.savings[source]
    live.income_at_layoff[place] = live.income_at_layoff[source]


@step
def _resolve(
    job: Job, work: Workspace, entry: int, root: uint64, history: int, row: int, out: PoolFlows
) -> None:
    """Draw a default's delay, sell the house then, and book the credit event and its loss (appendix A.2).

    Interest accrues at the note rate during the delay. Insurance counts only if it had not ended by the default.
    """
    households, model, defaults = job.households, job.model, work.defaults
    who, month, balance = defaults.cohort[entry], defaults.month[entry], defaults.balance[entry]
    key, cohort = key_for(root, HOUSEHOLD, who), households.cohort[who]
    delay = resolution_delay(random_bits(key, key_for(root, DELAY, 0)), job.longest_delay, model)

    ends, sold = households.histories.own_prices[history, who], month + delay + 1
    gain = log_gain(work.calendar, ends, key, DISCOUNT_WINDOW + sold, model.house_volatility)
    change = gain - log_gain(work.calendar, ends, key, sold, model.house_volatility)
    left = work.cohorts.left[month % 12, cohort]
    sale = sale_proceeds(float32(households.log_value[who]) + gain, change, model)
    proceeds = float(sale) / max(left, 1e-12)
    cover = households.mi_cover[who] if households.ltv[who] * left > model.insurance_ends_ltv else 0.0
    interest = delay * households.cohorts.rate[cohort] / 12
    loss = int(balance * loss_rate(proceeds, interest, cover, model) + 0.5)

    defaults.resolves[entry], defaults.credit_event_balance[entry] = month + delay, balance
    defaults.loss[entry] = loss
    out.distressed_balance[row, month] += balance  # The inflow, until the month is closed.
    if month + delay < out.losses.shape[1]:
        out.credit_event_balance[row, month + delay] += balance
        out.losses[row, month + delay] += loss


@step
def _close_month(
    work: Workspace, performing: int, distressed: int, month: int, row: int, out: PoolFlows
) -> tuple[int, int]:
    """Return the month's closing balances, performing and distressed.

    Scheduled principal is never summed over households. It is the fall in the performing balance that defaults and
    prepayments do not explain, so it also takes the rounding.
    """
    cohorts, end, owed = work.cohorts, month % 12 + 1, 0.0
    for cohort in range(cohorts.left.shape[1]):
        cohorts.weight[end, cohort] += cohorts.weight[end - 1, cohort]
        owed += cohorts.weight[end, cohort] * cohorts.left[end, cohort]
    defaulted = out.distressed_balance[row, month]
    closing = min(int(owed + 0.5), performing - defaulted)
    repaid = performing - defaulted - closing
    out.prepaid_principal[row, month] = min(out.prepaid_principal[row, month], repaid)
    out.scheduled_principal[row, month] = repaid - out.prepaid_principal[row, month]
    distressed += defaulted - out.credit_event_balance[row, month]
    out.distressed_balance[row, month] = distressed
    return closing, distressed
