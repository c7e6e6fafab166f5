"""The validation table for people: a summary by source, and each source's figures with agreeing tables folded."""

import re

import pandas as pd

BY_SEARCH = "found by search"
"""Ends the name of a figure whose reading was chosen because it matches, before the closing bracket."""

_FOLDED_FROM = 10
_STATUSES = ("ok", "differs", "needs data")
_PLACE = re.compile(r"(?:Table|Section|Figure) [\w.]+")


def by_source(checks: pd.DataFrame) -> pd.DataFrame:
    """Count each source's figures by status, and say where in it those that differ are printed.

    A reading that was found by search has its own row, since its agreement proves less.
    """
    searched = checks["figure"].str.endswith(f"{BY_SEARCH})")
    sources = checks["source"].mask(searched, checks["source"] + f", {BY_SEARCH}")
    rows = [
        (source, *(int((group["status"] == status).sum()) for status in _STATUSES), _where_differing(group))
        for source, group in checks.groupby(sources, sort=False)
    ]
    return pd.DataFrame(rows, columns=["source", *_STATUSES, "what differs"])


def _where_differing(checks: pd.DataFrame) -> str:
    """Write "Table 4 (47 of 48), ...", the most first. A source whose figures name no place has nothing to add."""
    places = checks["figure"].map(lambda figure: found[0] if (found := _PLACE.match(figure)) else "other")
    differing = (checks["status"] == "differs").groupby(places, sort=False).agg(["sum", "size"])
    if list(differing.index) == ["other"]:
        return ""
    most_first = differing[differing["sum"] > 0].sort_values("sum", ascending=False, kind="stable")
    return ", ".join(f"{place} ({count} of {size})" for place, count, size in most_first.itertuples())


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
            tolerance = f"{check['tolerance']:{'.2g' if check['tolerance'] < 99 else '.0f'}}"
            numbers = f"{check['published']:.9g}", computed, tolerance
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
