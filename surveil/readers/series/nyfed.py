"""Reads SOFR and its 30-day average from the New York Fed's own table of reference rates."""

from collections.abc import Sequence
from dataclasses import replace

from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.economy.catalog import SOFR, SOFR_AVERAGE
from surveil.economy.series import Observations
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Source
from surveil.readers.series.values import read_figures
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import Column, ReadOptions

COLUMNS = (
    Column("effective_date", "date", ("date",)),
    Column("rate_type", "text", ("type", "benchmark_name"), names_series=True),
    Column("rate_pct", "percent", ("percent_rate",), required=False),
    Column("average_30_day", "percent", ("30-Day Average SOFR",), required=False),
)
_AVERAGES = "SOFRAI"
"""The type of the rows that give SOFR's averages and index."""


def is_nyfed_header(header: Sequence[str]) -> bool:
    """Whether a table has dates, types of rate and some rate."""
    return {"effective_date", "rate_type"} < match_header(header, [*COLUMNS, Column("sofr_index")]).keys()


def read_nyfed(source: Source, options: ReadOptions) -> dict[str, Observations]:
    """Return whichever of SOFR and SOFR30DAYAVG the table has. Its other rates are named as passed over."""
    figures = read_figures(source, COLUMNS, replace(options, date_order=options.date_order or "mdy"))
    frame = figures.written.rename(columns={"effective_date": "date"})
    types, found = frame["rate_type"].str.upper(), {}
    for name, column, of_types in (
        (SOFR, "rate_pct", [SOFR]),
        (SOFR_AVERAGE, "average_30_day", [SOFR, _AVERAGES]),
    ):
        if column in frame and len(rows := frame[types.isin(of_types) & frame[column].notna()]):
            found[name] = figures.series(name, column, rows)
    figures.faults.raise_any()
    others = ", ".join(map(quoted, types[~types.isin([SOFR, _AVERAGES])].unique()))
    if not found:
        only = f", only {others}" if others else ""
        raise refusal(f"has no SOFR or 30-day average SOFR{only}; download one of those two", source)
    if others:
        remark(
            Note(
                f"rates of {source.name}",
                f"{source.name}: rates not read, since no deal uses them: {others}.",
            )
        )
    return found
