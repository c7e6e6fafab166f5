"""Listing, summarising, comparing and deleting runs."""

from collections.abc import Sequence

import pandas as pd

from surveil.analysis.pricing.class_totals import class_rows
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.store.connection import reading, writing
from surveil.store.location import Database
from surveil.store.results import stored_book
from surveil.store.runs import ANY_KIND, delete_run, list_runs, load_run

_REPLAYED = ("writedown_pct", "wal_years", "writedown", "interest", "principal")
_PRICED = ("fair_spread_bp", "price", "expected_writedown_pct", "mean_yield_pct")


def runs(*, db: Database = None) -> pd.DataFrame:
    """List the stored runs, oldest first. Times are UTC."""
    with reading(db) as connection:
        return noted(list_runs(connection), [])


def summary(run: int | None = None, *, deal: str | None = None, db: Database = None) -> pd.DataFrame:
    """Return each class's totals in a run: interest, principal, net write-down and average life.

    For a Monte Carlo run, return what `price` did.
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal, ANY_KIND)
        if found.kind == "price":
            return price_table(connection, found)
        rows = [
            row
            for stored in found.deals
            for row in class_rows(found.id, stored.deal, stored_book(connection, found, stored))
        ]
    return noted(pd.DataFrame(rows), run_notes(found))


def compare(first: int, second: int, *, deal: str | None = None, db: Database = None) -> pd.DataFrame:
    """Set two runs side by side, class by class. Columns end in `_a`, `_b` and `_change` (b less a).

    Two runs of one deal each are matched by class even if the deals differ, as with an edited copy.
    """
    left, right = summary(first, deal=deal, db=db), summary(second, deal=deal, db=db)
    if ("price" in left) != ("price" in right):
        raise InputError(
            f"of runs {first} and {second}, one is a replay and one a Monte Carlo run; compare two of a kind"
        )
    notes = [f"a: {left.attrs['notes'][0]} b: {right.attrs['notes'][0]}"]
    notes += dict.fromkeys([*left.attrs["notes"][1:], *right.attrs["notes"][1:]])
    if left["deal"].nunique() == right["deal"].nunique() == 1 and left["deal"][0] != right["deal"][0]:
        pair = f"{left['deal'][0]} / {right['deal'][0]}"
        left, right = left.assign(deal=pair), right.assign(deal=pair)
    both = left.merge(right, on=["deal", "tranche"], suffixes=("_a", "_b"))
    if both.empty:
        raise InputError(
            f"runs {first} and {second} have no class in common; `surveil runs` lists their deals"
        )
    if unmatched := len(left) + len(right) - 2 * len(both):
        notes.append(f"{unmatched} classes are in only one of the runs, and are left out.")
    frame = both[["run_a", "run_b", "deal", "tranche"]].assign(retained=both.get("retained_a", False))
    for name in _PRICED if "price" in left else _REPLAYED:
        before, after = both[f"{name}_a"], both[f"{name}_b"]
        frame = frame.assign(
            **{f"{name}_a": before, f"{name}_b": after, f"{name}_change": (after - before).round(8)}
        )
    return noted(frame.assign(estimated=both["estimated_a"] | both["estimated_b"]), notes)


def delete(runs: int | Sequence[int], *, db: Database = None) -> pd.DataFrame:
    """Delete runs, all or none, and return their rows of `runs`. Deals and scenarios stay."""
    numbers = [int(run) for run in listed(runs)]
    with reading(db) as connection:
        for run in numbers:
            load_run(connection, run, kinds=ANY_KIND)
    with writing(db) as connection:
        frame = list_runs(connection)
        for run in numbers:
            delete_run(connection, run)
    return noted(frame[frame["run"].isin(numbers)], ["Deleted:"])
