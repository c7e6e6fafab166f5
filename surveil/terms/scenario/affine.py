"""The parameters of the seven-variable economy of Capponi, Van Nieuwerburgh and Wu (2025), and its start.

Fields that end in `_pct` are in percent. All others act on fractions, with one step a month.
"""

import re
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from surveil.core.model import NUMBER, Model, RatePercent
from surveil.core.units import Floats

VARIABLES = (
    "one_year",
    "slope",
    "credit_return",
    "credit_spread",
    "layoffs",
    "house_growth",
    "income_growth",
)
"""The order of every vector, and of the rows and columns of every matrix."""
ONE_YEAR, SLOPE, CREDIT_RETURN, CREDIT_SPREAD, LAYOFFS, HOUSE_GROWTH, INCOME_GROWTH = range(len(VARIABLES))

_ORDER = ", ".join(VARIABLES)
_UNPRICED = (CREDIT_SPREAD, LAYOFFS, INCOME_GROWTH)
# A correlation matrix with a smaller eigenvalue is singular but for rounding.
_SINGULAR = 1e-7


def _month(value: Any) -> Any:
    if not (isinstance(value, str) and re.fullmatch(r"[0-9]{4}-(0[1-9]|1[0-2])", value)):
        raise ValueError("write a month as YYYY-MM")
    return value


def _seven(entries: tuple[Any, ...]) -> tuple[Any, ...]:
    if len(entries) != len(VARIABLES):
        raise ValueError(f"has {len(entries)} entries; give one for each of {_ORDER}")
    return entries


YearMonth = Annotated[str, BeforeValidator(_month)]
Coefficient = Annotated[float, Field(ge=-1e6, le=1e6), NUMBER]
Loading = Annotated[float, Field(ge=-10, le=10), NUMBER]
Level = Annotated[float, Field(ge=-30, le=30), NUMBER]
Vector = Annotated[tuple[Coefficient, ...], AfterValidator(_seven)]
Matrix = Annotated[tuple[Vector, ...], AfterValidator(_seven)]


def largest_root(companion: Floats) -> float:
    """Return the largest modulus of a VAR's eigenvalues. From 1 on, the VAR never returns to its mean."""
    return float(np.abs(np.linalg.eigvals(companion)).max())


def is_positive_definite(covariance: Floats) -> bool:
    """Whether a symmetric matrix has a Cholesky factor that rounding would not destroy."""
    if (np.diag(covariance) < 1e-30).any():
        return False
    scale = np.sqrt(np.diag(covariance))
    return bool(np.linalg.eigvalsh(covariance / np.outer(scale, scale))[0] > _SINGULAR)


def _stable(companion: Matrix) -> Matrix:
    if (root := largest_root(np.array(companion))) >= 1:
        raise ValueError(
            f"the physical VAR is explosive: its largest eigenvalue is {root:.4f}, and must be below 1"
        )
    return companion


def _covariance(rows: Matrix) -> Matrix:
    matrix = np.array(rows)
    if len(uneven := np.argwhere(~np.isclose(matrix, matrix.T, rtol=1e-6, atol=0))):
        row, column = uneven[0] + 1
        raise ValueError(
            f"is not symmetric: row {row}, column {column} must equal row {column}, column {row}"
        )
    # Trying ever larger corners of the matrix finds the first variable at fault.
    for size, name in enumerate(VARIABLES, 1):
        if not is_positive_definite(matrix[:size, :size]):
            raise ValueError(
                f"is not positive definite: raise the variance of {name} (row {size}) or cut its covariances"
            )
    if np.diag(matrix).max() > 0.01:
        raise ValueError("has a shock of over 10% a month; write it in fractions, not percent")
    return rows


def _priced(rows: tuple[Any, ...]) -> tuple[Any, ...]:
    if priced := [f"{VARIABLES[row]} (entry {row + 1})" for row in _UNPRICED if np.any(rows[row])]:
        raise ValueError(f"the model does not price the shock to {' or '.join(priced)}; write 0 there")
    return rows


class Variables(Model):
    """A value for each of the seven variables. Yields and spreads are annual, and the rest monthly."""

    one_year_pct: Level
    slope_pct: Level
    """The 10-year Treasury yield less the 1-year."""
    credit_return_pct: Level
    """The log return on BBB corporate bonds."""
    credit_spread_pct: Level
    """The Baa yield less the 10-year Treasury yield."""
    layoffs_pct: Level
    house_growth_pct: Level
    income_growth_pct: Level

    def vector(self) -> Floats:
        """Return the seven values as fractions."""
        return np.array([getattr(self, f"{name}_pct") / 100 for name in VARIABLES])

    @classmethod
    def of(cls, fractions: Floats, **others: Any) -> Self:
        """The inverse of `vector`."""
        stated = zip(VARIABLES, (100 * fractions).round(8).tolist(), strict=True)
        return cls.model_validate({f"{name}_pct": value for name, value in stated} | others)


class StartingState(Variables):
    """The economy in the last month before a projection."""

    month: YearMonth
    mortgage_rate_pct: RatePercent


class RateRule(Model):
    """An annual rate that is linear in the 1-year yield and the slope, both taken as levels."""

    intercept_pct: Level
    one_year: Loading
    slope: Loading

    def at(self, state: Variables) -> float:
        """Return the rate in a state, as a fraction."""
        return (self.intercept_pct + self.one_year * state.one_year_pct + self.slope * state.slope_pct) / 100


class Sample(Model):
    """The months that the coefficients were estimated on."""

    first: YearMonth
    last: YearMonth
    stand_ins: tuple[str, ...] = ()
    """What was used in place of a series or a regression that was not to be had."""


class AffineEconomy(Model):
    """A vector autoregression (VAR) for z, the variables less their means, with prices of risk and a starting state.

    z(t) = companion z(t-1) + L e(t), where L is the Cholesky factor of `covariance`. The shocks e are standard
    normal under the physical measure. Under the risk-neutral one their mean is -(risk_level + risk_slope z(t-1)).
    """

    kind: Literal["economy"] = "economy"
    format: Literal[1] = 1
    sample: Sample
    start: StartingState
    means: Variables
    companion: Annotated[Matrix, AfterValidator(_stable)]
    covariance: Annotated[Matrix, AfterValidator(_covariance)]
    risk_level: Annotated[Vector, AfterValidator(_priced)]
    """The paper's Lambda 0."""
    risk_slope: Annotated[Matrix, AfterValidator(_priced)]
    """The paper's Lambda 1."""
    short_rate: RateRule
    """The one-month riskless rate, continuously compounded."""
    libor: RateRule
    sofr: RateRule
    mortgage_slope: Loading
    """The move in the mortgage rate for each unit that the 10-year yield moves."""
