"""Tells what kind of table a file or a DataFrame holds, from its layout or its header."""

from contextlib import ExitStack
from dataclasses import replace
from typing import Literal

from surveil.core.errors import InputError
from surveil.readers.fred import is_series_header
from surveil.readers.loans.frames import frame_sources
from surveil.readers.loans.headers import COLUMNS as TAPE_COLUMNS
from surveil.readers.loans.recognition import is_agency_file
from surveil.readers.loans.sources import find_sources
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Given, Source
from surveil.readers.reported import COLUMNS as REPORTED_COLUMNS
from surveil.readers.tables.columns import Column, match_header
from surveil.readers.tables.table import read_header

_HOUSE_PRICES = Column("House Price Index (Level)", spellings=("House Price Index",))
_OTHERS = (Column("Scenario Name"), _HOUSE_PRICES, Column("observation_date"))
_OF_A_LOAN = ("loan_id", "rate_pct", "fico", "ltv_pct")


def kind_of_table(
    source: Source, options: ReadOptions
) -> Literal["loans", "series", "supervisory", "reported"]:
    """A table that looks like nothing else is taken for reported months, whose reader says what it lacks."""
    if is_loan_file(source):
        return "loans"
    known = (*REPORTED_COLUMNS, *TAPE_COLUMNS, *_OTHERS)
    header = read_header(source, [replace(column, required=False) for column in known], options)
    if match_header(header, [_HOUSE_PRICES]):
        return "supervisory"
    # A month, an index rate, a deal or a balance may stand in a table of another kind, so they prove nothing.
    reported = match_header(header, REPORTED_COLUMNS).keys() - {"month", "index_pct"}
    if is_series_header(header) and not reported:
        return "series"
    of_loans = match_header(header, TAPE_COLUMNS).keys() & _OF_A_LOAN
    of_pools = reported - {"deal", "balance", "pool_balance"}
    return "loans" if "loan_id" in of_loans or len(of_loans) > len(of_pools) else "reported"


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
