"""Tells what kind of table a file or a DataFrame holds, from its layout or its header."""

import re
from contextlib import ExitStack
from dataclasses import replace
from typing import Literal

from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.economy.series import Observations
from surveil.readers.deals.table import COLUMNS as STACK_COLUMNS, is_stack_header
from surveil.readers.loans.frames import frame_sources
from surveil.readers.loans.headers import COLUMNS as TAPE_COLUMNS
from surveil.readers.loans.recognition import is_agency_file
from surveil.readers.loans.sources import find_sources
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Given, Source
from surveil.readers.reported_columns import COLUMNS as REPORTED_COLUMNS
from surveil.readers.series import fhfa, fred, nyfed
from surveil.readers.tables.columns import Column, match_header
from surveil.readers.tables.table import read_header

SeriesKind = Literal["series", "sofr", "house prices"]
"""The layouts of FRED, of the New York Fed and of FHFA."""
TableKind = Literal["loans", "supervisory", "reported", SeriesKind]
"""The kinds of data. A table may also hold deals' terms."""

_HOUSE_PRICES = Column("House Price Index (Level)", spellings=("House Price Index",))
_OTHERS = (Column("Scenario Name"), _HOUSE_PRICES)
_OF_SERIES = (*fred.COLUMNS, *nyfed.COLUMNS, *fhfa.COLUMNS)
_OF_A_LOAN = ("loan_id", "rate_pct", "fico", "ltv_pct")
_OF_A_CLASS = re.compile(r"factor|balance|tendered", re.IGNORECASE)
_KINDS = (
    "is no kind of table that {@load()} knows: its header is {header}. It knows a deal's classes (a class, with "
    "attach_pct or margin_bp), reported months (a month, with "
    "figures such as pool_balance or M-1 factor), loans (a balance for each), the Federal Reserve's scenarios, and "
    "series from FRED (observation_date and a name such as UNRATE), the New York Fed or FHFA. Holdings, curves and "
    "fee grids go to the commands that use them"
)


def kind_of_table(source: Source, options: ReadOptions) -> TableKind | Literal["deals"]:
    """Tell the kind, or refuse a table that shows no sign of any. Its own reader then says what it lacks."""
    if is_loan_file(source):
        return "loans"
    header = _header(source, options)
    if fhfa.is_state_row(header):
        return "house prices"
    if match_header(header, [_HOUSE_PRICES]):
        return "supervisory"
    # A month, an index rate, a deal or a balance may stand in a table of another kind, so they prove nothing.
    found, of_a_tape = (
        match_header(header, REPORTED_COLUMNS).keys(),
        match_header(header, TAPE_COLUMNS).keys(),
    )
    if is_stack_header(header) and not found & {"month", "payment"} and "loan_id" not in of_a_tape:
        return "deals"
    reported = found - {"month", "index_pct"}
    of_loans, of_pools = of_a_tape & _OF_A_LOAN, reported - {"deal", "balance", "pool_balance"}
    has_balances = bool(of_a_tape & {"balance", "original_balance"})
    if not reported:
        if nyfed.is_nyfed_header(header) and of_loans <= {"rate_pct"} and not has_balances:
            return "sofr"
        if fred.is_series_header(header):
            return "series"
        if fhfa.is_fhfa_header(header) and not of_loans:
            return "house prices"
    if "loan_id" in of_loans or (len(of_loans) > len(of_pools) and (has_balances or len(of_loans) > 2)):
        return "loans"
    is_dated = bool(found & {"month", "payment"})
    has_figures = bool(reported - {"deal", "payment", "tranche"})
    if has_figures or (is_dated and (found & {"deal", "index_pct"} or any(map(_OF_A_CLASS.search, header)))):
        return "reported"
    header = read_header(source, [], options)  # A row of data may have named a column by chance.
    shown = ", ".join(map(quoted, header[:6])) + (" and more" if header[6:] else "")
    raise refusal(phrase(_KINDS, header=shown), source)


def read_any_series(source: Source, options: ReadOptions, kind: SeriesKind) -> dict[str, Observations]:
    """Read a table of series in its publisher's layout."""
    if kind == "house prices":
        return fhfa.read_fhfa(source, options, _header(source, options))
    return nyfed.read_nyfed(source, options) if kind == "sofr" else fred.read_series(source, options)


def _header(source: Source, options: ReadOptions) -> list[str]:
    known = (*REPORTED_COLUMNS, *TAPE_COLUMNS, *_OTHERS, *_OF_SERIES, *STACK_COLUMNS)
    header = read_header(source, [replace(column, required=False) for column in known], options)
    # In the states' file, which has no header, Idaho's ID passes for the name of a column.
    return read_header(source, [], options) if fhfa.is_state_row(header) else header


def is_loan_file(source: Source) -> bool:
    """Whether a file, the first in an archive, or a DataFrame looks like one of the agencies' files.

    True also for one that `read_loan_files` will refuse by name. False for a tape with its own header.
    """
    if isinstance(source, Given):
        return any(map(is_agency_file, frame_sources(source, rows=100)))
    try:
        with ExitStack() as stack:
            first = next(find_sources(source, stack), None) if source.is_file() else None
            return first is not None and is_agency_file(first)
    except InputError:
        return False
