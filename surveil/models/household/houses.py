"""Each house's own price, worked out only for the households that are short of cash.

A house's log gain on the national index is a random walk (equations 2 and 4). It is drawn first at year ends, then in
between as a Brownian bridge, which has the same distribution as monthly steps. So any month can be reached without
those before it, and is the same whenever it is asked for. Years and months count from `DISCOUNT_WINDOW` months before
the start.
"""

import numpy as np
from numpy import float32, uint32

from surveil.core.jit import step
from surveil.models.household.draws import normal, random_bits
from surveil.models.household.parameters import DISCOUNT_WINDOW, PAST_YEARS, HouseholdParameters
from surveil.models.household.records import Households, Singles
from surveil.models.household.rules import sale_proceeds
from surveil.models.household.workspace import MONTH_BITS, Calendar, Workspace, padded

_PULL = (1 / np.arange(12, 0, -1)).astype(np.float32)
"""The share of the way to the year's end that each month's step is expected to cover."""
_SPREAD = np.sqrt(1 - _PULL)
"""The standard deviation of that step, as a share of a free month's. It is 0 in the last month."""


@step
def keep_months_under_water(
    work: Workspace, households: Households, history: int, count: int, year: int, model: HouseholdParameters
) -> None:
    """Apply equation 26's second trigger to the first `count` households of `work.short`.

    Of the months that a household's `trouble` marks as short of cash, only those in which a sale would not repay the
    loan are kept. What is left marks the months in which it would default.
    """
    # Gather what is needed into adjacent places first, so that the loops below vectorise.
    live, short, calendar, ends = work.live, work.short, work.calendar, work.short.year_ends
    for entry in range(count):
        place = short.place[entry]
        who, cohort = live.household[place], live.cohort[place]
        short.key[entry], short.log_value[entry] = live.key[place], households.log_value[who]
        short.balance[entry] = work.cohorts.left[0, cohort]
        short.growth[entry] = 1 + households.cohorts.rate[cohort] / 12
        short.payment[entry] = households.cohorts.payment[cohort]
        for past in range(PAST_YEARS + 1):
            ends[past, entry] = households.histories.own_prices[history, who, past]

    lanes, scale, now = padded(count), float32(model.house_volatility), year + PAST_YEARS
    for past in range(PAST_YEARS, now + 1):
        opening, closing, year_key = ends[past], ends[past + 1], calendar.year_keys[past]
        for entry in range(lanes):
            closing[entry] = _year_on(opening[entry], short.key[entry], year_key, scale)

    # The rows for the years' starts are not needed again, so they move along through the months.
    # The fire-sale discount needs the price a window earlier too, so that year is bridged beside this one.
    price, target, earlier, earlier_target = ends[now], ends[now + 1], ends[year], ends[year + 1]
    for entry in range(lanes):
        short.under_water[entry] = 0
    for month in range(12):
        then = 12 * year + month
        key_now, key_then = calendar.month_keys[then + DISCOUNT_WINDOW], calendar.month_keys[then]
        national, national_then = calendar.prices[then + DISCOUNT_WINDOW + 1], calendar.prices[then + 1]
        pull, spread, bit = _PULL[month], scale * _SPREAD[month], MONTH_BITS[month]
        for entry in range(lanes):
            key, balance = short.key[entry], short.balance[entry]
            own = _month_on(price[entry], target[entry], random_bits(key, key_now), pull, spread)
            bits_then = random_bits(key, key_then)
            own_then = _month_on(earlier[entry], earlier_target[entry], bits_then, pull, spread)
            gain = national + own
            proceeds = sale_proceeds(short.log_value[entry] + gain, gain - national_then - own_then, model)
            months = short.under_water[entry]
            short.under_water[entry] = uint32(months | bit) if proceeds <= balance else months
            short.balance[entry] = balance * short.growth[entry] - short.payment[entry]
            price[entry], earlier[entry] = own, own_then
    # The high half, which marks the months over the borrowing limit, stays as it is.
    for entry in range(count):
        live.trouble[short.place[entry]] &= short.under_water[entry] | uint32(0xFFFF0000)


@step
def log_gain(calendar: Calendar, past_ends: Singles, key: uint32, months: int, volatility: float) -> float32:
    """Return national plus own log prices after some months, for one house with these past year ends.

    It takes the same draws as `keep_months_under_water`, so a house is sold on the path on which it defaulted.
    """
    year, scale = months // 12, float32(volatility)
    price = past_ends[min(year, PAST_YEARS)]
    for past in range(PAST_YEARS, year):
        price = _year_on(price, key, calendar.year_keys[past], scale)
    target = (
        past_ends[year + 1] if year < PAST_YEARS else _year_on(price, key, calendar.year_keys[year], scale)
    )
    for month in range(months - 12 * year):
        bits = random_bits(key, calendar.month_keys[12 * year + month])
        price = _month_on(price, target, bits, _PULL[month], scale * _SPREAD[month])
    return float32(calendar.prices[months] + price)


@step
def _year_on(price: float32, key: uint32, year_key: uint32, scale: float32) -> float32:
    """Draw the own price a year later: twelve months' shocks in one."""
    return price + scale * float32(12**0.5) * normal(random_bits(key, year_key))


@step
def _month_on(price: float32, target: float32, bits: uint32, pull: float32, spread: float32) -> float32:
    """Draw the own price a month later, given that it reaches `target` at the year's end."""
    return price + pull * (target - price) + spread * normal(bits)
