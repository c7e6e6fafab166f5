"""A loan group's closing and first payment dates."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from surveil.core.dates import following_business_day
from tools.cas.tables import FHFA, Group, Mark, Tables, assumed, documented, publisher

DAYS_TO_CLOSE = 8
"""From pricing: the median of the deals that print both dates."""
_UNPRINTED = {
    "2016-C04": ("2016-07-28", "a press report that does not name the series; FHFA prints 28 June"),
    "2017-C01": ("2017-01-26", "recalled; KBRA's presale report is of 17 January"),
    "2021-R03": ("2021-12-29", "recalled; no source seen"),
    "2022-R03": ("2022-03-18", "recalled; no source seen"),
    "2022-R04": ("2022-04-13", f"{DAYS_TO_CLOSE} days after its pricing was announced"),
    "2022-R07": ("2022-07-06", f"{DAYS_TO_CLOSE} days after its pricing was announced"),
    "2023-R02": ("2023-02-15", "recalled; no source seen"),
    "2025-R01": ("2025-01-22", "recalled; its cut-off date is 30 November 2024"),
    "2025-R04": ("2025-06-11", "the day on which DBRS Morningstar made its ratings final"),
}


def closing_after(pricing: date) -> date:
    day = np.array([pricing + timedelta(DAYS_TO_CLOSE)], dtype="datetime64[D]")
    return date.fromisoformat(str(following_business_day(day)[0]))


def closing_of(tables: Tables, group: Group) -> tuple[date, Mark]:
    if group.series in _UNPRINTED:
        day, reason = _UNPRINTED[group.series]
        return date.fromisoformat(day), assumed(reason)
    if row := tables.fhfa(group):
        return date.fromisoformat(row["closing_date"]), documented(FHFA)
    if row := tables.series_row(group, "closing_date"):
        return date.fromisoformat(row["closing_date"]), documented(publisher(row))
    row = tables.series_row(group, "pricing_date")
    assert row, group
    reason = f"the usual {DAYS_TO_CLOSE} days after its pricing, on {row['pricing_date']}"
    return closing_after(date.fromisoformat(row["pricing_date"])), assumed(reason)


def first_payment_of(tables: Tables, group: Group) -> tuple[date, Mark]:
    """The last day for paying in the closing month is chosen to fit the three printed maturities."""
    closing, _ = closing_of(tables, group)
    last_day = 20 if closing.year >= 2023 else 15
    first = (closing + pd.DateOffset(months=int(closing.day > last_day), day=25)).date()
    if row := tables.series_row(group, "maturity"):
        assert str(np.datetime64(first, "M") + 239) == row["maturity"], group
        return first, assumed(
            f"the first of 240 payments that end at its printed maturity, {row['maturity']}"
        )
    if first.month == closing.month:
        return first, assumed(f"the 25th of the closing month, since it closed by the {last_day}th")
    return first, assumed("the 25th of the month after closing")
