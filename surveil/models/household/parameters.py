"""The household model's parameters. Sections and equations are those of Capponi et al. (2025)."""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats, Ints

COUPON_GROUPS = (2, 3, 4, 5, 6, 7)
"""Whole percent of the note rate. The first group takes all lower rates, and the last all higher ones."""
DISCOUNT_WINDOW = 36  # At most `along_economy.LOOK_BACK`, which sets how far back the path goes.
"""Months over which a change in the house's price sets the fire-sale discount (equation 39)."""
PAST_YEARS = DISCOUNT_WINDOW // 12


class SCurves(NamedTuple):
    """The curves of prepayment against the gain from refinancing, with one entry for each coupon group.

    The monthly rate is ceiling / (1 + exp(-steepness (note rate - market rate - midpoint))), by equation 27. The
    steepness is `slope`, plus `slope_per_month` times the loan's age, plus `slope_per_prepaid` times the share of like
    loans that has prepaid (equation 41). Rates and shares are fractions.
    """

    ceiling: Floats
    """The monthly prepayment rate at a very large incentive."""
    slope: Floats
    slope_per_month: Floats
    slope_per_prepaid: Floats

    def at(self, rate: Floats) -> "SCurves":
        """Return an entry for each note rate instead."""
        return SCurves._make(column[coupon_group(rate)] for column in self)


_TABLE_2 = SCurves(
    ceiling=np.array([0.009529, 0.038748, 0.047808, 0.038475, 0.044321, 0.091098]),
    slope=np.array([0.099982, 0.105511, 306.615386, 149.648308, 158.989545, 681.307838]),
    slope_per_month=np.array([0.049903, 1.540497, -0.459396, -0.302620, -0.652514, -9.758352]),
    slope_per_prepaid=np.array([-0.000021, -0.000127, 0.000253, -0.000310, -0.001732, 0.000227]),
)


class HouseholdParameters(NamedTuple):
    """The model's parameters. The defaults are the published values. Volatilities and probabilities are monthly."""

    # Own risks (section 4.2).
    house_volatility: float = 0.0115
    income_volatility: float = 0.0779
    job_finding_rate: float = 0.20

    # The budget (sections 3.6 and 4.4). Savings and the borrowing limit are in months of income.
    income_tax: float = 0.25
    necessities: float = 0.20
    """The share of income that must be spent before the mortgage is paid."""
    saving_rate: float = 0.135
    """The share saved of the income that is left after the mortgage."""
    borrowing_spread: float = 0.0799
    """What debt costs a year, over the 1-year yield."""
    borrowing_limit: float = 12.0
    least_savings: float = 2.25
    savings_per_fico_point: float = 1 / 35
    """Above a score of 500 (equation 40)."""

    # The sale of the house and the loss (section 4.4.1 and appendix A.2). Costs are shares of the balance.
    commission: float = 0.06
    fire_sale_discount: float = 0.20
    """When the house's price has not changed over `DISCOUNT_WINDOW`."""
    costs: float = 0.042 + 0.0141 + 0.0199
    """Taxes and insurance, legal fees, and maintenance."""
    other_credits: float = 0.0083
    insurance_ends_ltv: float = 0.78
    """Mortgage insurance ends when the balance falls to this share of the house's original value."""
    delay_shift: float = -3.35
    delay_scale: float = 22.15
    delay_shape: float = 0.54
    """A default resolves after shift + scale exp(shape Z) months, for a standard normal Z."""

    # Prepayment (section 4.4.2).
    s_curves: SCurves = _TABLE_2
    midpoint_incentive: float = 0.005
    """The note rate less the market's at which prepayment is at half its ceiling."""
    prepayment_scale: float = 1.0
    """Multiplies every prepayment rate, for sensitivities."""


_PUBLISHED = HouseholdParameters()
_SAVINGS_KEPT = 0.41

PARAMETERS = {
    "published": _PUBLISHED,
    # Savings are fitted to the 2007 vintage's credit events, and then costs to its loss.
    "calibrated": _PUBLISHED._replace(
        least_savings=_SAVINGS_KEPT * _PUBLISHED.least_savings,
        savings_per_fico_point=_SAVINGS_KEPT * _PUBLISHED.savings_per_fico_point,
        costs=0.155,
    ),
}


def coupon_group(rate: Floats) -> Ints:
    """Return the entry of `SCurves` for each note rate."""
    percent = np.floor(100 * rate + 1e-9).astype(np.int64)
    return np.asarray(np.clip(percent, COUPON_GROUPS[0], COUPON_GROUPS[-1]) - COUPON_GROUPS[0])
