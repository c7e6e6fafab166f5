"""A scenario: what is assumed about a pool and the index from the start of a projection."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, field_validator, model_validator

from surveil.core import limits
from surveil.core.model import NUMBER, Model, Month, Name, Percent, raise_faults
from surveil.core.units import Floats
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.curves import Curve, Psa, Sda, within
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.household import HouseholdModel
from surveil.terms.scenario.jump import JumpModel
from surveil.terms.scenario.logit import LogitModel
from surveil.terms.scenario.models import (
    DEFAULT_MODEL,
    DEFAULT_WITH_ECONOMY,
    MODEL_FIELDS,
    ModelName,
    ParameterSet,
    unused_advice,
    unused_fields,
)
from surveil.terms.scenario.transition import TransitionModel

LONGEST_DELAY = 120
"""The most months from a default to its credit event."""

DelayCurve = Annotated[Curve, within(0, LONGEST_DELAY)]


class Lognormal(Model):
    """A delay that differs from loan to loan."""

    mean_months: Annotated[Curve, within(1, 60)]
    sd_months: Annotated[float, Field(gt=0, le=60), NUMBER]


class LognormalDelay(Model):
    """A delay by which each month's defaults resolve over the following months, in lognormal shares."""

    lognormal: Lognormal


def _delay_form(value: Any) -> str:
    spread = isinstance(value, LognormalDelay) or (isinstance(value, dict) and "lognormal" in value)
    return "<lognormal>" if spread else "<fixed>"


Delay = Annotated[
    Annotated[DelayCurve, Tag("<fixed>")] | Annotated[LognormalDelay, Tag("<lognormal>")],
    Discriminator(_delay_form),
]


class CumulativeDefault(Model):
    """A lifetime default total and its timing, in place of a CDR."""

    total_pct: Percent
    """Of the performing balance at the start of the projection."""
    timing_pct: Annotated[tuple[Percent, ...], Field(min_length=1, max_length=limits.MONTHS)]
    """The share of the total in each period, spread evenly within it. The shares add up to 100."""
    period_months: Month = 12

    @field_validator("timing_pct")
    @classmethod
    def _check(cls, timing: tuple[float, ...]) -> tuple[float, ...]:
        if abs(sum(timing) - 100) > 0.1:
            raise ValueError(f"the shares add up to {sum(timing):g}; make them add up to 100")
        return timing

    def monthly_shares(self, months: int) -> Floats:
        """Return the fraction of the total that is due in each of the first `months` months."""
        shares = np.repeat(self.timing_pct, self.period_months) / (sum(self.timing_pct) * self.period_months)
        return np.asarray(np.pad(shares, (0, months))[:months])


class ForcedTest(Model):
    """A result that a test is made to have over a run of the deal's payments, whatever the pool does."""

    test: Literal["credit_enhancement", "cumulative_loss", "delinquency", "a1_loss"]
    result: Literal["fail", "pass"] = "fail"
    first_payment: Month = 1
    last_payment: Month = limits.MONTHS

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.last_payment < self.first_payment:
            raise ValueError("the last payment comes before the first; swap them")
        return self


class AlreadyDelinquent(Model):
    """What becomes of the loans that are distressed when a projection starts from a reported month."""

    default_pct: Percent = 100
    """The share that ends as credit events, with the scenario's delay and severity."""
    cure_months: Month = 12
    """The rest stays in the performing balance, and stops being distressed evenly over this many months."""


class Scenario(Model):
    """What is assumed about a pool and the index. Month 1 is the first month of collections that is projected."""

    kind: Literal["scenario"] = "scenario"
    format: Literal[1] = 1
    name: Name
    description: str = ""
    economy: Economy | None = None
    """House prices, unemployment and rates, from which a model derives prepayments, defaults and losses."""
    model: ModelName | None = None
    """What projects the pool. Default: logit if there is an economy, else the assumed speeds below."""
    parameters: ParameterSet = "calibrated"
    """The model as its authors published it, or as calibrated to the 2007 vintage."""
    transition: TransitionModel | None = None
    """For the transition model: multiples, forbearance, workouts and parameters of one's own."""
    household: HouseholdModel | None = None
    """For the household model: prepayment curves of one's own."""
    jump: JumpModel | None = None
    """For the jump model. Default: Golding and Lucas's base case."""
    logit: LogitModel | None = None
    """For the logit model: its VAR, risk-neutral shift and coefficients. Default: CBO's."""
    seed: Annotated[int, Field(ge=0, lt=2**63), NUMBER] = 1
    """For the replay of a model with random draws."""
    cpr: Annotated[Curve, within(0, 100, Psa)] = 0
    """Annual prepayment rate in percent, on the performing balance."""
    cdr: Annotated[Curve, within(0, 100, Sda)] = 0
    """Annual default rate in percent, on the performing balance."""
    cumulative_default: CumulativeDefault | None = None
    severity_pct: Annotated[Curve, within(0, 200)] = 25
    """Net loss over defaulted balance, in the month that the default resolves."""
    lag_months: Delay = 0
    """Months from default to credit event, by month of default. Loans are distressed meanwhile.

    Under the logit model the default is lognormal, with a mean of 20 months and a deviation of 12. Under
    the jump model it is 24. Households draw their own, and this then applies only to loans already delinquent.
    """
    delinquency_pct: Annotated[Curve, within(0, 100)] = 0
    """Share of the performing balance that is distressed but will cure."""
    rate_cut_pct: Annotated[Curve, within(0, 30)] = 0
    """Points by which modifications hold every performing loan's rate below its original rate."""
    index_pct: Annotated[Curve, within(-10, 100, daily=True)] | None = None
    """The index for each projected payment, or by date of fixing. Default: flat at its level at the start."""
    already_delinquent: AlreadyDelinquent = Field(default_factory=AlreadyDelinquent)
    force: tuple[ForcedTest, ...] = ()
    convention: Literal["memorandum", "standard"] = "memorandum"
    """The order of prepayment and amortisation: the offering memoranda's, or the Standard Formulas'."""
    advanced: bool = False
    """Whether defaulted loans go on amortising until they resolve, as when a servicer advances."""
    to: Basis | None = None
    """Where the projection ends, unless the command says otherwise. Default: clean-up."""

    @property
    def pool_model(self) -> ModelName:
        """The model that projects the pool."""
        return _chosen_model(self.model, self.economy)

    def reads(self, field: str) -> bool:
        """Whether the scenario's model takes any account of one of its fields, such as "cdr" or "seed"."""
        return field not in unused_fields(self.pool_model)

    @model_validator(mode="before")
    @classmethod
    def _default_delay(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        # The model's name is not checked yet, and may be anything, so it is compared and not looked up.
        chosen = _chosen_model(given.get("model"), given.get("economy"))
        for name, fields in MODEL_FIELDS.items():
            if name == chosen and fields.lag_months is not None:
                return {"lag_months": fields.lag_months} | given
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cumulative_default and self.cdr != 0:
            raise ValueError("give cdr or cumulative_default, not both")
        fields = type(self).model_fields
        # A stored or copied scenario spells out every field that its release had, so there only a changed value
        # is a statement. It is told by its `format`, which the reader of files does not pass on.
        written = set() if "format" in self.model_fields_set else self.model_fields_set
        raise_faults(
            ((name,), unused_advice(self.pool_model))
            for name in unused_fields(self.pool_model)
            if (name in written and getattr(self, name) is not None)
            or getattr(self, name) != fields[name].default
        )
        return self


def _chosen_model(model: ModelName | None, economy: object) -> ModelName:
    return model or (DEFAULT_MODEL if economy is None else DEFAULT_WITH_ECONOMY)
