"""The validation table for people: a large table whose every cell agrees takes one line."""

import pandas as pd

_FOLDED_FROM = 10


def condensed(checks: pd.DataFrame) -> pd.DataFrame:
    """Return the checks as text. Figures named `Table: cell` are folded by table."""
    rows = []
    tables = checks["figure"].str.partition(": ")[0]
    for (source, table), group in checks.groupby([checks["source"], tables], sort=False):
        if len(group) >= _FOLDED_FROM and (group["status"] == "ok").all():
            gap = (group["computed"] - group["published"]).abs().max()
            numbers = f"{len(group)} cells", f"within {gap:.2g}", f"{group['tolerance'].max():.2g}"
            rows.append((source, table, *numbers, "ok", ""))
            continue
        for _, check in group.iterrows():
            digits = _digits(check["published"])
            computed = "" if pd.isna(check["computed"]) else f"{check['computed']:z.{digits}g}"
            numbers = f"{check['published']:.9g}", computed, f"{check['tolerance']:.2g}"
            rows.append((source, check["figure"], *numbers, check["status"], check["note"]))
    return pd.DataFrame(rows, columns=checks.columns)


def _digits(published: float) -> int:
    """One more significant digit than was printed, and enough to need no exponent."""
    return max(4, len(f"{abs(published):.9g}".replace(".", "").lstrip("0")) + 1)


def with_footnotes(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Number the distinct reasons, which are long and often shared."""
    reasons = [reason for reason in rows["note"].unique() if reason]
    numbers = {reason: str(number) for number, reason in enumerate(reasons, 1)} | {"": ""}
    return rows.assign(note=rows["note"].map(numbers)), [f"{numbers[reason]}. {reason}" for reason in reasons]
