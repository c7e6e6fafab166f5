"""The settings of the transition model, and the names and bounds of its parameters."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from surveil.core.model import NUMBER, Model, Month, Months, Percent
from surveil.terms.scenario.curves import Curve, within
from surveil.terms.scenario.uncertainty import Uncertainty
from surveil.terms.us_states import BY_STATE

Chance = Annotated[float, Field(ge=0, le=50), NUMBER]
Slope = Annotated[float, Field(ge=-5, le=5), NUMBER]
Effect = Annotated[float, Field(ge=-15, le=15), NUMBER]
Share = Annotated[float, Field(ge=0, le=1), NUMBER]
Span = Annotated[float, Field(ge=0.1, le=120), NUMBER]
Multiple = Annotated[Curve, within(0, 100)]


class TransitionCoefficients(Model):
    """Parameters that replace the shipped ones.

    A chance is monthly, and is that of the reference loan: a score of 750, a DTI of 35 and a current LTV of 70, with
    unemployment steady at 5%. A slope is the change in the log of a chance. The fall is that of house prices from their
    highest so far, in logs.
    """

    late_pct: Chance | None = None
    """The chance that a seasoned, current loan falls 30 days late."""
    late_score: Slope | None = None
    """Its slope for each 100 points by which the credit score is lower."""
    late_dti: Slope | None = None
    """For each 10 points of debt payments over income."""
    late_cash_out: Slope | None = None
    """For a cash-out refinance."""
    late_decade: Slope | None = None
    """For each ten years later that the loan was made, from 2000 to 2025. The reference loan is of 2025."""
    late_ltv: Slope | None = None
    """For each 10 points of current LTV."""
    underwater_share: Share | None = None
    """The part of this and every other slope in current LTV that goes on above 100."""
    late_unemployment: Slope | None = None
    """For each point of unemployment."""
    late_unemployment_rise: Slope | None = None
    """For each point by which unemployment is above its level of two years before, or at origination if later."""
    late_ramp_months: Span | None = None
    """The age by which a loan has 63% of a seasoned loan's chance."""
    relapse_pct: Chance | None = None
    """The chance that a re-performing loan, one that cured from 90 days or more, falls late again."""

    roll_30_pct: Chance | None = None
    """The chance that a loan goes from 30 days late to 60."""
    cure_30_pct: Annotated[float, Field(ge=0, le=80), NUMBER] | None = None
    """That it catches up instead."""
    roll_60_pct: Chance | None = None
    """From 60 days late to 90."""
    cure_60_pct: Chance | None = None
    """From 60 days late to current."""
    roll_90_pct: Annotated[float, Field(ge=0, le=70), NUMBER] | None = None
    """From 90 days late to 120, and likewise on to 150 and to 180."""
    cure_90_pct: Annotated[float, Field(ge=0, le=30), NUMBER] | None = None
    """From 90, 120 or 150 days late to re-performing."""
    cure_180_pct: Chance | None = None
    """From 180 days late or more to re-performing."""
    liquidation_pct: Chance | None = None
    """The chance that a loan 180 days late or more is liquidated."""
    roll_ltv: Slope | None = None
    """For each 10 points of current LTV, the slope of rolling on and of relapsing, and less that of curing."""
    liquidation_ltv: Slope | None = None
    """The slope of liquidation for each 10 points of current LTV."""
    liquidation_fall: Effect | None = None
    """Its slope in the fall, which is how a crash makes workouts harsher."""
    cure_fall: Effect | None = None
    """The slope, in the fall, of curing from 90 days or more."""
    sale_pct: Chance | None = None
    """The chance that a late borrower sells and repays, at a current LTV of 60 or less. It is nil from 100."""

    modified_pct: Percent | None = None
    """The share of cures from 90 days or more that are modifications, with no fall."""
    modified_in_crash_pct: Percent | None = None
    """That share after a fall like that of 2007 to 2011."""
    least_rate_cut_pct: Annotated[float, Field(ge=0, le=10), NUMBER] | None = None
    """A modification cuts the rate to the market's, or gives up this many points if that is more."""
    modified_exit_pct: Chance | None = None
    """The chance that a modification stops costing the deal, other than by prepayment."""

    sale_discount_pct: Annotated[float, Field(ge=0, le=95), NUMBER] | None = None
    """How far below its indexed value a liquidated house sells, on average."""
    house_deviation_pct: Annotated[float, Field(ge=5, le=150), NUMBER] | None = None
    """The deviation of the log of that sale price."""
    price_pass_through: Annotated[float, Field(ge=0, le=2), NUMBER] | None = None
    """How much of the index's change since origination shows in the sale price."""
    costs_pct: Percent | None = None
    """Legal costs, taxes and upkeep, as a share of the balance."""
    unpaid_months: Span | None = None
    """The months of interest that a liquidated loan owes."""
    insurance_paid: Share | None = None
    """The share of its cover that mortgage insurance pays."""

    regional_deviation_pct: Annotated[float, Field(ge=0, le=20), NUMBER] | None = None
    """The deviation of a year's house price growth across regions. It builds up for eight years."""
    regional_fall: Annotated[float, Field(ge=0, le=3), NUMBER] | None = None
    """The further deviation across regions, for each unit by which log house prices are lower than at origination."""

    curtailment_pct: Annotated[float, Field(ge=0, le=5), NUMBER] | None = None
    """The share of a paying balance that is prepaid in part each month."""
    turnover_pct: Annotated[float, Field(ge=0, le=10), NUMBER] | None = None
    """The chance that a seasoned loan at the market's rate is repaid for any reason but a lower rate."""
    turnover_ramp_months: Span | None = None
    """The age by which a loan has 63% of that chance."""
    lock_in: Annotated[float, Field(ge=0, le=2), NUMBER] | None = None
    """Less the slope of turnover for each point by which the loan's rate is below the market's."""
    refinance_pct: Chance | None = None
    """The chance of refinancing, far above the market's rate and for the first time."""
    refinance_midpoint_pct: Annotated[float, Field(ge=-1, le=5), NUMBER] | None = None
    """The points above the market's rate at which the chance is half that."""
    refinance_width_pct: Annotated[float, Field(ge=0.05, le=3), NUMBER] | None = None
    """The points of rate over which the odds in that S-curve rise by a factor of 2.7."""
    refinance_ramp_months: Span | None = None
    """The age by which a loan has 63% of its chance of refinancing."""
    burnout_pct: Chance | None = None
    """How much of the will to refinance is lost by each month far above the market's rate."""
    prepay_score: Slope | None = None
    """The slope of refinancing for each 100 points of credit score."""
    prepay_ltv: Slope | None = None
    """The slope of all prepayment in full for each 10 points of current LTV above 70."""
    prepay_fall: Effect | None = None
    """Its slope in the fall."""
    prepay_growth: Slope | None = None
    """The slope of turnover for each 10% that house prices rose in the last year."""
    reperforming_prepay: Share | None = None
    """How fast re-performing and forborne loans prepay, beside current ones."""

    forborne_2020_pct: Chance | None = None
    """For realised history only: the share of reference loans that fell 60 days late in 2020's forbearance."""
    refinancing_before_2009: Annotated[float, Field(ge=0.1, le=10), NUMBER] | None = None
    """For realised history only: how many times as fast loans refinanced before lending tightened."""
    liquidation_before_2009: Annotated[float, Field(ge=0.1, le=10), NUMBER] | None = None
    """For realised history only: how many times as fast loans were liquidated before the workouts of April 2009."""


class Forbearance(Model):
    """A wave of borrowers who are allowed to stop paying. They count as late. The defaults are like 2020."""

    share_pct: Annotated[float, Field(gt=0, le=50), NUMBER] = 8.2
    """The share of the paying balance that falls 60 days late in forbearance. Weaker borrowers do so more."""
    first_month: Month = 3
    """The month of the projection in which the first of them are 60 days late."""
    over_months: Annotated[int, Field(ge=1, le=36), NUMBER] = 2
    """They arrive evenly over this many months."""
    exit_pct: Annotated[float, Field(ge=1, le=50), NUMBER] = 11
    """The share that leaves forbearance each month. Those that do none of the next three catch up."""
    deferred_pct: Percent = 29
    """Of the leavers, the share whose missed payments are put off, free of interest, to the loan's end."""
    modified_pct: Percent = 8
    failed_pct: Percent = 4
    """Of the leavers, the share that stays late with no workout."""
    relief_months: Months = 17
    """From two months before the first month, for this long, unemployment does not reach borrowers, and liquidations
    run at a quarter of their pace."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (total := self.deferred_pct + self.modified_pct + self.failed_pct) > 100:
            raise ValueError(f"deferred_pct, modified_pct and failed_pct add up to {total:g}; keep it to 100")
        return self


class TransitionModel(Model):
    """Settings of the transition model."""

    defaults_multiple: Multiple = 1
    """Multiplies the chance that a current loan falls late, and so, near enough, the defaults."""
    prepayment_multiple: Multiple = 1
    """Multiplies the chance that a paying loan prepays."""
    severity_multiple: Multiple = 1
    """Multiplies the loss on each liquidation, up to all that is owed."""
    workouts: Literal["crisis", "today"] = "crisis"
    """Whether a fall in house prices makes workouts as harsh as it did in 2007 to 2011, or leaves them as today."""
    forbearance: Forbearance | None = None
    state_prices_pct: Annotated[dict[str, Annotated[Curve, within(-95, 1000)]], BY_STATE] | None = None
    """Shocks to states' house prices, by postal code or name, on top of the national path: -25 puts a state's prices a
    quarter below where they would have been. A curve's last value holds."""
    coefficients: TransitionCoefficients | None = None
    uncertainty: Uncertainty | None = None
    """For `price`: how far its random economies stray from the scenario's. Default: as in US history."""
