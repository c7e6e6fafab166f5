"""The Congressional Budget Office's coefficients (2022, Tables 4 and 5), and the calibrated changes to them.

Every term is a table with one row for each segment or level, and one column for each equation: purchase
default, purchase prepayment, refinance default, refinance prepayment (Table 4), and severity (Table 5).
"""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats
from surveil.terms.scenario.models import ParameterSet

DEFAULT, PREPAY, REFINANCE, SEVERITY = 0, 1, 2, 4
"""Columns. A refinance loan's two equations lie `REFINANCE` columns to the right of a purchase loan's."""


class Spline(NamedTuple):
    """A piecewise linear term, which is zero up to its first knot.

    Row k of `slopes` is the slope from knot k to the next, or from the last knot on.
    """

    knots: Floats
    slopes: Floats


class Coefficients(NamedTuple):
    """The terms of Tables 4 and 5, as Table 2 defines them.

    Rates, LTV, DTI and relative size are in percent, and age is in quarters.
    """

    age: Spline
    premium: Spline
    """The note rate less the market's mortgage rate."""
    ltv: Spline
    """Current: after amortisation and the change in house prices."""
    fico: Spline
    size: Spline
    """The original balance over that of the mean loan."""
    dti: Spline
    original_ltv: Floats
    """One row for each band between `ORIGINAL_LTV_BANDS`, which include their upper ends."""
    quarter: Floats
    """One row for each quarter of the calendar year."""
    origination_spread: Floats
    """The premium when the loan was made."""
    unemployment: Floats
    burnout: Floats
    """The premium a year earlier, if positive: a chance to refinance that was not taken."""
    first_time: Floats
    owner: Floats
    cash_out: Floats
    cohort: Floats
    """The year of origination; see `COHORTS`."""
    constant: Floats


class SeverityTerms(NamedTuple):
    """The terms that only Table 5 has. Appreciation since origination and cover are fractions."""

    refinance: float = 0.0513
    appreciation: float = -0.578
    original_ltv_below_80: float = 0.00743
    uninsured: float = -0.0484
    insured: float = -0.00969
    cover: float = -0.538


class Downturn(NamedTuple):
    """Additions to the published model, each per unit of the fall in the national index.

    The fall is the log of the index's peak since a loan was made over its current level, so all three vanish
    while prices rise. They are ours: without them the model shows under half of the 2007 vintage's loss.
    """

    dispersion: float = 0.0
    """Standard deviation of log house prices across regions."""
    default: float = 0.0
    """Log odds of default."""
    severity: float = 0.0
    deepest_fall: float = 0.24
    """That of 2007 to 2011. The additions were fitted on no deeper fall, so they stop growing there."""


class Parameters(NamedTuple):
    """All that the model needs besides loans and an economy."""

    coefficients: Coefficients
    severity: SeverityTerms
    downturn: Downturn


def _spline(rows: dict[float, tuple[float, ...]]) -> Spline:
    return Spline(np.array(list(rows), dtype=np.float64), np.array(list(rows.values()), dtype=np.float64))


ORIGINAL_LTV_BANDS = (60, 80, 85, 90, 95)

COHORTS = {
    2000: (1.414, 1.009, 1.942, 0.710, 0),
    2001: (1.393, 0.873, 1.677, 0.721, 0),
    2002: (1.541, 0.815, 1.885, 0.570, 0),
    2003: (1.513, 0.596, 1.666, 0.380, 0),
    2004: (1.568, 0.544, 1.815, 0.346, 0),
    2005: (1.623, 0.484, 1.794, 0.299, 0),
    2006: (1.717, 0.511, 1.906, 0.303, 0),
    2007: (1.602, 0.561, 1.930, 0.334, 0),
    2008: (1.166, 0.755, 1.687, 0.562, 0),
    2009: (0.0755, 0.502, 0.913, 0.334, 0),
    2010: (-0.349, 0.352, 0.795, 0.0583, 0),
    2011: (-0.378, 0.380, 0.793, -0.00126, 0),
    2012: (-0.709, 0.369, 0.416, 0.0629, 0),
    2013: (-0.121, 0.231, 0.691, -0.0249, 0),
    2014: (-0.160, 0.117, 0.852, 0.0458, 0),
    2015: (0, 0, 0, 0, 0),
}
"""The effect of each year of origination. Projections use their mean, as the paper does."""

_TABLES = Coefficients(
    age=_spline(
        {
            0: (1.082, 0.796, 1.000, 0.793, -0.00694),
            4: (0.163, 0.137, 0.210, 0.0691, 0.00898),
            8: (-0.0118, -0.0953, 0.0204, -0.0841, 0.0259),
            12: (0, 0, 0, 0, 0.00321),
            120: (0, 0, 0, 0, 0),
        }
    ),
    premium=_spline(
        {
            -1: (0, 0.524, 0, 0.478, 0),
            0: (0, 1.410, 0, 1.442, 0),
            1: (0, 0.575, 0, 0.487, 0),
            2: (0, 0.115, 0, 0.148, 0),
        }
    ),
    ltv=_spline(
        {
            0: (0.0352, 0.00617, 0.0500, 0.00323, 0.00122),
            60: (0.0514, -0.00183, 0.0476, -0.0112, -0.00162),
            80: (0.0363, -0.0212, 0.0336, -0.0320, -0.00517),
            90: (0.0479, -0.0257, 0.0310, -0.0242, -0.00281),
            100: (0.0275, -0.00658, 0.000223, -0.0245, -0.00122),
            110: (0.0228, -0.0117, 0.0265, 0.000547, -0.00141),
            120: (0.0134, -0.00902, 0.00687, -0.00674, 0.000421),
        }
    ),
    fico=_spline(
        {
            0: (-0.00545, 0.00352, -0.00380, 0.00208, -0.000108),
            650: (-0.00706, 0.00236, -0.00461, 0.00226, -0.000531),
            700: (-0.00558, 0.00257, -0.00781, 0.00198, -0.000166),
            750: (-0.0143, 0.000861, -0.0111, 0.00134, -0.000357),
            800: (-0.0161, -0.000518, -0.0209, -0.00173, 0.000936),
        }
    ),
    size=_spline(
        {
            0: (0.00102, 0.00992, -0.00754, 0.0116, 0),
            80: (0.00192, 0.00637, 0.000321, 0.00737, 0),
            100: (-0.00345, 0.00896, -0.00302, 0.0103, 0),
            120: (0.00112, 0.00177, 0.000602, 0.00200, 0),
        }
    ),
    dti=_spline(
        {
            0: (-0.0156, 0.00415, -0.0431, 0.0104, -0.00964),
            15: (0.00831, 0.000901, 0.0221, 0.000819, -0.00146),
            30: (0.0145, -0.00209, 0.0187, -0.00503, -0.000915),
            45: (-0.000304, -0.000968, 0.00642, -0.00394, -0.000215),
        }
    ),
    original_ltv=np.array(
        [
            (0, 0, 0, 0, 0),
            (-0.225, -0.239, 0.00748, -0.0954, 0),
            (-0.268, -0.290, -0.0640, -0.147, 0),
            (-0.454, -0.273, -0.0962, -0.0996, 0),
            (-0.423, -0.218, -0.147, -0.0688, 0),
            (-0.522, -0.309, 0.121, -0.174, 0),
        ]
    ),
    quarter=np.array(
        [
            (0, 0, 0, 0, 0),
            (0.0222, 0.119, -0.00365, 0.112, 0),
            (0.0424, 0.122, 0.0356, 0.169, 0),
            (0.0921, 0.0676, 0.0158, 0.102, 0),
        ]
    ),
    origination_spread=np.array([0.653, -0.152, 0.510, -0.0667, 0]),
    unemployment=np.array([0.104, -0.103, 0.151, -0.107, 0.00128]),
    burnout=np.array([0, -0.229, 0, -0.260, 0]),
    first_time=np.array([-0.160, -0.0959, -0.00121, -0.165, 0]),
    owner=np.array([0.0507, 0.150, -0.122, 0.212, 0]),
    cash_out=np.array([0, 0, -0.0329, 0.125, 0]),
    cohort=np.mean(list(COHORTS.values()), axis=0),
    constant=np.array([-11.71, -11.47, -13.17, -10.27, 0.418]),
)

PARAMETERS: dict[ParameterSet, Parameters] = {
    "published": Parameters(_TABLES, SeverityTerms(), Downturn()),
    "calibrated": Parameters(_TABLES, SeverityTerms(), Downturn(dispersion=1.0, default=2.5, severity=0.63)),
}
"""The calibrated dispersion is assumed. The other two additions were solved to match the 2007 vintage's credit events
and its loss."""
