"""What the economy really did, month by month: the shipped series, extended or overridden by loaded ones."""

from typing import NamedTuple

import numpy as np

from surveil.core.dates import year_of
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, call, phrase
from surveil.core.units import Ints
from surveil.economy.catalog import HOUSE_PRICES, MORTGAGE_RATE, TEN_YEAR, UNEMPLOYMENT, remark_use
from surveil.economy.overlay import months_covered
from surveil.economy.series import Monthly, SeriesSet, monthly_means
from surveil.economy.shipped import shipped_series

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


class EconomicHistory(NamedTuple):
    """The series that the models of borrowers need. House prices are an index, and the rates are in percent."""

    house_prices: Monthly
    unemployment: Monthly
    ten_year: Monthly
    mortgage_rate: Monthly
    notes: tuple[Note, ...]
    real_mortgage_months: Ints | None = None
    """The months whose mortgage rate is loaded, if any is."""

    @property
    def published(self) -> dict[str, Monthly]:
        """The three series that never need a stand-in, by their FRED names."""
        return {HOUSE_PRICES: self.house_prices, UNEMPLOYMENT: self.unemployment, TEN_YEAR: self.ten_year}


def month_name(month: int) -> str:
    """Write a month, counted from January 1970, as YYYY-MM."""
    return str(np.datetime64(int(month), "M"))


def history_of(loaded: SeriesSet) -> EconomicHistory:
    """Combine the loaded series with the shipped ones. Loaded months win.

    No mortgage rate is shipped. Where none is loaded it is the 10-year yield plus the period's mean spread. A loaded
    series that cannot be in FRED's unit, such as a rate given as a fraction, is refused.
    """
    ten_year = combined_series(loaded, TEN_YEAR, 0, 50)
    era = np.searchsorted(list(_MORTGAGE_SPREADS), year_of(ten_year.months), side="right") - 1
    spread = np.array(list(_MORTGAGE_SPREADS.values()))[np.maximum(era, 0)]
    stand_in = phrase(
        "Past mortgage rates are a stand-in: the 10-year yield plus the period's mean spread. "
        "{fetch} loads the real ones.",
        fetch=call("fetch", MORTGAGE_RATE),
    )
    return EconomicHistory(
        house_prices=combined_series(loaded, HOUSE_PRICES, 20, 1e5),
        unemployment=combined_series(loaded, UNEMPLOYMENT, 0.5, 50),
        ten_year=ten_year,
        mortgage_rate=combined_series(
            loaded, MORTGAGE_RATE, 0.5, 50, Monthly(ten_year.months, ten_year.values + spread)
        ),
        notes=() if MORTGAGE_RATE in loaded else (Note("mortgage-rates", stand_in),),
        real_mortgage_months=months_covered(loaded[MORTGAGE_RATE].dates) if MORTGAGE_RATE in loaded else None,
    )


def combined_series(
    loaded: SeriesSet, name: str, low: float, high: float, other: Monthly | None = None
) -> Monthly:
    """Lay a loaded series, which must lie from `low` to `high`, over `other`, or else over the shipped one."""
    other = other or monthly_means(shipped_series()[name].observations)
    if name not in loaded:
        return other
    own = monthly_means(loaded[name])
    if own.values.min() < low or not low + 0.25 < own.values.max() <= high:
        fault = (
            f"the loaded {name} runs from {own.values.min():g} to {own.values.max():g}, which cannot "
            "be its level; load those months again in FRED's own units, or set it aside with "
        )
        raise InputError(Phrase(fault, call("withdraw", series=name)))
    remark_use(loaded, name)
    return _spliced(own, months_covered(loaded[name].dates), other, rebase=name == HOUSE_PRICES)


def coverage_notes(history: EconomicHistory, first: int, last: int) -> list[Note]:
    """Say which series do not reach from month `first` to month `last`."""
    notes, ends = [], {}
    for name, series in history.published.items():
        if series.months[0] > first:
            text = f"{name} begins in {month_name(series.months[0])}, and is taken as flat before then."
            notes.append(Note("history-begins", text))
        if series.months[-1] < last:
            ends[name] = f"{name} in {month_name(series.months[-1])}"
    if (real := history.real_mortgage_months) is not None:
        lacking = np.setdiff1d(np.arange(first, last + 1), real)
        if len(lacking):
            span = " to ".join(dict.fromkeys(map(month_name, lacking[[0, -1]])))
            text = f"The loaded {MORTGAGE_RATE} lacks {len(lacking)} of the months needed ({span}); "
            notes.append(
                Note("mortgage-rates-short", f"{text}a stand-in, built on the 10-year yield, fills them.")
            )
    if ends:
        where = ", ".join(ends.values())
        held = f"The history ends before {month_name(last)} ({where}), and is held flat from there. "
        notes.append(Note("history-ends", Phrase(held, call("fetch", list(ends)), " extends it.")))
    return notes


def _spliced(own: Monthly, covered: Ints, other: Monthly, rebase: bool) -> Monthly:
    """Fill with `other` the months that `own` does not cover. An index is rebased to meet it, since it gets revised."""
    months = np.setdiff1d(other.months, covered)
    scale = np.interp(months, own.months, own.values / other.at(own.months)) if rebase else 1
    every = np.append(own.months, months)
    order = np.argsort(every)
    return Monthly(every[order], np.append(own.values, other.at(months) * scale)[order])
