"""Runs surviving households from origination to the start, through the economy that they met."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from surveil.collateral.household.draws import (
    CASH,
    HOUSE_MONTH,
    HOUSEHOLD,
    ZERO,
    key_for,
    normal,
    path_key,
    random_bits,
)
from surveil.collateral.household.parameters import LOOK_BACK, HouseholdParameters
from surveil.collateral.household.records import Histories, Singles
from surveil.collateral.household.rules import (
    conditions_of,
    is_over_limit,
    is_short,
    next_budget,
    sale_proceeds,
)
from surveil.economy.simulated import MacroPaths
from surveil.terms.jit import fast_kernel
from surveil.terms.units import Floats, Ints

_ATTEMPTS = 20
"""A household that fails this many histories keeps the last, and is likely to default at once."""


class Originations(NamedTuple):
    """One entry for each household, as its loan was made. Income and savings are in mortgage payments."""

    income: Floats
    savings: Floats
    ltv: Floats
    rate: Floats
    payment: Floats
    """As a share of the original balance."""
    age: Ints


@fast_kernel
def fill_histories(
    made: Originations, past: MacroPaths, model: HouseholdParameters, seed: int, out: Histories
) -> None:
    """Fill `out`, redrawing any history that ends in default or a forced sale.

    `past` is one row, which ends at the start and begins a look-back before the oldest loan.
    """
    months = past.house_growth.shape[1]
    national = np.zeros(months + 1, dtype=np.float32)
    national[1:] = np.cumsum(past.house_growth[0])
    own = np.zeros(months + 1, dtype=np.float32)
    root = path_key(seed, -1)
    # Keys count back from the start, so that the draws do not depend on how far back `past` goes.
    cash_keys = np.array([key_for(root, CASH, months - month) for month in range(months)])
    house_keys = np.array([key_for(root, HOUSE_MONTH, months - month) for month in range(months)])
    conditions = [
        conditions_of(past.income_growth[0, month], past.layoff_rate[0, month], past.one_year[0, month])
        for month in range(months)
    ]
    rows, count = out.income.shape
    for entry in range(rows * count):
        row, who = divmod(entry, count)
        born, log_value = months - made.age[who], float32(-np.log(made.ltv[who]))
        budget = ZERO, ZERO, ZERO
        for attempt in range(_ATTEMPTS):
            key = key_for(root, HOUSEHOLD, entry * _ATTEMPTS + attempt)
            _fill_own_prices(own, born, key, house_keys, float32(model.house_volatility))
            budget, balance, failed = (
                (float32(made.income[who]), float32(made.savings[who]), ZERO),
                1.0,
                False,
            )
            for month in range(born, months):
                budget = next_budget(budget, random_bits(key, cash_keys[month]), conditions[month], model)
                if is_short(budget):
                    now, then = month + 1, month + 1 - LOOK_BACK
                    price = national[now] + own[now]
                    gain, change = price - national[born] - own[born], price - national[then] - own[then]
                    failed |= bool(sale_proceeds(log_value + gain, change, model) <= balance)
                    failed |= is_over_limit(budget, model)
                balance = balance * (1 + made.rate[who] / 12) - made.payment[who]
            if not failed:
                break
        out.income[row, who], out.savings[row, who], out.income_at_layoff[row, who] = budget
        for year in range(4):
            out.own_prices[row, who, year] = own[months - LOOK_BACK + 12 * year] - own[born]


@fast_kernel
def _fill_own_prices(own: Singles, born: int, key: np.uint32, month_keys: np.ndarray, scale: float32) -> None:
    level, keys = own[born - LOOK_BACK :], month_keys[born - LOOK_BACK :]
    for month in range(len(keys)):
        level[month + 1] = scale * normal(random_bits(key, keys[month]))
    total = level[0] = ZERO
    for month in range(len(level)):
        total += level[month]
        level[month] = total
