"""The columns of a loan tape, which are the same whatever file it came from."""

TAPE_COLUMNS = {
    "loan_id": "str",
    "as_of": "datetime64[s]",  # First day of the month that balance and status describe; NaT at origination.
    "first_payment": "datetime64[s]",
    "original_balance": "float64",
    "balance": "float64",  # Zero once the loan has left the pool.
    "rate_pct": "float64",
    "original_term": "float64",
    "remaining_term": "float64",
    "age": "float64",
    "fico": "float64",
    "ltv_pct": "float64",  # At origination, as are DTI and MI cover.
    "cltv_pct": "float64",
    "dti_pct": "float64",
    "mi_cover_pct": "float64",
    "state": "str",
    "purpose": "str",  # purchase, refinance or cash_out
    "occupancy": "str",  # owner, second_home or investor
    "first_time": "float64",  # 1 or 0
    "servicer": "str",
    "months_late": "float64",
    "distressed": "bool",  # In the delinquency test's sense.
    "status": "str",  # One of STATUSES.
    "pool": "str",  # The reference pool, where the file names one.
}
"""Names and pandas types. A missing value is NaN or NaT, never a sentinel such as 999."""

CREDIT_COLUMNS = ("fico", "ltv_pct", "cltv_pct", "dti_pct", "mi_cover_pct")
"""The figures on which a loan was underwritten."""

STATUSES = (
    "current",
    "late_30",
    "late_60",
    "late_90",
    "reo",
    "unknown",
    "prepaid",
    "credit_event",
    "removed",
)
"""A live loan's, then the ways of leaving. `late_90` is 90 days or more."""

BOUNDS = {
    "rate_pct": (0, 30),
    "original_term": (1, 720),
    "term_years": (1, 60),
    "remaining_term": (-600, 720),  # A defaulted loan can outlast its maturity.
    "age": (-60, 720),
    "fico": (150, 950),
    "ltv_pct": (0, 998),
    "cltv_pct": (0, 998),
    "dti_pct": (0, 998),
    "mi_cover_pct": (0, 100),
    "days_late": (0, 20_000),
}
"""A value outside these is a fault in the file."""
