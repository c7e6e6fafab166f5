"""The columns of a user's own tape, and the headers that they go by."""

from math import inf

from surveil.collateral.tape import BOUNDS
from surveil.core import limits
from surveil.readers.tables.columns import Column, Kind


def _column(name: str, kind: Kind, spellings: str, missing: str = "", fractions_below: float = 0) -> Column:
    low, high = BOUNDS.get(name, (0, limits.DOLLARS) if kind == "money" else (-inf, inf))
    return Column(
        name, kind, tuple(spellings.split()), required=False, low=low, high=high,
        fractions_below=fractions_below, missing=tuple(missing.split()),
    )  # fmt: skip


COLUMNS = (
    _column("loan_id", "text", "loan_sequence_number loan_identifier loan_number loan_no id_loan loan id"),
    _column("as_of", "month", "as_of_date as_of_month reporting_period monthly_reporting_period period"),
    _column("first_payment", "month", "first_payment_date first_pay_date first_pay dt_first_pi"),
    _column(
        "original_balance",
        "money",
        "orig_upb original_upb orig_balance orig_bal original_loan_amount loan_amount orig_amt",
    ),
    _column(
        "balance",
        "money",
        "current_balance current_upb current_actual_upb curr_upb cur_bal curr_bal upb unpaid_balance "
        "unpaid_principal_balance principal_balance loan_balance",
    ),
    _column(
        "rate_pct",
        "percent",
        "current_rate current_interest_rate curr_rate note_rate interest_rate int_rate coupon gross_rate "
        "wac orig_interest_rate original_interest_rate original_rate orig_rate int_rt",
        "",
        0.3,
    ),
    _column(
        "original_term",
        "number",
        "orig_loan_term original_loan_term orig_term loan_term term term_months",
        "999",
    ),
    _column(
        "remaining_term",
        "number",
        "remaining_months rem_term months_to_maturity remaining_months_to_legal_maturity",
        "999",
    ),
    _column("age", "number", "loan_age age_months seasoning", "999"),
    _column(
        "fico",
        "number",
        "credit_score fico_score orig_fico original_fico borrower_credit_score cscore_b score",
        "9999 999 0",
    ),
    _column(
        "ltv_pct", "percent", "orig_ltv original_ltv oltv loan_to_value original_loan_to_value", "999", 2
    ),
    _column("cltv_pct", "percent", "orig_cltv original_cltv ocltv combined_ltv", "999", 2),
    _column(
        "dti_pct", "percent", "orig_dti original_dti debt_to_income dti_ratio debt_to_income_ratio", "999", 1
    ),
    _column("mi_cover_pct", "percent", "mi_pct mi_coverage mortgage_insurance_percentage", "999", 1),
    _column("state", "text", "property_state prop_state st"),
    _column("purpose", "text", "loan_purpose"),
    _column("occupancy", "text", "occupancy_status occ_stat occpy_sts"),
    _column(
        "first_time", "text", "first_time_buyer first_time_homebuyer first_time_homebuyer_flag first_flag"
    ),
    _column("servicer", "text", "servicer_name"),
    _column(
        "months_late",
        "text",
        "months_delinquent delinquency_status current_loan_delinquency_status dlq_status delinquency",
    ),
    _column("days_late", "number", "days_delinquent days_past_due dpd"),
    _column("distressed", "text", "distressed_flag"),
    _column("status", "text", "loan_status"),
    _column("exit_code", "text", "zero_balance_code zero_bal_code"),
)
