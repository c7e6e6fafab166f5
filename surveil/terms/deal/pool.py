"""The description of a deal's reference pool."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from surveil.core import limits
from surveil.core.model import NUMBER, Dollars, Model, Month, Percent
from surveil.terms.us_states import BY_STATE


class RepLine(Model):
    """A representative line: a group of level-payment loans that is projected as one, at the cut-off date."""

    balance: Annotated[Dollars, Field(gt=0)]
    """The lines' balances are scaled together to the deal's cut-off balance."""
    rate_pct: Annotated[Percent, Field(le=30)]
    """The annual rate that the borrowers pay."""
    remaining_term: Month
    """In months, as is the original term."""
    original_term: Month = 360

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.remaining_term > self.original_term:
            raise ValueError("remaining_term exceeds original_term; correct one of them")
        return self


class CreditBucket(Model):
    """A share of the pool with like borrowers, at origination."""

    share_pct: Percent
    fico: Annotated[float, Field(ge=300, le=850), NUMBER]
    """The credit score."""
    ltv_pct: Annotated[float, Field(ge=1, le=200), NUMBER]
    """The loan over the value of the house."""
    dti_pct: Annotated[Percent, Field(ge=1)]
    """The borrower's debt payments over income."""
    mi_cover_pct: Percent = 0
    """The share of the loan that mortgage insurance covers."""


class PoolMeans(Model):
    """A pool's means at the cut-off date, weighted by balance, as a term sheet prints them."""

    wac_pct: Annotated[float, Field(ge=1, le=20), NUMBER] | None = None
    """The rate that the borrowers pay. With `wam` or `wala`, it stands in for rep lines."""
    wam: Annotated[float, Field(ge=1, le=480), NUMBER] | None = None
    """The remaining term, in months."""
    wala: Annotated[float, Field(ge=0, le=479), NUMBER] | None = None
    """The loans' age, in months."""
    fico: Annotated[float, Field(ge=500, le=830), NUMBER] | None = None
    """The credit score. With the LTV and the DTI, it stands in for a credit mix."""
    ltv_pct: Annotated[float, Field(ge=10, le=150), NUMBER] | None = None
    """The loan over the value of the house, at origination."""
    dti_pct: Annotated[float, Field(ge=5, le=65), NUMBER] | None = None
    """The borrowers' debt payments over income."""


class Pool(PoolMeans):
    """The loans behind a deal. Every rep line is taken to have the same credit mix.

    Models read the rep lines and the mix. Where means are given, those are derived from them as the file is read.
    """

    loan_count: Annotated[int, Field(ge=1, le=10_000_000), NUMBER] | None = None
    rep_lines: Annotated[tuple[RepLine, ...], Field(min_length=1, max_length=limits.REP_LINES)]
    credit_mix: Annotated[tuple[CreditBucket, ...], Field(max_length=limits.REP_LINES)] = ()
    """Needed only by models that derive defaults from borrowers."""
    state_shares_pct: Annotated[dict[str, Percent], BY_STATE] | None = None
    """The share of the balance in each state, by postal code or name. The largest few will do."""

    @field_validator("state_shares_pct")
    @classmethod
    def _check_states(cls, shares: dict[str, float] | None) -> dict[str, float] | None:
        # A printed table's rounding can add a few tenths.
        if shares and (total := sum(shares.values())) > 100.5:
            raise ValueError(f"the shares add up to {total:g}; make them add up to 100 at most")
        if shares and len(shares) > 1 and abs(total - 1) < 0.005:
            raise ValueError("the shares add up to 1, so they seem to be fractions; write them in percent")
        return shares or None

    @field_validator("credit_mix")
    @classmethod
    def _check(cls, mix: tuple[CreditBucket, ...]) -> tuple[CreditBucket, ...]:
        total = sum(bucket.share_pct for bucket in mix)
        if mix and abs(total - 100) > 0.1:
            raise ValueError(f"the shares add up to {total:g}; make them add up to 100")
        return mix
