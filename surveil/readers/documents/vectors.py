"""Reads a scenario's curve from a column of a table: by date if the table has dates, and else month by month."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.phrases import Phrase
from surveil.core.remarks import unheard
from surveil.core.units import Days
from surveil.readers.documents.vector_order import OutOfOrderError, dated_curve, first_break, meaning_of
from surveil.readers.documents.vector_units import POOL_AND_INDEX, remark_on_unit
from surveil.readers.raw.amounts import parse_amount
from surveil.readers.raw.days import excel_day, parse_day
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.rates import INDEX
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import folded
from surveil.readers.tables.columns import unmatched
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_header, read_table
from surveil.terms.scenario.curves import is_multiple
from surveil.terms.scenario.named_curves import ROLE_OF_KEY

_MONTH = Column("month", "text", ("period", "months", "month number", "payment"), required=False)
_DATE = Column("date", "text", ("observation date",), required=False)
_YEAR = Column("year", "text", ("quarter",), required=False)
_UNHEADED = Column("unheaded date", "text", ("",), required=False)
_LABELS = (_MONTH, _DATE, _YEAR, _UNHEADED)
_MAY_HOLD_DATES = re.compile(r".*(?<!up)date.*|.*(month|period)(end(ing)?)?|asof|day|time|yyyymm(dd)?")
"""Of other headers, folded."""
_TENOR = r"(?i)\d{1,3} ?(m|mos?|months?|y|yrs?|years?)"


def read_vector(
    source: Source, column: str, options: ReadOptions = DETECT, curve: str | None = None
) -> dict[str, Any] | list[float]:
    """Return a dated curve if the table has dates, or else one value a month, as a scenario's file would hold it.

    Without dates, a `month` or `period` column must run 1, 2, 3, and blanks may only follow the last value.
    `curve` is the key of the scenario that the values are for, which sets their unit and range.
    """
    key = curve or column
    wanted = _value_column(column, key)
    labels = _label_columns(source, wanted, options)
    with unheard():
        frame = read_table(source, [wanted, *labels], options)
    if frame[column].isna().all():
        raise refusal(f"{column} has no values; fill it in", source, int(frame.index[0]))
    frame = frame.loc[: frame[column].dropna().index[-1]]
    role = ROLE_OF_KEY.get(key)
    # The table's reader has settled the unit of the other curves.
    if role and key not in POOL_AND_INDEX and options.rates is None:
        remark_on_unit(
            role, tuple(frame[column].dropna()), Phrase("give ", options.spell("rates", "percent"))
        )

    dates = _date_column(frame, labels, key, source)
    used = [replace(dates, kind="date")] if dates else [each for each in labels if each in (_MONTH, _YEAR)]
    # This second reading types the dates, and tells the user of the columns that play no part.
    typed = read_table(source, [wanted, *used], options)
    if dates:
        days, header = typed.loc[frame.index, dates.name].to_numpy().astype("datetime64[D]"), dates.name
    elif (composed := _years_and_months(frame)) is not None:
        days, header = composed, _MONTH.name
    else:
        _check_months(frame, column, source)
        return frame[column].tolist()
    try:
        return dated_curve(days, frame[column].to_numpy(), key, header, is_numbered=_is_numbered(frame))
    except OutOfOrderError as fault:
        raise refusal(f"{column}: {fault}", source, int(frame.index[fault.position])) from None


def _value_column(name: str, key: str) -> Column:
    if key in ("lag_months", "mean_months"):
        return Column(name, "number", blanks=True, low=0, high=limits.MONTHS)
    if is_multiple(key):
        return Column(name, "number", blanks=True, low=0)
    plausible = POOL_AND_INDEX.get(key)
    # A vector has no blanks, so a dash is zero, except that an index of zero is likelier to be a missing one.
    dash = None if plausible == INDEX else 0
    return Column(name, "percent", blanks=True, dash=dash, **(plausible._asdict() if plausible else {}))


def _label_columns(source: Source, wanted: Column, options: ReadOptions) -> list[Column]:
    """Return the columns that may place the rows in time: those headed so, and the first, whatever its header."""
    known = [each for each in _LABELS if folded(each.name) != folded(wanted.name)]
    spare = unmatched(read_header(source, [wanted, *known], options), [wanted, *known])
    others = [name for at, name in spare.items() if at == 0 or _MAY_HOLD_DATES.fullmatch(folded(name))]
    return [*known, *(Column(name, "text", required=False) for name in others)]


def _date_column(frame: pd.DataFrame, labels: list[Column], key: str, source: Source) -> Column | None:
    """Return the column that dates the rows. Of several, the index prefers a fixing's, and the rest a payment's."""
    found = [
        each for each in labels if each.name in frame and _dates_the_rows(frame[each.name], each == _DATE)
    ]
    best = "calendar" if key == "index_pct" else "payment"
    ranks = [(meaning_of(each.name) == best, bool(meaning_of(each.name)), each == _DATE) for each in found]
    found = [each for each, rank in zip(found, ranks, strict=True) if rank == max(ranks)]
    if len(found) > 1 and _MONTH in found:
        found.remove(_MONTH)
    if len(found) > 1:
        names = " and ".join(quoted(each.name) for each in found)
        raise refusal(f"has dates under {names}; head the one that dates the rows `date`", source)
    return found[0] if found else None


def _dates_the_rows(cells: pd.Series, is_headed_date: bool) -> bool:
    """Whether a column is mostly dates, and not one date over and over, such as the day on which a curve was drawn."""
    texts = cells.dropna().unique().tolist()
    if is_headed_date or not texts:
        return bool(texts)
    # Amounts such as 45000 and 4.2015 can be read as dates, so plain numbers need a header that says they are.
    if not _MAY_HOLD_DATES.fullmatch(folded(str(cells.name))) and parse_amount(texts[0]):
        return False
    dated = sum(bool(parse_day(text, "mdy") or parse_day(text, "dmy") or excel_day(text)) for text in texts)
    return 2 * dated > len(texts) and (len(texts) > 1 or len(cells) == 1)


def _is_numbered(frame: pd.DataFrame) -> bool:
    return "month" in frame and bool(frame["month"].str.fullmatch(r"\d{1,3}").all())


def _years_and_months(frame: pd.DataFrame) -> Days | None:
    """Return the dates of a table that has calendar years in one column, and their months in another."""
    if not {"year", "month"} <= set(frame) or not frame["year"].str.fullmatch(r"\d{4}").all():
        return None
    days = [
        parse_day(f"{year} {month}", "mdy") for year, month in zip(frame["year"], frame["month"], strict=True)
    ]
    return None if None in days else np.array(days, dtype="datetime64[D]")


def _check_months(frame: pd.DataFrame, column: str, source: Source) -> None:
    """Refuse undated rows that are not months 1, 2, 3 and so on, as far as the other columns show."""
    faults, lines = Faults(str(source)), frame.index.to_numpy()
    for line in frame.index[frame[column].isna()]:
        faults.add(f"{column}: has no value; give one for every month up to the last", line)
    if len(frame) > limits.MONTHS:
        faults.add(f"{column} has {len(frame):,} values; give at most {limits.MONTHS}, one a month")
    labels = frame.drop(columns=column)
    for name, cells in labels.items():
        if name != "month" and cells.str.fullmatch(_TENOR, na=False).sum() > 1:
            months = cells.str.extract(r"(?i)^(\d+) ?m", expand=False).fillna("-1").astype(int)
            if first_break([0, *months]):
                faults.add(
                    f"has a row for each tenor under {quoted(str(name))}; give one for each month, or their dates"
                )
    if "month" in labels:
        numbers = pd.to_numeric(labels["month"].str.replace(",", "."), errors="coerce")
        if due := first_break([0, *numbers.where(numbers.isin(range(limits.MONTHS + 1)), -1)]):
            faults.add(f"month {due} is due here; number the rows 1, 2, 3 without gaps", lines[due - 1])
    elif "year" in labels and not labels["year"].duplicated().any() and len(frame) > 1:
        faults.add("has a row for each year or quarter; give one for each month, or write a ramp")
    elif len(frame.attrs["header"]) == 1:
        # In a file of one column, a blank row cannot be told from a missing value.
        for row in np.flatnonzero(np.diff(lines) > 1):
            faults.add("is blank; give this month's value, or remove the row", lines[row] + 1)
    faults.raise_any()
