"""A scenario's changes to the Congressional Budget Office's (2022) model. The defaults are the paper's."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from surveil.core.model import NUMBER, Fault, Model, raise_faults
from surveil.core.units import Floats
from surveil.terms.scenario.affine import is_positive_definite, largest_root

Number = Annotated[float, Field(ge=-1000, le=1000), NUMBER]
Three = tuple[Number, Number, Number]
Four = tuple[Number, Number, Number, Number]
Five = tuple[Number, Number, Number, Number, Number]
Deviation = Annotated[float, Field(gt=0, le=10), NUMBER]
Correlation = Annotated[float, Field(gt=-1, lt=1), NUMBER]
Response = Annotated[float, Field(ge=-5, le=5), NUMBER]


class Var(Model):
    """The vector autoregression (equation 1) of quarterly house price growth, unemployment and the 10-year yield."""

    lags: tuple[Three, Three, Three] = (
        (0.889, 0.0145, -0.0149),
        (-0.135, 0.956, 0.0138),
        (0.0676, 0.00275, 0.974),
    )
    """Each variable's loadings on last quarter's three. Default: Table 1."""
    sd_pct: tuple[Deviation, Deviation, Deviation] = (0.552, 0.247, 0.36)
    """Of the quarterly shocks, in points. The paper prints none: the default is estimated on 1991 to 2017."""
    correlations: tuple[Correlation, Correlation, Correlation] = (0.135, -0.195, -0.085)
    """Of the first shock with the second, the first with the third, and the second with the third."""

    @property
    def covariance(self) -> Floats:
        """Of the shocks, in fractions."""
        matrix, deviations = np.eye(3), np.array(self.sd_pct) / 100
        matrix[np.triu_indices(3, 1)] = matrix[np.tril_indices(3, -1)] = self.correlations
        return np.asarray(matrix * np.outer(deviations, deviations))

    @model_validator(mode="after")
    def _check(self) -> Self:
        faults: list[Fault] = []
        if (root := largest_root(np.array(self.lags))) >= 1:
            why = f"the VAR is explosive: its largest eigenvalue is {root:.4f}, and must be below 1"
            faults.append((("lags",), why))
        if not is_positive_definite(self.covariance):
            why = "the covariance is not positive definite; make the correlations smaller"
            faults.append((("correlations",), why))
        raise_faults(faults)
        return self


class Shift(Model):
    """The risk-neutral means of the shocks."""

    first_quarter_pct: Annotated[float, Field(ge=-20, le=20), NUMBER] = 0
    """Alpha 1: added to the first quarter's house price shock, in points."""
    every_quarter_pct: Annotated[float, Field(ge=-3, le=3), NUMBER] = -0.32495
    """Alpha 2: added to every quarter's."""
    unemployment: Response = -0.05
    """The shift in the unemployment shock for each point of shift in house prices (footnote 14)."""
    ten_year: Response = 0.14
    """Likewise for the 10-year yield."""


class Equation(Model):
    """Terms that replace the published ones. A spline lists its slopes, from the lowest segment up."""

    constant: Number | None = None
    cohort: Number | None = None
    """The effect of the year of origination that projections use."""
    age: Four | None = None
    """Per quarter, from 0, 4, 8 and 12 quarters."""
    ltv: tuple[Number, Number, Number, Number, Number, Number, Number] | None = None
    """Per point of current LTV, from 0, 60, 80, 90, 100, 110 and 120."""
    fico: Five | None = None
    """From 0, 650, 700, 750 and 800."""
    dti: Four | None = None
    """From 0, 15, 30 and 45."""
    unemployment: Number | None = None


class Hazard(Equation):
    """The log odds of default, as in Table 4."""

    size: Four | None = None
    """From 0, 80, 100 and 120 percent of the mean loan."""
    original_ltv: Five | None = None
    """Levels above 60, 80, 85, 90 and 95."""
    quarter: Three | None = None
    """Levels in the year's second, third and fourth quarters."""
    origination_spread: Number | None = None
    first_time: Number | None = None
    owner: Number | None = None
    cash_out: Number | None = None


class Prepayment(Hazard):
    """The log odds of prepayment, as in Table 4."""

    premium: Four | None = None
    """Per point of note rate over the market's, from -1, 0, 1 and 2."""
    burnout: Number | None = None


class Severity(Equation):
    """Loss over defaulted balance, as in Table 5. Appreciation and cover are fractions."""

    refinance: Number | None = None
    appreciation: Number | None = None
    original_ltv_below_80: Number | None = None
    uninsured: Number | None = None
    insured: Number | None = None
    cover: Number | None = None


class Equations(Model):
    """Coefficients of one's own, such as `surveil fit-logit` writes."""

    purchase_default: Hazard | None = None
    purchase_prepayment: Prepayment | None = None
    refinance_default: Hazard | None = None
    refinance_prepayment: Prepayment | None = None
    severity: Severity | None = None


class LogitModel(Model):
    """Settings of the logit model. A replay follows the scenario's economy, and so uses only `coefficients`."""

    var: Var = Field(default_factory=Var)
    shift: Shift = Field(default_factory=Shift)
    coefficients: Equations | None = None
