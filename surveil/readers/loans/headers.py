"""The columns of a user's own tape, and the headers that they go by.

The headers are the agencies' official field names, the names in their SAS and R scripts and in Fannie Mae's summary
with a row for each loan, and what analysts write. docs/reference/loan-files.md says which of them are unchecked.
"""

import re
from itertools import product
from math import inf, nan

from surveil.collateral.tape import BOUNDS
from surveil.core import limits
from surveil.readers.loans.percents import PERCENTS
from surveil.readers.raw.rates import Plausible
from surveil.readers.tables.columns import Column, Kind

# In a spelling, (a|b) is either, and a capitalised word stands for one of these. Each gives its best form first.
_SHORTHAND = {
    "ORIG": "(original|orig|origination|org|initial)",
    "CUR": "(current|curr|cur|last|latest|ending|end)",
    "DATE": "(date|dt|dte|month|yyyymm)",
    "UPB": "(upb|balance|bal|principal_balance|prin_bal|unpaid_principal_balance|loan_balance|principal)",
    "RATE": "(rate|interest_rate|int_rate|note_rate|rt|int_rt|coupon|gross_rate)(|_pct)",
    "SCORE": "(fico|credit_score|fico_score|score|classic_fico)",
    "LTV": "(ltv|loan_to_value)(|_ratio)(|_ltv)",
    "DTI": "(dti|debt_to_income)(|_dti)(|_ratio)(|_dti)",
    "MONTHS": "(|_months|_in_months|_mos|_mths)",
    "FLAG": "(|_flag|_flg|_indicator|_ind)",
    "AT": "(|_at_origination|_orig)",
}
_ORIGINAL_RATE = "(|loan_)(note_rate|int_rt) ORIG_RATE rate_at_origination"
# Each column's kind, and its other headers, best first. A header goes to the first column that wants it, so
# `original_rate` is left a header only where `rate_pct` has a better one.
_HEADERS: dict[str, tuple[Kind, str]] = {
    "loan_id": (
        "text",
        "loan_(sequence|seq)_(number|num|no) loan_(identifier|number|no|num|nbr|seq|key) id_loan loan id "
        "ln_(id|no|num) (account|acct)_(number|no|id)",
    ),
    "as_of": (
        "month",
        "as_of_DATE (|monthly_)reporting_period period (act|activity|svcg)_period svcg_cycle monthly_rpt_prd "
        "(report|reporting|tape|data|snapshot|balance|activity)_DATE last_(dte|activity_date) cut_off(|_DATE)",
    ),
    "first_payment": (
        "month",
        "(first|1st|frst)_(payment|pay|pmt|due)(|_due)(_DATE|) dt_first_pi frst_dte fpd",
    ),
    "origination_date": (
        "month",
        "(|loan_)(origination|orig)_(date|dt|dte|yyyymm) date_originated (note|funding)_date",
    ),
    "maturity_date": ("month", "(|loan_|legal_|CUR_|ORIG_)(maturity|matr|mat)_DATE dt_matr"),
    "original_balance": (
        "money",
        "ORIG_UPB ORIG_loan_(amount|amt) loan_(amount|amt) ORIG_(amt|amount) (upb|balance)_(at_origination|orig)",
    ),
    "balance": (
        "money",
        "CUR_UPB CUR_(actual|act)_UPB actual_UPB upb (unpaid|outstanding|remaining)_UPB "
        "(principal|loan)_balance (upb|balance)_current (sched|scheduled|cut_off|cut_off_date)_UPB fin_upb bal "
        "act_endg_upb",
    ),
    "rate_pct": (
        "percent",
        f"CUR_RATE (|loan_|mortgage_)RATE new_int_rt wac gross_(coupon|wac) gwac {_ORIGINAL_RATE}",
    ),
    "original_rate": ("percent", f"ORIG_RATE {_ORIGINAL_RATE}"),
    "original_term": ("number", "ORIG_(loan_|)(term|trm)MONTHS (loan_|)termMONTHS amortization_termMONTHS"),
    "term_years": ("number", "(ORIG_|)(loan_|)term_(in_|)(years|yrs)"),
    "remaining_term": (
        "number",
        "(remaining|rem)_(term|months|mths)MONTHS (|remaining_)months_to(_legal|)_maturity mths_remng "
        "months_(remaining|left|to_legal_mat) remaining_(maturity|loan_term|term_to_maturity) wam",
    ),
    "age": ("number", "(loan_|)ageMONTHS seasoningMONTHS months_on_book wala"),
    "fico": (
        "number",
        "(|borrower_|primary_borrower_|borr_)SCOREAT ORIG_SCORE cscore_b (|borrower_|borr_)SCORE_1 "
        "borrower_(1_SCORE|credit_score_b)",
    ),
    "co_fico": (
        "number",
        "(co_borrower|co_borr|co|borrower_2|second_borrower)_SCOREAT cscore_c (|borrower_|borr_)SCORE_2",
    ),
    "lowest_fico": (
        "number",
        "cscore_(mn|min) (min|minimum|lowest|representative|rep)_SCORE SCORE_min origination_classic_fico",
    ),
    "ltv_pct": ("percent", "ORIG_LTV oltv LTVAT"),
    "cltv_pct": (
        "percent",
        "ORIG_cltv ocltv cltv(|_ratio)AT (ORIG_|)(combined|comb)_(ltv|loan_to_value)(|_ratio)(|_cltv)",
    ),
    "dti_pct": ("percent", "ORIG_DTI DTIAT back_(end_|)(dti|ratio)"),
    "mi_cover_pct": (
        "percent",
        "mi_pct (|primary_)(mi|pmi|mortgage_insurance)_(coverage|cover|percentage|percent)(|_mi)",
    ),
    "state": ("text", "(property|prop)_(state|st)(|_code) st state_code loan_state"),
    "purpose": ("text", "(loan_|)purpose(|_code|_type)"),
    "occupancy": ("text", "(occupancy|occ)(_status|_stat|_type|_code|) occpy_sts"),
    "first_time": ("text", "first_time_(buyer|home_buyer)FLAG first_flag fthbFLAG flag_fthb"),
    "servicer": ("text", "(|current_)servicer(_name|)"),
    "months_late": (
        "text",
        "months_(delinquent|past_due|dq) (|current_)(|loan_)(delinquency|delinq|delq|dlq|dq)_(status|sts|stat) "
        "delinquency mba_(delinquency_|)status",
    ),
    "days_late": (
        "number",
        "days_(delinquent|past_due|delinq|dq|in_arrears) dpd (delinquent|delinquency|dq)_days",
    ),
    "distressed": ("text", "distressed(|_principal_balance)FLAG"),
    "last_stat": ("text", ""),
    "status": (
        "text",
        "(|CUR_)(loan|account|payment|pay|performance|servicing|)_(status|stat)(|_code|_desc|_description)",
    ),
    "exit_code": (
        "text",
        "zero_(balance|bal)_(code|cd|reason) cd_zero_bal zb_(code|cd) zbc disposition "
        "(exit|termination|removal|liquidation|payoff|disposition)_(code|reason|type)",
    ),
    "exit_month": (
        "month",
        "zero_(balance|bal)(_effective|)_DATE dt_zero_bal zb_DATE "
        "(exit|termination|payoff|paid_off|liquidation|removal|disposition|disp)_DATE",
    ),
    "paid_off": ("text", "(|is_)(paid_off|paid_in_full|pif|liquidated|terminated)FLAG (payoff|prepaid)_flag"),
    "active": ("text", "(|is_)(active|live)FLAG"),
}

DOUBTFUL = {
    "as_of": ("month", "date", "year_month", "yyyymm"),
    "origination_date": ("origination_month", "orig_month", "origination", "originated"),
    "maturity_date": ("maturity",),
    "mi_cover_pct": ("mip", "mi"),
}
"""Headers that often mean something else, such as a month of the year. One is read only if all its cells fit."""

_UNKNOWN = ("999", "9999", "-1")
_SENTINELS = {
    **dict.fromkeys(("fico", "co_fico", "lowest_fico", "ltv_pct", "cltv_pct", "dti_pct"), ("0", *_UNKNOWN)),
    **dict.fromkeys(("rate_pct", "original_rate"), ("99", "99.999", *_UNKNOWN)),
    **dict.fromkeys(("original_term", "term_years"), ("0", *_UNKNOWN)),
    "mi_cover_pct": _UNKNOWN,
    **dict.fromkeys(("remaining_term", "age"), ("999", "9999")),
}
_NO_DATE = (
    "0",
    "0.0",
    "000000",
    "00000000",
    "999999",
    "99999999",
    "99991231",
    "9999-12-31",
    "12/31/9999",
    "1/0/1900",
)
_LIKE = {"original_rate": "rate_pct", "co_fico": "fico", "lowest_fico": "fico"}


def _spelt_out(spellings: str) -> tuple[str, ...]:
    """Return every header that the shorthand allows, in order."""
    found: list[str] = []
    for spelling in spellings.split():
        written = re.sub("|".join(_SHORTHAND), lambda word: _SHORTHAND[word[0]], spelling)
        found += _choices(written)
    return tuple(dict.fromkeys(found))


def _choices(spelling: str) -> list[str]:
    """Expand the innermost brackets first, so that they may be nested."""
    parts = re.split(r"\(([^()]*)\)", spelling)
    if len(parts) == 1:
        return parts
    options = [part.split("|") if position % 2 else [part] for position, part in enumerate(parts)]
    return [each for chosen in product(*options) for each in _choices("".join(chosen))]


def _column(name: str, kind: Kind, spellings: str) -> Column:
    like = _LIKE.get(name, name)
    bounds = BOUNDS.get(like, (0, limits.DOLLARS) if kind == "money" else (-inf, inf))
    plausible = PERCENTS.get(like) or Plausible(*bounds)
    # A sentinel may have been saved with the decimals of its column.
    ends = ("", ".0", ".00", ".000", ".0000", ",0", ",00", "%", ".0%", ".00%", ".000%")
    missing = _NO_DATE if kind == "month" else tuple(map("".join, product(_SENTINELS.get(name, ()), ends)))
    dash = 0 if kind == "money" else nan
    return Column(
        name, kind, _spelt_out(spellings), required=False, missing=missing, dash=dash, **plausible._asdict()
    )


COLUMNS = tuple(_column(name, kind, spellings) for name, (kind, spellings) in _HEADERS.items())
