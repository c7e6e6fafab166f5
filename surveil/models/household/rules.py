"""The model's equations for one household in one month.

They are inlined into loops over many households, which vectorise only if every number stays in single precision and
each `if` merely picks one of two values. Hence the casts, and `ONE` and `ZERO` for 1 and 0.
"""

from numpy import float32, int32, uint32

from surveil.core.jit import step
from surveil.economy.simulated import MacroPaths
from surveil.models.bounds import clamped
from surveil.models.household.draws import CHANCES, ONE, ZERO, exp, normal, small_exp
from surveil.models.household.parameters import HouseholdParameters

Budget = tuple[float32, float32, float32]
"""Income, savings, and income when laid off, which is 0 while in work. The unit is a mortgage payment."""
Conditions = tuple[float32, int32, float32]
"""The month's growth factor of national income, layoffs out of `CHANCES`, and the annual interest rate."""


@step
def conditions_of(macro: MacroPaths, row: int, month: int) -> Conditions:
    """Take a month's economy, within limits that keep an explosive path's arithmetic finite."""
    growth = exp(clamped(float32(macro.income_growth[row, month]), float32(-0.25), float32(0.25)))
    layoffs = int32(float32(macro.layoff_rate[row, month] * CHANCES + 0.5))
    return growth, layoffs, clamped(float32(macro.one_year[row, month]), float32(-0.5), ONE)


@step
def next_budget(
    budget: Budget, shock: float32, luck: int32, month: Conditions, model: HouseholdParameters
) -> Budget:
    """Move a household on by a month, given a `normal` for its income and a `chance` for its job.

    Log income grows by the nation's growth plus the household's own shock (equation 5). A worker is laid off at the
    month's rate, and a jobless one finds work at the job-finding rate. Savings earn the 1-year yield, and debt costs a
    spread more. Then, by section 3.6, a worker who can afford necessities and the mortgage saves a share of income
    less the payment, one who cannot draws the gap from savings, and a jobless household draws the whole payment.
    """
    income, savings, at_layoff = budget
    growth, layoffs, interest = month
    income *= growth * small_exp(float32(model.income_volatility) * shock)

    was_jobless = at_layoff > ZERO
    still_jobless = int32((1 - model.job_finding_rate) * CHANCES + 0.5)
    jobless = luck < (still_jobless if was_jobless else layoffs)
    at_layoff = at_layoff if was_jobless else income

    spare = float32(1 - model.necessities) * income - ONE
    saved = float32(model.saving_rate) * (income - ONE) if spare >= ZERO else spare
    lending = ONE + interest / float32(12)
    borrowing = lending + float32(model.borrowing_spread / 12)
    savings = savings * (lending if savings >= ZERO else borrowing) + (-ONE if jobless else saved)
    return income, savings, at_layoff if jobless else ZERO


@step
def is_short(budget: Budget) -> bool:
    """Whether savings do not exceed one payment: the first trigger of equation 26."""
    return bool(budget[1] <= ONE)


@step
def is_over_limit(budget: Budget, model: HouseholdParameters) -> bool:
    """Whether debt has reached the borrowing limit, which forces a sale (section 3.6).

    The limit is in months of income, which for a jobless household is the income that it had when laid off.
    """
    income, savings, at_layoff = budget
    return bool(savings <= float32(-model.borrowing_limit) * (at_layoff if at_layoff > ZERO else income))


@step
def sale_proceeds(log_value: float32, log_change: float32, model: HouseholdParameters) -> float32:
    """Return what a distressed sale brings: the house's value, less the fire-sale discount and the commission.

    The second trigger of equation 26 is that this does not exceed the balance. The discount is its usual level less
    `log_change`, the house's gain over `DISCOUNT_WINDOW`, kept from 0 to 1. That is equation 39 with its min and max
    swapped: as printed, the discount is always 0.
    """
    discount = clamped(float32(model.fire_sale_discount) - log_change, ZERO, ONE)
    return (ONE - discount) * float32(1 - model.commission) * exp(log_value)


@step
def prepayment_rate(ceiling: float32, slope: float32, incentive: float32) -> float32:
    """Return ceiling / (1 + exp(-slope incentive)): equation 27, with the incentive measured from the midpoint.

    Table 2's terms make some slopes negative with age, which would turn the curve over, so those count as 0.
    """
    slope = slope if slope > ZERO else ZERO
    return clamped(ceiling / (ONE + exp(-slope * incentive)), ZERO, ONE)


@step
def resolution_delay(bits: uint32, longest: int, model: HouseholdParameters) -> int:
    """Return the months from default to resolution, from the shifted lognormal of appendix A.2.

    That distribution can be negative, so the draw is rounded and kept from 1 to `longest`.
    """
    months = model.delay_shift + model.delay_scale * exp(float32(model.delay_shape) * normal(bits))
    return min(max(int(months + 0.5), 1), longest)


@step
def loss_rate(proceeds: float, interest: float, cover: float, model: HouseholdParameters) -> float:
    """Return the loss of appendix A.2. It, the proceeds and the unpaid interest are shares of the balance.

    The claim is the balance, the costs and the interest. Insurance pays `cover` of it, and the sale and other credits
    go towards the rest. A surplus is no gain.
    """
    return max((1 + model.costs + interest) * (1 - cover) - proceeds - model.other_credits, 0.0)
