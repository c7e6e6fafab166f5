"""The arrays that the simulation of one path works in. They are allocated once and reused by every path."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.pool import Defaults
from surveil.core.jit import step
from surveil.core.units import Floats
from surveil.models.household.parameters import DISCOUNT_WINDOW, HouseholdParameters
from surveil.models.household.records import Households, Singles, Unsigned

_LANES = 16
"""Single-precision numbers in a cache line, and in the widest vector."""
MONTH_BITS = (1 << np.arange(12)).astype(np.uint32)
"""Read from a table, since a shift would be done in 64-bit lanes."""


class Live(NamedTuple):
    """The households still paying, packed at the front. Bit j of a mask stands for month j of the year.

    A household's place changes as others leave; `household` is its lasting entry in `Households`.
    """

    household: Unsigned
    cohort: Unsigned
    key: Unsigned
    trouble: Unsigned
    """The mask of months short of cash, and 16 bits higher that of months over the borrowing limit."""
    marked: Unsigned
    """The places of those who may leave this year."""
    luck: Unsigned
    shock: Singles
    """The month's draws, for the job and for income."""
    prepays_at: Singles
    """The household prepays when its cohort's survival falls to this uniform draw."""
    income: Singles
    savings: Singles
    income_at_layoff: Singles


class Short(NamedTuple):
    """The households that are short of cash at some time this year. Prices are logs."""

    place: Unsigned
    key: Unsigned
    under_water: Unsigned
    """The mask of months in which a sale would not repay the loan."""
    log_value: Singles
    balance: Singles
    growth: Singles
    payment: Singles
    """Each month the balance, a share of that at the start, is multiplied by `growth` and falls by this."""
    year_ends: Singles
    """Own prices at the end of each year, from 3 years before the start; shape (years, households)."""


class CohortYear(NamedTuple):
    """Each cohort's terms, then its year: row j is the start of month j, and row 12 the year's end."""

    incentive: Singles
    """The note rate less the S-curve's midpoint."""
    ceiling: Singles
    slope: Singles
    """At the start, had no loan prepaid."""
    slope_per_month: Singles
    slope_per_prepaid: Singles
    unprepaid: Singles
    term: Singles
    survival: Singles
    """The chance of not having prepaid or matured since the start."""
    left: Floats
    """The share of the starting balance that is still owed."""
    weight: Floats
    """The starting balance of the households still paying, in cents. Within a year, rows hold its changes."""


class Calendar(NamedTuple):
    """One path's national log house prices and the keys of its draws, from `DISCOUNT_WINDOW` months ago."""

    prices: Singles
    month_keys: Unsigned
    year_keys: Unsigned


class Workspace(NamedTuple):
    """All the memory that the kernel writes to, apart from its results, since its steps may not allocate."""

    live: Live
    short: Short
    cohorts: CohortYear
    calendar: Calendar
    defaults: Defaults
    """The latest path's, in no order."""


def workspace_for(households: Households, model: HouseholdParameters, months: int, longest: int) -> Workspace:
    """Allocate for paths of `months` months, whose defaults take up to `longest` more to resolve."""
    # Room for the spare lanes of `padded`.
    count, cohorts = _LANES + len(households.balance), households.cohorts
    years = (DISCOUNT_WINDOW + months + longest) // 12 + 2

    def singles(rows: int) -> Singles:
        return _aligned((rows, count), np.float32)

    def unsigned(rows: int) -> Unsigned:
        return _aligned((rows, count), np.uint32)

    curve = model.s_curves.at(cohorts.rate)
    # In the order of `CohortYear`'s first fields.
    terms = (
        cohorts.rate - model.midpoint_incentive,
        curve.ceiling * model.prepayment_scale,
        curve.slope + curve.slope_per_month * cohorts.age,
        curve.slope_per_month,
        curve.slope_per_prepaid,
        1 - cohorts.prepaid,
        cohorts.remaining_term,
    )
    width = len(cohorts.rate)
    padded_terms = np.pad(np.array(terms, dtype=np.float32), ((0, 0), (0, -width % _LANES)))
    survival = np.zeros((13, padded_terms.shape[1]), dtype=np.float32)
    prices = np.zeros(12 * years, np.float32)
    return Workspace(
        Live._make((*unsigned(6), *singles(5))),
        Short._make((*unsigned(3), *singles(4), singles(years))),
        CohortYear._make((*padded_terms, survival, *np.zeros((2, 13, width)))),
        Calendar(prices, np.zeros(12 * years, np.uint32), np.zeros(years, np.uint32)),
        Defaults(*np.zeros((len(Defaults._fields), count), dtype=np.int64)),
    )


@step
def padded(count: int) -> int:
    """Round a loop's length up to whole vectors: spare lanes cost less than a scalar remainder."""
    return (count + _LANES - 1) & -_LANES


def _aligned(shape: tuple[int, ...], kind: type) -> np.ndarray:
    """Return 4-byte zeros whose rows start on cache lines, so that no vector straddles two."""
    shape = (*shape[:-1], shape[-1] // _LANES * _LANES)
    spare: np.ndarray = np.zeros(np.prod(shape) + _LANES, dtype=kind)
    # Skip to the first address that is a multiple of 64 bytes.
    return spare[-spare.ctypes.data % 64 // 4 :][: np.prod(shape)].reshape(shape)
