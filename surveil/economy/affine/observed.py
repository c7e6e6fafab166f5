"""The seven variables month by month, built from FRED series as in the paper's appendix A.1."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.phrases import Phrase, call
from surveil.core.units import Bools, Floats, or_else
from surveil.economy.catalog import remark_use
from surveil.economy.history import month_name
from surveil.economy.series import Monthly, Observations, SeriesSet, monthly_means
from surveil.economy.shipped import shipped_series
from surveil.terms.scenario.affine import CREDIT_RETURN, HOUSE_GROWTH

FIRST_MONTH = month_number(date(2001, 1, 1))
"""Where the paper's sample begins (section 4.1). The layoff rate goes back only one month further."""
BOND_INDEX, CASE_SHILLER, FHFA = "BAMLCC0A4BBBTRIV", "CSUSHPINSA", "HPIPONM226S"
STAND_INS = {
    CREDIT_RETURN: f"a return built from Baa yields stands in for {BOND_INDEX}",
    HOUSE_GROWTH: f"the FHFA index, averaged over three months, stands in for {CASE_SHILLER}",
}

# The stand-in for the BBB index has an assumed duration, in years. A yield overstates a return, since bonds
# are downgraded: the monthly drag is the mean gap to the index from 2001 to February 2025.
_BOND_DURATION, _BOND_DRAG = 7.0, 0.00088
# Ten earlier years are read too, so that the seasons of the first months are known.
_EARLIER = 120
# The 3x5 moving average of the X-11 method, less its centre: with that, a fifth of each month's shock would
# be taken for its season, and house prices would look smoother and more persistent than they are.
_SEASON_WEIGHTS = np.array([1, 2, 3, 0, 3, 2, 1])
_YEAR_WEIGHTS = np.array([0.5, *[1] * 11, 0.5]) / 12
# In FRED's own units a series stays between the first and the last figure, and exceeds the second at times.
_RATE = (-2.0, 0.25, 30.0)
_RANGES = {
    "JTSLDR": (0.0, 0.25, 30.0),
    "A229RC0": (1e3, 1e3, 1e7),
    **dict.fromkeys((BOND_INDEX, CASE_SHILLER, FHFA), (20.0, 20.0, 1e5)),
}


class Observed(NamedTuple):
    """The economy's past, with one row a month from January 2001, in fractions. What is not known is NaN."""

    variables: Floats
    """Shape (months, 7)."""
    stood_in: Bools
    """Shape (months, 7): where a value comes from one of `STAND_INS`."""
    mortgage_rate: Floats
    bill_rate: Floats
    sofr: Floats


def observe(series: SeriesSet, last: int) -> Observed:
    """Return the months to `last`, using nothing dated after it. Shipped series fill in for loaded ones.

    There are two departures from appendix A.1. Case-Shiller's growth is seasonally adjusted: the appendix names the
    unadjusted index, but that is far from giving the persistence and volatility in Table 1. And where the BBB return
    index or Case-Shiller is not loaded, one of `STAND_INS` takes its place.
    """

    def rate(name: str, month_end: bool = False) -> Floats:
        return _monthly(series, name, last, month_end) / 100

    def growth(name: str, month_end: bool = False) -> Floats:
        own = np.diff(np.log(_monthly(series, name, last, month_end, shipped=False)), prepend=np.nan)
        # Growth is spliced and not the level, since an index gets revised.
        return or_else(own, np.diff(np.log(_monthly({}, name, last)), prepend=np.nan))

    one_year, ten_year = rate("GS1"), rate("GS10")
    # The month's last spread: with its mean, this return would be an exact sum of three other variables.
    baa = ten_year + rate("BAA10Y", month_end=True)
    bond_return = growth(BOND_INDEX, month_end=True)
    house_growth = seasonally_adjusted(growth(CASE_SHILLER))
    fhfa = growth(FHFA)
    # A bond earns a month's yield, and loses its duration times the rise in that yield.
    credit = or_else(bond_return, _lagged(baa) / 12 - _BOND_DURATION * (baa - _lagged(baa)) - _BOND_DRAG)
    # Case-Shiller is itself an average over three months.
    houses = or_else(house_growth, (fhfa + _lagged(fhfa) + _lagged(_lagged(fhfa))) / 3)
    variables = np.column_stack(
        [one_year, ten_year - one_year, credit, rate("BAA10Y"), rate("JTSLDR"), houses, growth("A229RC0")]
    )
    stood_in = np.zeros(variables.shape, np.bool_)
    stood_in[:, CREDIT_RETURN], stood_in[:, HOUSE_GROWTH] = np.isnan(bond_return), np.isnan(house_growth)
    stood_in &= ~np.isnan(variables)
    parts = variables, stood_in, rate("MORTGAGE30US"), rate("TB3MS"), rate("SOFR")
    return Observed._make(part[_EARLIER:] for part in parts)


def seasonally_adjusted(growth: Floats) -> Floats:
    """Take from monthly growth a seasonal pattern that moves slowly over the years.

    A month's season is the weighted mean, over the three years on each side, of the same calendar month's
    gap to a centred one-year average. Where fewer than two of those years are known, the result is NaN.
    """
    gap = growth - _centred(growth)
    years = np.pad(gap, 36, constant_values=np.nan)
    # For each month, the same calendar month in the seven years around it.
    nearby = np.lib.stride_tricks.sliding_window_view(years, 73)[:, ::12]
    known = ~np.isnan(nearby) & (_SEASON_WEIGHTS > 0)
    weight = np.where(known.sum(axis=1) >= 2, known @ _SEASON_WEIGHTS, np.nan)
    season = np.nan_to_num(nearby) @ _SEASON_WEIGHTS / weight
    # A year's seasons must add up to nothing.
    bias = _centred(season)
    if not len(at := np.flatnonzero(~np.isnan(bias))):
        return bias
    return np.asarray(growth - season + np.interp(np.arange(len(bias)), at, bias[at]))


def name_rows(chosen: Bools) -> str:
    """Name the chosen rows of an `Observed`, a run of months by its ends: 2001-01 to 2022-12, 2025-11."""
    edges = FIRST_MONTH + np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    runs = [" to ".join(dict.fromkeys((month_name(first), month_name(end - 1)))) for first, end in edges]
    return ", ".join(runs[:4]) + (" and more" if len(runs) > 4 else "")


def _monthly(
    series: SeriesSet, name: str, last: int, month_end: bool = False, shipped: bool = True
) -> Floats:
    """Return a series' monthly means, or last values, from `_EARLIER` months before the first row."""
    first = FIRST_MONTH - _EARLIER
    values = np.full(last + 1 - first, np.nan)
    sources = [shipped_series()[name].observations] if shipped and name in shipped_series() else []
    for source in sources + ([series[name]] if name in series else []):
        known = _whole_months(source, month_end)
        _check_units(name, known.values[known.months >= first])
        inside = (known.months >= first) & (known.months <= last)
        values[known.months[inside] - first] = known.values[inside]
    if name in series:
        remark_use(series, name)
    return values


def _whole_months(source: Observations, month_end: bool) -> Monthly:
    """Leave out the last month of a daily or weekly series that stops before that month's last week."""
    months, values = monthly_means(source)
    if month_end:
        values = source.values[np.searchsorted(source.dates, (months + 1).astype("datetime64[M]")) - 1]
    if len(months) < len(source.dates) and source.dates[-1].astype("datetime64[D]").item().day < 22:
        return Monthly(months[:-1], values[:-1])
    return Monthly(months, values)


def _check_units(name: str, values: Floats) -> None:
    low, usual, high = _RANGES.get(name, _RATE)
    # Rates did stay near zero for years, so only a long series proves to be in fractions.
    too_small = len(values) > 120 and values.max() < usual
    if len(values) and (values.min() < low or values.max() > high or too_small):
        fault = (
            f"the loaded {name} runs from {values.min():g} to {values.max():g}, which is not FRED's unit; "
        )
        raise InputError(Phrase(fault, call("fetch", name), " loads it again"))


def _centred(values: Floats) -> Floats:
    """Return the moving average over the year around each month, which is NaN within six months of either end."""
    return np.convolve(np.pad(values, 6, constant_values=np.nan), _YEAR_WEIGHTS, "valid")


def _lagged(values: Floats) -> Floats:
    return np.append(np.nan, values[:-1])
