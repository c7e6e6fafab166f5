"""The agencies' layouts.

Positions count from 1, as the publishers' guides do. Only the fields that are read are named; `unused` lists the
others that bear on a balance, a loss or a status. Later releases add fields at the end, so a narrower file simply
lacks the last ones.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from surveil.readers.loans.sources import ByteSource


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
# A spreadsheet takes the older files' MM/YYYY and MM/DD/YYYY for dates, and writes them its own way.
_DAY, _NAMED_MONTH = r"\d\d?/\d\d?/\d\d(\d\d)?|\d{4}-\d\d-\d\d.*", r"[A-Za-z]{3}-\d+"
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
    | _from(18, "legal_costs upkeep_costs tax_costs other_costs reported_loss modification_loss_to_date")
    | _at(exit_balance=27, unpaid_interest=28, modification_loss=31, interest_bearing_balance=32, servicer=34),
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
    | _at(unpaid_interest=81, modification_loss=82, distressed=89)
    | _from(92, "reported_loss modification_loss_to_date"),
    period_lead=1,  # In period 202608, ages and last paid instalments are July's.
)  # fmt: skip
FANNIE_ACQUISITION = Layout(
    "Fannie Mae acquisition", "fannie", (22, 23, 24, 25),
    {2: "[A-Z]?", 8: f"{_MONTH_YEAR}|{_DAY}|{_NAMED_MONTH}"},
    _at(loan_id=1) | _from(4, "original_rate original_balance original_term")
    | _from(8, "first_payment ltv_pct cltv_pct") | _from(12, "dti_pct fico first_time purpose")
    | _at(occupancy=18, state=19, mi_cover_pct=21, co_borrower_fico=23),
)  # fmt: skip
FANNIE_PERFORMANCE = Layout(
    "Fannie Mae performance", "fannie", (28, 29, 30, 31), {2: _DAY},
    _from(1, "loan_id period servicer rate balance age remaining_term")
    | _from(11, "delinquency modified exit_code exit_month " + _FANNIE_SALE) | _at(exit_balance=5),
)  # fmt: skip
FANNIE_SINGLE = Layout(
    "Fannie Mae single file", "fannie", (108, 110, 113, 114), {3: _MONTH_YEAR},
    _from(1, "pool loan_id period") | _at(servicer=6)
    | _from(8, "original_rate rate original_balance issuance_balance balance original_term")
    | _from(15, "first_payment age remaining_term") | _at(ltv_pct=20, cltv_pct=21, dti_pct=23, fico=24)
    | _from(25, "co_borrower_fico first_time purpose")
    | _at(occupancy=30, state=31, mi_cover_pct=34, delinquency=40, modified=42)
    | _from(44, "exit_code exit_month exit_balance defect") | _from(51, _FANNIE_SALE)
    | _from(75, "modification_loss modification_loss_to_date period_loss reported_loss")
    | _at(unpaid_interest=85, interest_bearing_balance=110, classic_fico=111),
)  # fmt: skip
LAYOUTS = (
    *(FREDDIE_ORIGINATION, FREDDIE_ORIGINATION_47, FREDDIE_PERFORMANCE, FREDDIE_POOL),
    *(FANNIE_ACQUISITION, FANNIE_PERFORMANCE, FANNIE_SINGLE),
)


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
    first_months: tuple[tuple[str, float], ...] = ()
    """The loan and the month of each row at the start of a monthly file."""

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
        by_position = ", by position and not by its header" if self.header_line is not None else ""
        return f"{self.layout.name}, {self.width} fields{by_position}"
