"""Tells what kind of table a file holds, from its layout or its header."""

from dataclasses import replace
from typing import Literal

from surveil.readers.fred import is_series_header
from surveil.readers.loans.files import is_loan_file
from surveil.readers.loans.headers import COLUMNS as TAPE_COLUMNS
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Source
from surveil.readers.reported import COLUMNS as REPORTED_COLUMNS
from surveil.readers.tables.columns import Column, match_header
from surveil.readers.tables.table import read_header

_SUPERVISORY = (
    Column("Scenario Name"),
    Column("House Price Index (Level)", spellings=("House Price Index",)),
)
_OF_A_LOAN = ("loan_id", "rate_pct", "fico", "ltv_pct")


def kind_of_table(
    source: Source, options: ReadOptions
) -> Literal["loans", "series", "supervisory", "reported"]:
    """A table that looks like nothing else is taken for reported months, whose reader says what it lacks."""
    if is_loan_file(source):
        return "loans"
    known = (*REPORTED_COLUMNS, *TAPE_COLUMNS, *_SUPERVISORY, Column("observation_date"))
    header = read_header(source, [replace(column, required=False) for column in known], options)
    if _SUPERVISORY[1].name in match_header(header, _SUPERVISORY):
        return "supervisory"
    reported = match_header(header, REPORTED_COLUMNS).keys() - {"month", "index_pct"}
    if is_series_header(header) and not reported:
        return "series"
    loan = match_header(header, TAPE_COLUMNS).keys() & _OF_A_LOAN
    return (
        "loans"
        if "loan_id" in loan or len(loan) > len(reported - {"deal", "balance", "pool_balance"})
        else "reported"
    )
