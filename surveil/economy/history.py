"""What the economy really did, month by month: the shipped series, extended or overridden by loaded ones."""

from typing import NamedTuple

import numpy as np

from surveil.core.dates import month_numbers, year_of
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, call, phrase
from surveil.core.units import Floats, Ints
from surveil.economy.series import Observations, SeriesSet
from surveil.economy.shipped import shipped_series

HOUSE_PRICES, UNEMPLOYMENT, TEN_YEAR, MORTGAGE_RATE = "HPIPONM226S", "UNRATE", "GS10", "MORTGAGE30US"
"""The series' names at FRED."""

_BILLS = "TB3MS"
_CLOSER = {"SOFR": ("SOFR", "SOFR30DAYAVG"), "LIBOR": ("SOFR", "SOFR30DAYAVG", "USD1MTD156N")}
"""The series that may stand for each index, from the furthest to the closest."""

_MORTGAGE_SPREADS = {
    1990: 1.4,
    1998: 1.9,
    2004: 1.6,
    2008: 2.4,
    2009: 1.7,
    2020: 2.2,
    2021: 1.5,
    2022: 2.4,
    2023: 2.8,
    2024: 2.5,
    2025: 2.3,
    2026: 2.0,
}
"""From each year on, the mean gap in points between the 30-year mortgage rate and the 10-year yield."""


class Monthly(NamedTuple):
    """A series in its publisher's unit. Months count from January 1970, and may have gaps."""

    months: Ints
    values: Floats

    def at(self, months: Ints) -> Floats:
        """Interpolate across gaps, and hold the first and last values beyond the ends."""
        return np.asarray(np.interp(months, self.months, self.values))


class EconomicHistory(NamedTuple):
    """The series that the models of borrowers need. House prices are an index, and the rates are in percent."""

    house_prices: Monthly
    unemployment: Monthly
    ten_year: Monthly
    mortgage_rate: Monthly
    notes: tuple[Note, ...]

    @property
    def published(self) -> dict[str, Monthly]:
        """The three series that never need a stand-in, by their FRED names."""
        return {HOUSE_PRICES: self.house_prices, UNEMPLOYMENT: self.unemployment, TEN_YEAR: self.ten_year}


def month_name(month: int) -> str:
    """Write a month, counted from January 1970, as YYYY-MM."""
    return str(np.datetime64(int(month), "M"))


def monthly_means(observations: Observations) -> Monthly:
    """Average daily or weekly observations within each month."""
    months, which = np.unique(month_numbers(observations.dates), return_inverse=True)
    return Monthly(months, np.bincount(which, observations.values) / np.bincount(which))


def history_of(loaded: SeriesSet) -> EconomicHistory:
    """Combine the loaded series with the shipped ones. Loaded months win.

    No mortgage rate is shipped. Where none is loaded it is the 10-year yield plus the period's mean spread. A loaded
    series that cannot be in FRED's unit, such as a rate given as a fraction, is refused.
    """

    def combined(name: str, low: float, high: float, other: Monthly | None = None) -> Monthly:
        other = other or monthly_means(shipped_series()[name].observations)
        if name not in loaded:
            return other
        own = monthly_means(loaded[name])
        if own.values.min() < low or not low + 0.25 < own.values.max() <= high:
            raise InputError(
                f"the loaded {name} runs from {own.values.min():g} to {own.values.max():g}, which cannot "
                "be its level; load it again in FRED's own units"
            )
        return _spliced(own, other, rebase=name == HOUSE_PRICES)

    ten_year = combined(TEN_YEAR, 0, 50)
    era = np.searchsorted(list(_MORTGAGE_SPREADS), year_of(ten_year.months), side="right") - 1
    spread = np.array(list(_MORTGAGE_SPREADS.values()))[np.maximum(era, 0)]
    stand_in = phrase(
        "Past mortgage rates are a stand-in: the 10-year yield plus the period's mean spread. "
        "{fetch} loads the real ones.",
        fetch=call("fetch", MORTGAGE_RATE),
    )
    return EconomicHistory(
        house_prices=combined(HOUSE_PRICES, 20, 1e5),
        unemployment=combined(UNEMPLOYMENT, 0.5, 50),
        ten_year=ten_year,
        mortgage_rate=combined(MORTGAGE_RATE, 0.5, 50, Monthly(ten_year.months, ten_year.values + spread)),
        notes=() if MORTGAGE_RATE in loaded else (Note("mortgage-rates", stand_in),),
    )


def coverage_notes(history: EconomicHistory, first: int, last: int) -> list[Note]:
    """Say which series do not reach from month `first` to month `last`."""
    notes, ends = [], {}
    for name, series in history.published.items():
        if series.months[0] > first:
            text = f"{name} begins in {month_name(series.months[0])}, and is taken as flat before then."
            notes.append(Note("history-begins", text))
        if series.months[-1] < last:
            ends[name] = f"{name} in {month_name(series.months[-1])}"
    if ends:
        where = ", ".join(ends.values())
        held = f"The history ends before {month_name(last)} ({where}), and is held flat from there. "
        notes.append(Note("history-ends", Phrase(held, call("fetch", list(ends)), " extends it.")))
    return notes


def _spliced(own: Monthly, other: Monthly, rebase: bool) -> Monthly:
    """Continue `own` at both ends with `other`. An index is rebased at each joint, since it gets revised."""
    before, after = other.months < own.months[0], other.months > own.months[-1]
    early, late = own.values[[0, -1]] / other.at(own.months[[0, -1]]) if rebase else (1, 1)
    return Monthly(
        np.concatenate([other.months[before], own.months, other.months[after]]),
        np.concatenate([other.values[before] * early, own.values, other.values[after] * late]),
    )


def past_index(name: str, loaded: SeriesSet, months: Ints) -> Floats:
    """Return a stand-in for a deal's index: each month's mean, in percent, of the closest series that covers it.

    That is a loaded series of the index itself, or else the three-month bill rate, held at its last value.
    """
    level = monthly_means(shipped_series()[_BILLS].observations).at(months)
    for series in (monthly_means(loaded[key]) for key in (_BILLS, *_CLOSER.get(name, ())) if key in loaded):
        covered = (series.months[0] <= months) & (months <= series.months[-1])
        level = np.where(covered, series.at(months), level)
    return level
