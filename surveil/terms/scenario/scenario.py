"""A scenario: what is assumed about a pool and the index from the start of a projection."""

from contextlib import suppress
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, ValidationError, field_validator, model_validator
from pydantic.json_schema import SkipJsonSchema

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
    FALLBACK_WITH_ECONOMY,
    MODEL_FIELDS,
    ModelName,
    ParameterSet,
    fallback_fields,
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
    """What projects the pool. Default: with no economy, the assumed speeds below; with one, transition, or logit
    beside a key that transition has no use for."""
    unnamed_model: SkipJsonSchema[bool] = False
    """Whether `model` was filled in as the scenario was read, so that a command's arguments may still choose it."""
    parameters: ParameterSet = "calibrated"
    """The logit or household model as its authors published it, or as calibrated to the 2007 vintage."""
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
    The transition model takes none.
    """
    delinquency_pct: Annotated[Curve, within(0, 100)] = 0
    """Share of the performing balance that is distressed but will cure."""
    rate_cut_pct: Annotated[Curve, within(0, 30)] = 0
    """Points by which modifications hold every performing loan's rate below its original rate."""
    index_pct: Annotated[Curve, within(-10, 100, daily=True)] | None = None
    """The index for each projected payment, or by date of fixing. Default: flat at its level at the start."""
    already_delinquent: AlreadyDelinquent = Field(default_factory=AlreadyDelinquent)
    fallback_late_default_pct: Percent | None = None
    """The `default_pct` of `already_delinquent`, if the scenario runs under a model that reads it. It selects none."""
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
        # Only a scenario that an earlier release stored has an economy and no model.
        return self.model or (DEFAULT_MODEL if self.economy is None else FALLBACK_WITH_ECONOMY)

    def reads(self, field: str) -> bool:
        """Whether the scenario's model takes any account of one of its fields, such as "cdr" or "seed"."""
        return field not in unused_fields(self.pool_model)

    def changes_for(self, model: ModelName) -> dict[str, Any]:
        """Return the changes that put it under a model, with the delay and the late loans' fate that go with that."""
        changes: dict[str, Any] = {"model": model, "unnamed_model": False}
        had_lag, has_lag = self.reads("lag_months"), "lag_months" not in unused_fields(model)
        own_lag = Scenario(name="own", model=self.pool_model).lag_months
        if had_lag and not has_lag and self.lag_months == own_lag:
            changes["lag_months"] = 0
        if has_lag and not had_lag:
            # A scenario keeps its delay from model to model, and one with an economy has the fallback's.
            source = FALLBACK_WITH_ECONOMY if self.economy else model
            changes["lag_months"] = MODEL_FIELDS[source].lag_months or 0
            if (share := self.fallback_late_default_pct) is not None:
                changes |= {"already_delinquent": {"default_pct": share}, "fallback_late_default_pct": None}
        return changes

    @model_validator(mode="before")
    @classmethod
    def _fill_in(cls, given: Any) -> Any:
        # A stored or copied scenario spells out every field that its release had, and nothing is to be added to it.
        # It is told by its `format`, which the reader of files does not pass on.
        if not isinstance(given, dict) or "format" in given:
            return given
        given = _with_model(given)
        # The model's name is not checked yet, and may be anything, so it is compared and not looked up.
        for name, fields in MODEL_FIELDS.items():
            if name == (given.get("model") or DEFAULT_MODEL):
                if "already_delinquent" not in fields.refuses:
                    given = _with_late_default(given)
                if fields.lag_months is not None:
                    given = {"lag_months": fields.lag_months} | given
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cumulative_default and self.cdr != 0:
            raise ValueError("give cdr or cumulative_default, not both")
        fields = type(self).model_fields
        # In a stored or copied scenario, only a changed value is a statement.
        written = set() if "format" in self.model_fields_set else self.model_fields_set
        raise_faults(
            ((name,), unused_advice(self.pool_model, name))
            for name in unused_fields(self.pool_model)
            if (name in written and getattr(self, name) is not None)
            or getattr(self, name) != fields[name].get_default(call_default_factory=True)
        )
        return self


def fallback_keys(given: dict[str, Any]) -> list[str]:
    """Return the keys by which a scenario, as it is written, selects the fallback if it names no model."""
    # An empty `already_delinquent` takes back a template's share, which is a statement. Any other empty key is none.
    return [
        key
        for key in fallback_fields()
        if given.get(key) is not None or key in given.keys() & {"already_delinquent"}
    ]


def _with_model(given: dict[str, Any]) -> dict[str, Any]:
    """Name the model of a scenario that needs one, so that it keeps that model once it is stored."""
    if given.get("model") is not None:
        return given
    if given.get("transition") is not None:
        return given | {"model": DEFAULT_WITH_ECONOMY}
    if given.get("economy") is None:
        return given
    model = FALLBACK_WITH_ECONOMY if fallback_keys(given) else DEFAULT_WITH_ECONOMY
    return given | {"model": model, "unnamed_model": True}


def _with_late_default(given: dict[str, Any]) -> dict[str, Any]:
    """Lay a scenario's own `already_delinquent` over its fallback share, as a file is laid over its template."""
    share, own = given.get("fallback_late_default_pct"), given.get("already_delinquent", {})
    if share is not None and isinstance(own, dict | None):
        with suppress(ValidationError):  # A bad share stays, to be reported under its own key.
            rule = {"default_pct": AlreadyDelinquent(default_pct=share).default_pct} | (own or {})
            kept = {key: value for key, value in rule.items() if value is not None and own is not None}
            return given | {"already_delinquent": kept, "fallback_late_default_pct": None}
    return given
