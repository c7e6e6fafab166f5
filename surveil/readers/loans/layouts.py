"""The agencies' layouts, and how a file's is recognised from its width and content.

Positions count from 1, as the publishers' guides do. Only the fields that are read are named. Later
releases add fields at the end, so a narrower file simply lacks the last ones.
"""

import csv
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from surveil.readers.loans.sources import ByteSource, first_lines
from surveil.readers.raw.faults import refusal


class Layout(NamedTuple):
    """One published format: the numbers of fields that its releases have had, and each named field's position."""

    name: str
    agency: Literal["freddie", "fannie"]
    widths: tuple[int, ...]
    marks: Mapping[int, str]
    """Patterns that tell this layout from others of the same width."""
    fields: Mapping[str, int]
    period_lead: int = 0
    """Months by which the file's period follows the activity that it reports."""


def _at(**positions: int) -> dict[str, int]:
    """Name fields one by one."""
    return positions


def _from(first: int, names: str) -> dict[str, int]:
    """Name a run of neighbouring fields, the first of which is at position `first`."""
    return {name: first + offset for offset, name in enumerate(names.split())}


_YEAR_MONTH, _MONTH_YEAR = r"(19|20)\d\d[01]\d", r"[01]?\d/?(19|20)\d\d"
_FREDDIE_LOAN = {1: r"\d{0,4}", 2: _YEAR_MONTH, 4: _YEAR_MONTH}
_FREDDIE_TERMS = _at(
    fico=1, first_payment=2, first_time=3, mi_cover_pct=6, occupancy=8, cltv_pct=9, dti_pct=10,
    original_balance=11, ltv_pct=12, original_rate=13, state=17, loan_id=20, purpose=21, original_term=22,
)  # fmt: skip
_FANNIE_SALE = (
    "last_paid foreclosed disposed legal_costs upkeep_costs recovery_costs other_costs tax_costs "
    "sale_proceeds mi_proceeds make_whole_proceeds other_proceeds deferred_balance forgiven_balance"
)

FREDDIE_ORIGINATION = Layout(
    "Freddie Mac origination", "freddie", (25, 26, 27, 28, 29, 30, 31, 32),
    _FREDDIE_LOAN | {31: "[A-Z]?"}, _FREDDIE_TERMS | _at(servicer=25),
)  # fmt: skip
FREDDIE_ORIGINATION_47 = Layout(
    "Freddie Mac origination from Release 47", "freddie", (31,), _FREDDIE_LOAN | {31: r"\d+"}, _FREDDIE_TERMS
)
FREDDIE_PERFORMANCE = Layout(
    "Freddie Mac performance", "freddie", (11, 17, 22, 23, 24, 25, 26, 28, 30, 31, 32, 35),
    {1: r"\w{5,}|.*[A-Z].*", 2: _YEAR_MONTH, 4: r"\w{0,3}"},
    _from(1, "loan_id period balance delinquency age remaining_term defect modified exit_code exit_month")
    | _from(11, "rate deferred_balance last_paid mi_proceeds sale_proceeds other_proceeds total_costs")
    | _at(reported_loss=22, exit_balance=27, unpaid_interest=28, modification_loss=31, servicer=34),
)  # fmt: skip
FREDDIE_POOL = Layout(
    "Freddie Mac reference pool", "freddie", (89, 90, 93), {1: _YEAR_MONTH, 9: _YEAR_MONTH},
    _from(1, "period pool loan_id") | _at(state=6, first_payment=9)
    | _from(11, "original_term original_rate original_balance issuance_balance purpose")
    | _at(occupancy=19, first_time=21) | _from(23, "fico ltv_pct cltv_pct dti_pct mi_cover_pct")
    | _from(33, "servicer age remaining_term") | _at(delinquency=37)
    | _from(39, "rate balance interest_bearing_balance exit_balance exit_code exit_month defect modified")
    | _from(48, "last_paid bankruptcy referred sale_proceeds mi_proceeds tax_costs legal_costs upkeep_costs")
    | _from(56, "cramdown_costs other_costs other_proceeds")
    | _at(unpaid_interest=81, modification_loss=82, distressed=89, reported_loss=92),
    period_lead=1,  # In period 202608, ages and last paid instalments are July's.
)  # fmt: skip
FANNIE_ACQUISITION = Layout(
    "Fannie Mae acquisition", "fannie", (22, 23, 24, 25), {2: "[A-Z]?", 8: _MONTH_YEAR},
    _at(loan_id=1) | _from(4, "original_rate original_balance original_term")
    | _from(8, "first_payment ltv_pct cltv_pct") | _from(12, "dti_pct fico first_time purpose")
    | _at(occupancy=18, state=19, mi_cover_pct=21),
)  # fmt: skip
FANNIE_PERFORMANCE = Layout(
    "Fannie Mae performance", "fannie", (28, 29, 30, 31), {2: r"\d\d?/\d\d?/\d{4}"},
    _from(1, "loan_id period servicer rate balance age remaining_term")
    | _from(11, "delinquency modified exit_code exit_month " + _FANNIE_SALE) | _at(exit_balance=5),
)  # fmt: skip
FANNIE_SINGLE = Layout(
    "Fannie Mae single file", "fannie", (108, 110, 113, 114), {3: _MONTH_YEAR},
    _from(1, "pool loan_id period") | _at(servicer=6)
    | _from(8, "original_rate rate original_balance issuance_balance balance original_term")
    | _from(15, "first_payment age remaining_term") | _at(ltv_pct=20, cltv_pct=21, dti_pct=23, fico=24)
    | _at(first_time=26, purpose=27, occupancy=30, state=31, mi_cover_pct=34, delinquency=40, modified=42)
    | _from(44, "exit_code exit_month exit_balance") | _from(51, _FANNIE_SALE)
    | _at(modification_loss=75, unpaid_interest=85, classic_fico=111),
)  # fmt: skip
LAYOUTS = (
    *(FREDDIE_ORIGINATION, FREDDIE_ORIGINATION_47, FREDDIE_PERFORMANCE, FREDDIE_POOL),
    *(FANNIE_ACQUISITION, FANNIE_PERFORMANCE, FANNIE_SINGLE),
)
_ROWS_SAMPLED = 20
_FEWEST_FIELDS = 8
_NUMBER = re.compile(r"-?[\d./]+")


class LoanFile(NamedTuple):
    """A source whose layout is known."""

    source: ByteSource
    layout: Layout
    width: int
    fields: Mapping[str, int]
    """The layout's fields that a file of this width has."""
    header_line: int | None
    """The line of a header that someone has added."""
    first_row: Mapping[str, str]
    """The first loan's cells, by field."""

    @property
    def is_monthly(self) -> bool:
        return "period" in self.fields

    @property
    def is_pool(self) -> bool:
        """Whether it reports on a deal's reference pool, and so keeps listing loans that have left."""
        return bool(self.first_row.get("pool"))

    @property
    def gives_modification_loss(self) -> bool:
        """Fannie Mae fills that field only in a deal's files."""
        return "modification_loss" in self.fields and (self.is_pool or self.layout.agency == "freddie")

    @property
    def description(self) -> str:
        return f"{self.layout.name}, {self.width} fields"


def is_agency_file(source: ByteSource) -> bool:
    """Whether a source has the look of an agency's file, even one whose layout cannot be read."""
    rows = _sample(source)
    tests = (_is_record_typed, _is_headerless, _matches, _resaved)
    return bool(rows) and any(test(rows) for test in tests)


def recognise(source: ByteSource) -> LoanFile:
    """Return a source with its layout, or refuse it and say what it is."""
    rows = _sample(source)
    if _is_record_typed(rows):
        message = (
            "is a reference pool file of mixed record types (10, 20, 50), whose fields are not published; "
            "give the pool's file of 89, 90 or 93 fields, or a tape with a header"
        )
        raise refusal(message, source.name)
    if not rows:
        raise refusal("is not a loan file; take it out of the archive", source.name)
    width = _usual_width(rows)
    first = min(rows)
    if not (matches := _matches(rows)):
        if resaved := _resaved(rows):
            fault = f"is a {resaved.name} file saved with quotes or another delimiter"
            raise refusal(f"{fault}; give it as downloaded", source.name)
        alike = [layout for layout in LAYOUTS if any(_fits(layout, row) for row in rows.values())]
        known = "; ".join(f"{each.name} has {', '.join(map(str, each.widths))}" for each in alike or LAYOUTS)
        message = f"has {width} fields, and no known layout has that width and content ({known})"
        raise refusal(message, source.name, first)
    layout, row = matches[0]
    fields = {name: position for name, position in layout.fields.items() if position <= width}
    has_header = len(rows[first]) == width and not any(map(_NUMBER.fullmatch, rows[first]))
    first_row = {name: row[position - 1] for name, position in fields.items()}
    return LoanFile(source, layout, width, fields, first if has_header else None, first_row)


def _sample(source: ByteSource) -> dict[int, list[str]]:
    """Return the cells of the first rows, by line number."""
    numbered = enumerate(first_lines(source), source.first_line)
    lines = [(number, line) for number, line in numbered if line.strip("| \t\r")]
    return {number: [cell.strip(" \r") for cell in line.split("|")] for number, line in lines[:_ROWS_SAMPLED]}


def _usual_width(rows: Mapping[int, list[str]]) -> int:
    return Counter(map(len, rows.values())).most_common(1)[0][0]


def _fits(layout: Layout, row: list[str]) -> bool:
    marks = {position: mark for position, mark in layout.marks.items() if position <= len(row)}
    return len(row) >= _FEWEST_FIELDS and all(re.fullmatch(mark, row[at - 1]) for at, mark in marks.items())


def _matches(rows: Mapping[int, list[str]]) -> list[tuple[Layout, list[str]]]:
    """Return each layout that fits a row of the usual width, with that row, earliest first."""
    width = _usual_width(rows)
    usual = [row for row in rows.values() if len(row) == width]
    return [(each, row) for row in usual for each in LAYOUTS if width in each.widths and _fits(each, row)]


def _resaved(rows: Mapping[int, list[str]]) -> Layout | None:
    """Return the layout of a headerless file that a spreadsheet has saved again."""
    line = "|".join(rows[min(rows)]).replace("\r", "")
    for delimiter in ",;\t|":
        if matches := _matches({1: next(csv.reader([line], delimiter=delimiter))}):
            return matches[0][0]
    return None


def looks_like_data(cells: Sequence[str]) -> bool:
    """Whether a first row is a loan's, and so no header."""
    return len(cells) >= _FEWEST_FIELDS and sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) >= 3


def _is_headerless(rows: Mapping[int, list[str]]) -> bool:
    return looks_like_data(rows[min(rows)])


def _is_record_typed(rows: Mapping[int, list[str]]) -> bool:
    """Whether each row starts with a code for its own format, as in some of Freddie Mac's pool files."""
    kinds = {row[0] if len(row) > 2 else "" for row in rows.values()}
    return len(kinds) > 1 and kinds <= {"00", "10", "20", "50", "51", "80", "99"}
