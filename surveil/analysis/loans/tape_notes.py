"""What a user must be told about a tape's loans: which are not counted, and what the others lack."""

import pandas as pd

from surveil.collateral.borrowers import count_loans, gap_notes

_IDS_NAMED = 5
_FOR_MODELS = {
    "fico": "credit score",
    "ltv_pct": "LTV",
    "dti_pct": "DTI",
    "mi_cover_pct": "mortgage insurance",
    "purpose": "purpose",
    "occupancy": "occupancy",
    "first_time": "first-time buyer",
}


def left_notes(tape: pd.DataFrame) -> list[str]:
    """Count the loans that have left, and name the first few."""
    gone = tape["loan_id"][tape["balance"] == 0]
    ids = ", ".join(repr(loan[-40:]) for loan in gone.iloc[:_IDS_NAMED]) + (
        ", ..." if len(gone) > _IDS_NAMED else ""
    )
    return [f"Loans that have left, and are not counted: {len(gone):,} ({ids})."] if len(gone) else []


def attached_notes(tape: pd.DataFrame, deal: str) -> list[str]:
    """Say which loans become a deal's pool, and what its projections will have to assume about them."""
    live = tape[tape["balance"] > 0]
    notes = [
        f"{deal}'s tape has {count_loans(len(live))}, of ${live['balance'].sum():,.0f}.",
        *left_notes(tape),
        *map(str, gap_notes(live, deal)),
    ]
    notes += lacking_notes(live, "a mean, which each run names")
    if count := live["original_balance"].isna().sum():
        notes.append(f"No original balance for {count_loans(count)}: it is worked back from the schedule.")
    return notes


def lacking_notes(loans: pd.DataFrame, filled_with: str) -> list[str]:
    """Count the loans that lack each figure on their borrowers, and say what a model takes instead."""
    gaps = loans[list(_FOR_MODELS)].isna().sum()
    by_count: dict[str, list[str]] = {}
    for name, word in _FOR_MODELS.items():
        if gaps[name]:
            by_count.setdefault(
                "all loans" if gaps[name] == len(loans) else count_loans(gaps[name]), []
            ).append(word)
    lacking = "; ".join(f"{', '.join(words)} ({count})" for count, words in by_count.items())
    insurance = "; for insurance, the agencies' usual cover" if gaps["mi_cover_pct"] else ""
    return (
        [f"Not given: {lacking}. A model that needs one takes {filled_with}{insurance}."] if lacking else []
    )
