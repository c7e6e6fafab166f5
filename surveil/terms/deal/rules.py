"""The rules of a deal: its tests, principal priorities, loss rule, calls, index and rounding."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from surveil.core.model import NUMBER, Model, Month, Months, Name, Percent, RatePercent

TestName = Literal["credit_enhancement", "cumulative_loss", "delinquency", "ssra", "a1_loss"]
TEST_NAMES: tuple[TestName, ...] = get_args(TestName)

Basis = Literal["call", "clean-up", "maturity"]
"""Where a projection ends: at the earlier of the two calls, at the clean-up call only, or at neither."""
PriceBasis = Literal["call", "clean-up", "maturity", "optimal"]
"""Where simulated paths end: as a projection does or, with "optimal", wherever a call pays the issuer."""


class CreditEnhancementTest(Model):
    """A test that passes while the subordinate classes' share of the pool is at least the minimum."""

    minimum_pct: Percent


class CumulativeLossTest(Model):
    """A test that passes while cumulative losses, over the cut-off balance, are at most a limit that steps up."""

    measure: Literal["net_loss", "credit_events"] = "net_loss"
    """What is added up: losses less recoveries, or the balance of the loans that had a credit event."""
    limits_pct: Annotated[tuple[Percent, ...], Field(min_length=1)]
    """One limit for each step. The last holds to maturity."""
    step_payments: Month = 12
    """Payments in each step."""


class DelinquencyTest(Model):
    """A test that passes while the mean distressed balance is below a share of the subordinate balance less losses."""

    factor_pct: Percent
    """That share. The losses are those of the same payment date."""
    average_payments: Annotated[int, Field(ge=1, le=24), NUMBER] = 6
    """Payment dates in the mean, this one included."""
    days_late: Annotated[int, Field(ge=60, le=180, multiple_of=30), NUMBER] = 60
    """How late a loan must be to count as distressed when it is read from a loan file."""


class SupplementalReduction(Model):
    """Extra principal for the sold classes when, with their twins, they exceed a share of the current pool (SSRA)."""

    threshold_pct: Percent


class A1LossTest(Model):
    """A test that passes until cumulative net loss first exceeds the limit. From then on A-1's schedule stops."""

    limit_pct: Percent
    """Of the cut-off balance."""


class Tests(Model):
    """The monthly tests. One that is left out does not apply.

    The subordinate classes share in principal while credit_enhancement, cumulative_loss and delinquency all pass.
    """

    credit_enhancement: CreditEnhancementTest | None = None
    cumulative_loss: CumulativeLossTest | None = None
    delinquency: DelinquencyTest | None = None
    ssra: SupplementalReduction | None = None
    a1_loss: A1LossTest | None = None

    def thresholds(self) -> Iterator[tuple[TestName, int, float]]:
        """Yield each test with the first payment of each of its thresholds, and that threshold in percent."""
        if self.credit_enhancement:
            yield "credit_enhancement", 1, self.credit_enhancement.minimum_pct
        if self.cumulative_loss:
            for step, limit in enumerate(self.cumulative_loss.limits_pct):
                yield "cumulative_loss", step * self.cumulative_loss.step_payments + 1, limit
        if self.delinquency:
            yield "delinquency", 1, self.delinquency.factor_pct
        if self.ssra:
            yield "ssra", 1, self.ssra.threshold_pct
        if self.a1_loss:
            yield "a1_loss", 1, self.a1_loss.limit_pct


class ScheduleStep(Model):
    """A run of payments that each repay the same share of the original layer."""

    payments: Month
    each_pct: Percent


class A1Schedule(Model):
    """A senior class's fixed repayments. After the last step it takes all senior stated principal."""

    tranche: Name = "A-1"
    steps: tuple[ScheduleStep, ...]
    additional_from_payment: Month | None = None
    """From this payment on, all that is left is repaid as a supplemental reduction."""

    @field_validator("steps")
    @classmethod
    def _check(cls, steps: tuple[ScheduleStep, ...]) -> tuple[ScheduleStep, ...]:
        total = sum(step.payments * step.each_pct for step in steps)
        if round(total, 8) > 100:
            raise ValueError(f"the steps repay {total:g}% of the class; lower them to at most 100%")
        return steps


class Principal(Model):
    """The rules for who receives principal. An order names layers; a class and its twin share pro rata."""

    locked_out: Literal["all", "unscheduled"] = "all"
    """The stated principal that the subordinate classes lose while a test fails."""
    a1: A1Schedule | None = None
    senior_order: tuple[Name, ...] | None = None
    """Default: from the top down."""
    subordinate_order: tuple[Name, ...] | None = None
    """Default: the subordinate classes from the top down, then the senior ones from the bottom up."""
    supplemental_order: tuple[Name, ...] | None = None
    """Default: the sold classes, in the subordinate order."""


class SeverityTier(Model):
    """The severity of credit events from a cumulative share of the cut-off balance up to the next tier."""

    from_pct: Percent
    severity_pct: Percent


class ModificationStep(Model):
    """One rung of the ladder that absorbs modification loss."""

    tranche: Name
    against: Literal["interest", "principal"]


class Losses(Model):
    """The rules by which credit events and modifications become write-downs."""

    rule: Literal["actual", "fixed_severity"] = "actual"
    """Whether the classes bear what is really lost on a defaulted loan, or a stated share of its balance."""
    tiers: tuple[SeverityTier, ...] = ()
    """For fixed severity only."""
    credit_event_months: Months | None = None
    """For fixed severity only: a default is a credit event after at most this many months. Default: 6."""
    modification_order: tuple[ModificationStep, ...] | None = None
    """Default: from the bottom up, interest before principal; an exchangeable's parts go together."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        starts = [tier.from_pct for tier in self.tiers]
        if self.rule == "actual" and starts:
            raise ValueError("remove the tiers, or set rule to fixed_severity")
        rising = all(lower < upper for lower, upper in pairwise(starts))
        if self.rule == "fixed_severity" and not (starts and starts[0] == 0 and rising):
            raise ValueError("fixed severity needs tiers whose from_pct starts at 0 and rises")
        return self


class Calls(Model):
    """The issuer's options to redeem at par. One that is left out does not exist."""

    from_payment: Month | None = None
    """The first payment of the time call."""
    clean_up_pct: Percent | None = None
    """The share of the cut-off balance at or below which the deal can be called."""


class IndexFallback(Model):
    """The move from LIBOR to 30-day average SOFR plus a spread."""

    from_date: date
    """Applies to rates fixed on or after this date."""
    spread_pct: RatePercent


class Index(Model):
    """The rate that coupons float on."""

    name: Literal["SOFR", "LIBOR", "none"]
    """`none` pays the margin alone, as a reinsurance premium does."""
    initial_pct: RatePercent = 0
    """The level at closing, held flat unless a scenario gives a path."""
    fallback: IndexFallback | None = None
    day_count: Literal["30/360"] | None = None
    """Default: actual/360, between payment dates moved to business days. On 30/360 the dates stay unmoved."""


class Rounding(Model):
    """The deal's rounding of percentages. Dollars always round to the cent. Halves go up."""

    percent_places: Annotated[int, Field(ge=2, le=8), NUMBER] = 5
    """Decimals of a percentage point kept in tests and coupons."""
    principal_split: bool = True
    """Whether principal is split on the rounded Senior Percentage (STACR) or the exact one (CAS)."""
