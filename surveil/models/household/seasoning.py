"""Runs surviving households from origination to the start, through the economy that they met.

The paper's equations begin at origination. A loan that is already some months old is known to have lasted, so its
household's income, job, savings and house are drawn by the same rules, given that it did.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32, uint32

from surveil.core.jit import fast_kernel, step
from surveil.core.units import Floats, Ints
from surveil.economy.simulated import MacroPaths
from surveil.models.household.draws import (
    CASH,
    HOUSE_MONTH,
    HOUSEHOLD,
    ZERO,
    chance,
    key_for,
    normal,
    path_key,
    random_bits,
)
from surveil.models.household.parameters import DISCOUNT_WINDOW, PAST_YEARS, HouseholdParameters
from surveil.models.household.records import HouseholdPasts, Singles, Unsigned
from surveil.models.household.rules import (
    Budget,
    conditions_of,
    is_over_limit,
    is_short,
    next_budget,
    sale_proceeds,
)

_ATTEMPTS = 20
"""A household that fails this many histories keeps the last, and is likely to default at once."""


class Originations(NamedTuple):
    """The households as their loans were made, one entry each. Income and savings are in mortgage payments."""

    income: Floats
    savings: Floats
    log_value: Floats
    """Of the house over the balance."""
    rate: Floats
    payment: Floats
    """As a share of the original balance."""
    age: Ints


class _Past(NamedTuple):
    """The months before the start. Entry m of the log prices, `national` and `own`, is the start of month m.

    `own` and the keys are the kernel's to fill.
    """

    economy: MacroPaths
    national: Singles
    own: Singles
    cash_keys: Unsigned
    house_keys: Unsigned


def draw_histories(
    made: Originations, past: MacroPaths, model: HouseholdParameters, seed: int, rows: int
) -> HouseholdPasts:
    """Return `rows` histories of each household, redrawing any that ends in default or a forced sale.

    `past` is one row, which ends at the start and begins `DISCOUNT_WINDOW` months before the oldest loan.
    """
    own_prices = np.empty((rows, len(made.age), PAST_YEARS + 1), float32)
    out = HouseholdPasts._make((*np.empty((3, rows, len(made.age)), float32), own_prices))
    national = np.append(0, past.house_growth).cumsum().astype(float32)
    keys = np.zeros((2, len(national) - 1), dtype=uint32)
    _fill(made, _Past(past, national, np.zeros_like(national), keys[0], keys[1]), model, seed, out)
    return out


@fast_kernel
def _fill(
    made: Originations, past: _Past, model: HouseholdParameters, seed: int, out: HouseholdPasts
) -> None:
    # Path -1, so that the past shares no draw with any simulated path.
    months, root = len(past.cash_keys), path_key(seed, -1)
    for month in range(months):
        # Keys count back from the start, so that the draws do not depend on how far back the past goes.
        past.cash_keys[month] = key_for(root, CASH, months - month)
        past.house_keys[month] = key_for(root, HOUSE_MONTH, months - month)
    rows, count, years = out.own_prices.shape
    for entry in range(rows * count):
        row, who = divmod(entry, count)
        for attempt in range(_ATTEMPTS):
            key = key_for(root, HOUSEHOLD, entry * _ATTEMPTS + attempt)
            budget, survived = _one_history(made, who, key, past, model)
            out.income[row, who], out.savings[row, who], out.income_at_layoff[row, who] = budget
            if survived:
                break
        for year in range(years):
            gain = past.own[months - DISCOUNT_WINDOW + 12 * year] - past.own[months - made.age[who]]
            out.own_prices[row, who, year] = gain


@step
def _one_history(
    made: Originations, who: int, key: uint32, past: _Past, model: HouseholdParameters
) -> tuple[Budget, bool]:
    """Return the budget at the start and whether the loan lasted, and leave the house's prices in `past.own`."""
    economy, own, months = past.economy, past.own, len(past.cash_keys)
    born = months - made.age[who]
    level = own[born - DISCOUNT_WINDOW] = ZERO
    for month in range(born - DISCOUNT_WINDOW, months):
        level += float32(model.house_volatility) * normal(random_bits(key, past.house_keys[month]))
        own[month + 1] = level

    budget = float32(made.income[who]), float32(made.savings[who]), ZERO
    log_value = made.log_value[who] - past.national[born] - own[born]
    balance = 1.0
    failed = False
    for month in range(born, months):
        bits = random_bits(key, past.cash_keys[month])
        conditions = conditions_of(economy, 0, month)
        budget = next_budget(budget, normal(bits), chance(bits), conditions, model)
        if is_short(budget):
            price, then = past.national[month + 1] + own[month + 1], month + 1 - DISCOUNT_WINDOW
            change = price - past.national[then] - own[then]
            proceeds = sale_proceeds(float32(log_value + price), change, model)
            failed |= bool(proceeds <= balance) or is_over_limit(budget, model)
        balance = balance * (1 + made.rate[who] / 12) - made.payment[who]
    return budget, not failed
