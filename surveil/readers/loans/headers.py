"""The columns of a user's own tape, and the headers that they go by."""

from math import inf

from surveil.collateral.tape import BOUNDS
from surveil.core import limits
from surveil.readers.tables.columns import Column, Kind

_MISSING = {"fico": ("9999", "999", "0")} | dict.fromkeys(
    ("original_term", "remaining_term", "age", "ltv_pct", "cltv_pct", "dti_pct", "mi_cover_pct"), ("999",)
)
_FRACTIONS_BELOW = {"rate_pct": 0.3, "ltv_pct": 2, "cltv_pct": 2, "dti_pct": 1, "mi_cover_pct": 1}
# Each column's kind, and its other headers, best first.
_HEADERS: dict[str, tuple[Kind, str]] = {
    "loan_id": ("text", "loan_sequence_number loan_identifier loan_number loan_no id_loan loan id"),
    "as_of": ("month", "as_of_date as_of_month reporting_period monthly_reporting_period period"),
    "first_payment": ("month", "first_payment_date first_pay_date first_pay dt_first_pi"),
    "original_balance": (
        "money",
        "orig_upb original_upb orig_balance orig_bal original_loan_amount loan_amount orig_amt",
    ),
    "balance": (
        "money",
        "current_balance current_upb current_actual_upb curr_upb cur_bal curr_bal upb unpaid_balance "
        "unpaid_principal_balance principal_balance loan_balance",
    ),
    "rate_pct": (
        "percent",
        "current_rate current_interest_rate curr_rate note_rate interest_rate int_rate coupon gross_rate "
        "wac orig_interest_rate original_interest_rate original_rate orig_rate int_rt",
    ),
    "original_term": ("number", "orig_loan_term original_loan_term orig_term loan_term term term_months"),
    "remaining_term": (
        "number",
        "remaining_months rem_term months_to_maturity remaining_months_to_legal_maturity",
    ),
    "age": ("number", "loan_age age_months seasoning"),
    "fico": (
        "number",
        "credit_score fico_score orig_fico original_fico borrower_credit_score cscore_b score",
    ),
    "ltv_pct": ("percent", "orig_ltv original_ltv oltv loan_to_value original_loan_to_value"),
    "cltv_pct": ("percent", "orig_cltv original_cltv ocltv combined_ltv"),
    "dti_pct": ("percent", "orig_dti original_dti debt_to_income dti_ratio debt_to_income_ratio"),
    "mi_cover_pct": ("percent", "mi_pct mi_coverage mortgage_insurance_percentage"),
    "state": ("text", "property_state prop_state st"),
    "purpose": ("text", "loan_purpose"),
    "occupancy": ("text", "occupancy_status occ_stat occpy_sts"),
    "first_time": ("text", "first_time_buyer first_time_homebuyer first_time_homebuyer_flag first_flag"),
    "servicer": ("text", "servicer_name"),
    "months_late": (
        "text",
        "months_delinquent delinquency_status current_loan_delinquency_status dlq_status delinquency",
    ),
    "days_late": ("number", "days_delinquent days_past_due dpd"),
    "distressed": ("text", "distressed_flag"),
    "status": ("text", "loan_status"),
    "exit_code": ("text", "zero_balance_code zero_bal_code"),
}


def _column(name: str, kind: Kind, spellings: str) -> Column:
    low, high = BOUNDS.get(name, (0, limits.DOLLARS) if kind == "money" else (-inf, inf))
    return Column(
        name, kind, tuple(spellings.split()), required=False, low=low, high=high,
        fractions_below=_FRACTIONS_BELOW.get(name, 0), missing=_MISSING.get(name, ()),
    )  # fmt: skip


COLUMNS = tuple(_column(name, kind, spellings) for name, (kind, spellings) in _HEADERS.items())
