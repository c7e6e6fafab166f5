"""The model's equations for one household in one month, in single precision and without branches."""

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
    """Move income (equation 5), the job and savings (section 3.6) on, given a `normal` and a `chance`."""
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
    """Whether debt has reached the borrowing limit, which forces a sale."""
    income, savings, at_layoff = budget
    return bool(savings <= float32(-model.borrowing_limit) * (at_layoff if at_layoff > ZERO else income))


@step
def sale_proceeds(log_value: float32, log_change: float32, model: HouseholdParameters) -> float32:
    """Return what a distressed sale brings, given the house's change over the look-back (equation 39)."""
    discount = clamped(float32(model.fire_sale_discount) - log_change, ZERO, ONE)
    return (ONE - discount) * float32(1 - model.commission) * exp(log_value)


@step
def prepayment_rate(ceiling: float32, slope: float32, incentive: float32) -> float32:
    """Equation 27, with the incentive measured from the curve's midpoint. A negative slope counts as 0."""
    slope = slope if slope > ZERO else ZERO
    return clamped(ceiling / (ONE + exp(-slope * incentive)), ZERO, ONE)


@step
def resolution_delay(bits: uint32, longest: int, model: HouseholdParameters) -> int:
    """Return the months from default to resolution (appendix A.2)."""
    months = model.delay_shift + model.delay_scale * exp(float32(model.delay_shape) * normal(bits))
    return min(max(int(months + 0.5), 1), longest)


@step
def loss_rate(proceeds: float, interest: float, cover: float, model: HouseholdParameters) -> float:
    """Return the loss of appendix A.2. It, the proceeds and the unpaid interest are shares of the balance."""
    return max((1 + model.costs + interest) * (1 - cover) - proceeds - model.other_credits, 0.0)
