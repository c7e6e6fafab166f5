"""Sums up a run's episodes, with the serious breaches first and the dips apart."""

import pandas as pd

from surveil.analysis.surveillance.breach_kinds import DEEP_PCT, LASTING_PAYMENTS, SERIOUS

GRADES = ("serious", "open", "not yet met", "releasing", "dip")
"""What an episode amounts to, in the order in which a reader needs them."""

KINDS_IN_WORDS = (
    f"A breach is serious if it is lasting ({LASTING_PAYMENTS} payments in a row), deep (past its threshold by over "
    f"{DEEP_PCT}% of it), recurring ({LASTING_PAYMENTS} payments off and on) or forced by the scenario. Any other is "
    "a dip once it has cured, and open until then."
)


def graded(episodes: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of `breaches` with a column `grade`, in the order of GRADES and otherwise as they were."""
    kind = episodes["kind"]
    grade = kind.mask(kind.isin(SERIOUS), "serious").fillna(episodes["status"])
    return episodes.assign(grade=grade).sort_values(
        "grade", key=lambda grades: grades.map(GRADES.index), kind="stable"
    )


def breach_totals(episodes: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each deal, test and grade, however often the test switches on and off.

    Its `kind` is the gravest among the episodes. One test's episodes never overlap, so their dollars add up.
    """
    rows = graded(episodes).query("grade != 'releasing'")
    return rows.groupby(["deal", "test", "grade"], sort=False, as_index=False).agg(
        kind=("kind", lambda kinds: next((kind for kind in SERIOUS if kind in set(kinds)), kinds.iloc[0])),
        first_date=("first_date", "min"),
        last_date=("last_date", "max"),
        payments=("payments", "sum"),
        episodes=("payments", "size"),
        worst_headroom=("worst_headroom", "min"),
        principal_diverted=("principal_diverted", "sum"),
        estimated=("estimated", "any"),
    )


def shown_statuses(tests: pd.DataFrame, episodes: pd.DataFrame) -> "pd.Series[str]":
    """Return the statuses of one deal's `triggers`, with "dip" or "open" for a breach that is no more than that."""
    statuses = tests["status"].copy()
    for (test, kind), spells in episodes[episodes["kind"].isin(["dip", "open"])].groupby(["test", "kind"]):
        ends = zip(spells["first_payment"], spells["last_payment"], strict=True)
        payments = [payment for first, last in ends for payment in range(first, last + 1)]
        statuses[(tests["test"] == test) & tests["payment"].isin(payments)] = str(kind)
    return statuses
