"""Reads house price indexes from the Federal Housing Finance Agency's own files.

Of FHFA's many indexes the models use the national one that is purchase-only, monthly and seasonally adjusted, and the
states' that are all-transactions and quarterly.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import call, phrase
from surveil.core.remarks import remark
from surveil.economy.catalog import HOUSE_PRICES, state_series
from surveil.economy.series import Observations
from surveil.readers.raw.amounts import parse_amount
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import folded
from surveil.readers.series.values import Figures
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import Column, Faults, ReadOptions, read_table
from surveil.terms.us_states import INDEXED, not_a_state, state_code

_MASTER = (
    Column("hpi_type", "text", required=False),
    Column("hpi_flavor", "text"),
    Column("frequency", "text"),
    Column("place_id", "text", names_series=True),
    Column("yr", "integer", ("year",), low=1900, high=2199),
    Column("period", "integer", low=1, high=12),
    Column("index_sa", "number", blanks=True),
)
_MONTHLY = (Column("month", "date", ("date",)), Column("USA (SA)", "number", blanks=True))
COLUMNS = (*_MASTER, *_MONTHLY)
_BY_STATE = (
    Column("state", "text", names_series=True),
    Column("year", "integer", ("yr",), low=1900, high=2199),
    Column("quarter", "integer", ("qtr",), low=1, high=4),
    Column("index", "number", ("hpi", "hpi_index"), blanks=True, low=1),
)
"""The file hpi_at_state.csv, which is published with no header."""
_WANTED = "the national purchase-only index, monthly and seasonally adjusted"
_FIRST_ROW = re.compile(r"[^|]+\|(\d+\|)?(19|20)\d\d\|[1-4]\|[-\d.]+(\|[-\d.() ]*)?")
"""Of the quarterly files that have no header: a place, perhaps its code, the year, the quarter and the index."""


def is_fhfa_header(header: Sequence[str]) -> bool:
    """Whether a table is one of FHFA's, whether or not it has the index that is wanted."""
    words = {folded(cell) for cell in header}
    has_index = any(re.match("hpi|index(n?sa|po|at)", word) for word in words)
    has_index |= "index" in words and bool(words & {"qtr", "quarter"})
    by_year = bool(words & {"yr", "year"}) and has_index
    is_wide = bool(words & {"usasa", "usansa", "pacificsa", "pacificnsa"})
    return by_year or is_wide or bool(_FIRST_ROW.fullmatch("|".join(header)))


def is_state_row(cells: Sequence[str]) -> bool:
    """Whether a row holds a state's figure for a quarter, as the first of a file with no header does."""
    is_dated = len(cells) == len(_BY_STATE) and re.fullmatch(
        r"(19|20)\d\d(\.0)? [1-4](\.0)?", " ".join(cells[1:3])
    )
    return bool(is_dated and state_code(cells[0]))


def read_fhfa(source: Source, options: ReadOptions, header: Sequence[str]) -> dict[str, Observations]:
    """Return the national index, or else the states', under their FRED names, and name what else the file holds."""
    if is_state_row(header):
        return _by_state(_without_header(source, options, header), source, options)
    if len(match_header(header, _BY_STATE)) == len(_BY_STATE):
        return _by_state(read_table(source, _BY_STATE, options), source, options)
    if "hpi_flavor" in match_header(header, _MASTER):
        rows = _from_master(source, options)
    elif len(match_header(header, _MONTHLY)) == len(_MONTHLY):
        frame = read_table(source, _MONTHLY, replace(options, date_order=options.date_order or "mdy"))
        rows = frame.rename(columns={"month": "date", "USA (SA)": "level"})
    else:
        raise _lacking(source, "house prices by region, by quarter or not seasonally adjusted")
    figures = Figures(rows, lambda: rows, options, Faults(str(source)))
    series = figures.series(HOUSE_PRICES, "level", rows)
    figures.faults.raise_any()
    return {HOUSE_PRICES: series}


def _without_header(source: Source, options: ReadOptions, first: Sequence[str]) -> pd.DataFrame:
    """Read the states' file as it is published, in which the row that passes for a header is the first of figures."""
    columns = [replace(column, spellings=(cell,)) for column, cell in zip(_BY_STATE, first, strict=True)]
    frame, level = read_table(source, columns, options), parse_amount(first[3].replace(",", "."))
    if level is None:
        raise refusal(f"{quoted(first[3])} is not a number; give the index", source, int(frame.index[0]) - 1)
    row = {"state": first[0], "year": int(first[1][:4]), "quarter": int(first[2][0]), "index": level.value}
    return pd.concat([pd.DataFrame(row, index=frame.index[:1] - 1), frame])


def _by_state(frame: pd.DataFrame, source: Source, options: ReadOptions) -> dict[str, Observations]:
    """Return a series for each state, dated as FRED dates it: on the first day of each quarter."""
    months = pd.DataFrame({"year": frame["year"], "month": 3 * frame["quarter"] - 2, "day": 1})
    rows = pd.DataFrame({"date": pd.to_datetime(months), "level": frame["index"]})
    figures, codes = Figures(rows, lambda: rows, options, Faults(str(source))), frame["state"].map(state_code)
    for line, word in frame["state"][~codes.isin(INDEXED)].drop_duplicates().items():
        why = "has no index that the models use; remove its rows" if state_code(word) else not_a_state(word)
        figures.faults.add(f"{quoted(word)} {why}", line)
    names = codes[codes.isin(INDEXED)].map(state_series)
    found = {str(name): figures.series(str(name), "level", part) for name, part in rows.groupby(names)}
    figures.faults.raise_any()
    return found


def _from_master(source: Source, options: ReadOptions) -> pd.DataFrame:
    """Pick the wanted rows of hpi_master.csv, which stacks every index for every place."""
    frame = read_table(source, _MASTER, options, accounted=("level", "place_name"))
    words: pd.DataFrame = frame.select_dtypes("str").apply(lambda column: column.str.casefold())
    is_national = words["place_id"] == "usa"
    wanted = is_national & (words["hpi_flavor"] == "purchase-only") & (words["frequency"] == "monthly")
    if "hpi_type" in frame:
        wanted &= words["hpi_type"] == "traditional"
    others = words[~wanted]
    sorts = others[is_national[~wanted]].filter(["hpi_type", "hpi_flavor", "frequency"]).drop_duplicates()
    passed = [
        f"the national {' '.join(sort).removeprefix('traditional ')} index" for sort in sorts.to_numpy()
    ]
    if places := others["place_id"][~is_national[~wanted]].nunique():
        passed.append(f"indexes of {places:,} smaller {'places' if places > 1 else 'place'}")
    if not wanted.any():
        raise _lacking(source, ", ".join(passed))
    rest = f" Not read: {', '.join(passed)}." if passed else ""
    remark(Note(f"indexes of {source.name}", f"{source.name}: {HOUSE_PRICES} is {_WANTED}.{rest}"))
    rows = frame[wanted]
    dates = pd.to_datetime(rows[["yr", "period"]].set_axis(["year", "month"], axis=1).assign(day=1))
    return pd.DataFrame({"date": dates, "level": rows["index_sa"]})


def _lacking(source: Source, holds: str) -> InputError:
    text = (
        "holds {holds}, but not {wanted}, which is what the models use; load FHFA's whole hpi_master.csv, or {fetch}. "
        "The states' indexes are read from hpi_at_state.csv"
    )
    return refusal(phrase(text, holds=holds, wanted=_WANTED, fetch=call("fetch", HOUSE_PRICES)), source)
