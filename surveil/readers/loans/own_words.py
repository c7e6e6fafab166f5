"""What the words and codes in a user's own tape mean. A reader of cells raises ValueError for a bad one."""

import re
from collections.abc import Iterable, Mapping
from math import nan
from typing import TypeVar

from surveil.readers.loans import codes
from surveil.readers.raw.text import folded

Meaning = TypeVar("Meaning")

NOT_STATED = ("", "9", "99", "u", "x", "xx", "na", "nan", "null", "none", "unknown", "notavailable")
"""Folded, as all the spellings here are."""


def _spelt(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {folded(each): meaning for meaning, words in spellings.items() for each in words.split()}


YES_NO = _spelt({1.0: "yes y true t 1", 0.0: "no n false f 0"})
PURPOSES = _spelt(
    {
        "purchase": "purchase p purch",
        "cash_out": "cash_out c cash_out_refinance cash_out_refi refinance_cash_out refi_cash_out",
        "refinance": "refinance n r refi rate_term rate_and_term rate_term_refinance rate_term_refi no_cash_out "
        "no_cash_out_refinance no_cash_out_refi refinance_no_cash_out refinance_not_specified limited_cash_out",
    }
)
OCCUPANCIES = _spelt(
    {
        "owner": "owner p o primary primary_residence principal principal_residence owner_occupied",
        "second_home": "second_home s second secondary vacation",
        "investor": "investor i investment investment_property non_owner non_owner_occupied",
    }
)
_TROUBLED = "delinquent late forbearance in_forbearance bankruptcy bk"
_STATUSES = _spelt(
    {
        codes.CURRENT: "current c 0 00 performing reperforming",
        codes.LATE_90: "foreclosure in_foreclosure fc fcl seriously_delinquent sdq non_performing",
        codes.REO: "reo ra real_estate_owned",
        codes.UNKNOWN: f"active live open outstanding modified {_TROUBLED}",
        codes.PREPAID: "prepaid prepay prepayment paid paid_off payoff paid_in_full pif fully_paid repaid matured "
        "prepaid_or_matured prepaid_or_matured_voluntary_payoff voluntary_payoff refinanced",
        codes.CREDIT_EVENT: "credit_event liquidated liquidation charged_off charge_off written_off short_sale "
        "short_sale_or_charge_off third_party_sale reo_sale reo_sold reo_disposition reo_disposed reo_liquidation "
        "foreclosure_sale deed_in_lieu deed_in_lieu_reo_disposition note_sale notes_sales whole_loan_sale",
        codes.REMOVED: "removed removal repurchased repurchase defect sold reperforming_loan_sale terminated closed "
        "inactive zero_balance",
    }
)
_DAYS_LATE = re.compile(
    r"(?:late|delinquent|dq|dlq|dpd|d)?(30|60|90|120|150|180)(?:59|89|119|149|179|plus)?(?:days?)?"
    r"(?:late|delinquent|dq|dpd|pastdue)?"
)
# Fannie Mae's summary: repurchased, reperforming loan sale; third-party sale, short sale, REO, note sale.
_LAST_STATS = _spelt({codes.PREPAID: "p", codes.REMOVED: "r l", codes.CREDIT_EVENT: "t s f n"})
_NO_EXIT = ("", "0", "00", "na", "nan", "null", "none", "notapplicable")
_read_exit = codes.exit_status("freddie", is_pool=False)


def key(cell: str) -> str:
    """Return a cell as the tables here spell it, without the decimals that a spreadsheet gives to a code."""
    return folded(codes.plain(cell))


def status(cell: str) -> float:
    """Read a status in words. An unknown word is a fault, since the loan may or may not have left."""
    word = key(cell)
    if late := _DAYS_LATE.fullmatch(word):
        return min(int(late[1]) // 30, codes.LATE_90)
    if word not in _STATUSES and (word.isdecimal() or word not in NOT_STATED):
        raise ValueError(
            "does not say if the loan is live; write current, 30, 60, 90, REO, prepaid, liquidated or removed, "
            "or head a column of codes months_late, zero_balance_code or LAST_STAT"
        )
    return _STATUSES.get(word, nan)


def is_troubled(cell: str) -> float:
    """1 for a status that says that a loan is or may be behind, but not how far."""
    return float(key(cell) in map(folded, _TROUBLED.split()))


def has_exits(cells: Iterable[str]) -> bool:
    """Whether any cell is a word for a loan's leaving."""
    return any(_STATUSES.get(key(cell), codes.CURRENT) >= codes.PREPAID for cell in cells)


def last_status(cell: str) -> float:
    """Read Fannie Mae's LAST_STAT: C, months behind, or a letter for the way in which the loan left."""
    word = key(cell)
    if word.isdecimal():
        return min(int(word), codes.LATE_90)
    return _LAST_STATS.get(word) or status(cell)


def months_behind(cell: str) -> float:
    """Read a count of missed payments, or NaN for any other cell."""
    word = codes.plain(cell)
    return int(word) if word.isdecimal() and int(word) < 999 else nan


def arrears_status(cell: str) -> float:
    """Read a delinquency status, which is the agencies' code or else words."""
    if key(cell) in ("999", "9999"):
        return nan
    try:
        late = codes.months_late(cell)
    except ValueError:
        return status(cell)
    return codes.REO if late == codes.IN_REO else min(late, codes.LATE_90)


def exit_status(cell: str) -> float:
    """Read a zero-balance code, its words or both, as in `01 - Prepaid`. A loan that stays gives NaN."""
    if key(cell) in _NO_EXIT:
        return nan
    if number := re.match(r"\d+(\.0*)?(?=$|[^\d.])", cell):
        return _read_exit(number[0]) if float(number[0]) else nan
    found = _STATUSES.get(key(cell))
    if found in (codes.CURRENT, codes.UNKNOWN):
        return nan
    # As the reason for a zero balance, "REO" and "foreclosure" mean that the house has been sold.
    return _read_exit(cell) if found is None else codes.CREDIT_EVENT if found < codes.PREPAID else found
