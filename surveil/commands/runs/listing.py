"""Listing, summarising, comparing and deleting runs."""

from collections.abc import Sequence

import pandas as pd

from surveil.analysis.pricing.class_totals import class_rows
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.core.notes import NOTES_ABOVE
from surveil.core.phrases import call, phrase
from surveil.store.connection import Database, database_name, reading, writing
from surveil.store.results import stored_book
from surveil.store.runs import ANY_KIND, delete_run, list_runs, load_run

_REPLAYED = ("writedown_pct", "wal_years", "writedown", "interest", "principal")
_PRICED = ("fair_spread_bp", "price", "expected_writedown_pct", "mean_yield_pct")


@public
def runs(*, db: Database = None) -> pd.DataFrame:
    """List the stored runs, oldest first.

    Parameters
    ----------
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each run.

        - `run`, `created_at`: its number, which is never given to another, and when it was made, in UTC.
        - `kind`: "replay", "reported" (made by `tie_out`) or "price" (Monte Carlo).
        - `deals`: how many it has.
        - `deal`, `deal_version`: blank for a run of several deals.
        - `scenario`, `scenario_version`, `basis`, `seed`: what it assumed. `basis` is the argument `to`.
        - `product_version`: the release of surveil that made it.

    Examples
    --------
    >>> _ = api.replay("2026-dna1", scenario="crisis")
    >>> _ = api.replay(["2026-dna1", "2026-dna2"], to="call")
    >>> api.runs()[["run", "kind", "deals", "scenario", "basis"]]
       run    kind  deals scenario     basis
    0    1  replay      1   crisis  clean-up
    1    2  replay      2     base      call
    """
    with reading(db) as connection:
        frame = list_runs(connection)
        none = "There is no run yet in {database}; make one with {replay}."
        advice = phrase(none, database=database_name(connection), replay=call("replay", "DEAL"))
    return noted(frame, [advice] if frame.empty else [])


@public
def summary(run: int | None = None, *, deal: str | None = None, db: Database = None) -> pd.DataFrame:
    """Return each class's totals in a stored run: the table that `replay` or `price` returned.

    Parameters
    ----------
    run
        The run's number. Default: the latest (that has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        For a Monte Carlo run, the columns of `price`. Otherwise a row for each class, from the top down.

        - `run`, `deal`, `tranche`: the class, and the number of the stored run.
        - `retained`: True if the issuer keeps the class, and False if investors hold it.
        - `opening`: its balance at the start of the run, in dollars.
        - `interest`, `principal`, `writedown`: its totals, in dollars. The write-down is net of write-ups.
        - `writedown_pct`: the write-down in percent of `opening`.
        - `first_writedown`, `last_principal`: dates; blank if there is none.
        - `wal_years`: its average life, in which a write-down counts as a repayment. Blank if the run stops
          before the class is gone.
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `first_material_writedown`: the date by which the net write-down reaches 0.01% of `opening`, whereas
          `first_writedown` is that of the first cent.
        - `interest_cut`: the dollars of modification losses taken from its interest, of which `interest` is net.
          A retained class's interest is only deemed.

    Examples
    --------
    What investors lose in a crisis:

    >>> _ = api.replay("2026-dna1", scenario="crisis")
    >>> api.summary().query("not retained")[["tranche", "writedown_pct", "wal_years"]].round(1)
      tranche  writedown_pct  wal_years
    1     A-1            0.0        1.6
    3     M-1           67.2        4.3
    5    M-2A          100.0        5.3
    7    M-2B          100.0        5.1
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal, ANY_KIND)
        if found.kind == "price":
            return price_table(connection, found)
        rows = []
        for stored in found.deals:
            rows += class_rows(found.id, stored.deal, stored_book(connection, found, stored))
    return noted(pd.DataFrame(rows), run_notes(found))


@public
def compare(
    first: int | None, second: int | None, *, deal: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Set two runs side by side, class by class. Either both are Monte Carlo runs, or neither is.

    Two runs of one deal each are matched by class even if the deals differ, as with an edited copy.

    Parameters
    ----------
    first, second
        The runs' numbers. None is the latest run.
    deal
        Only this deal of the runs, by name or alias.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each class that is in both runs.

        - `run_a`, `run_b`, `deal`, `tranche`, `retained`: the runs and the class.
        - `<figure>_a`, `<figure>_b`, `<figure>_change`: a figure in the first run, in the second, and the second
          less the first. The figures are `summary`'s writedown_pct, wal_years, writedown, interest and principal
          or, for Monte Carlo runs, `price`'s fair_spread_bp, price, expected_writedown_pct and mean_yield_pct.
        - `estimated`: whether the start of either run rests on months that were filled in or modelled.

    Examples
    --------
    Faster prepayments shorten the notes.

    >>> _ = api.replay("2026-dna1", cpr=5), api.replay("2026-dna1", cpr=20)
    >>> sold = api.compare(1, 2).query("not retained")
    >>> sold[["tranche", "wal_years_a", "wal_years_b", "wal_years_change"]].round(1)
      tranche  wal_years_a  wal_years_b  wal_years_change
    1     A-1          1.6          1.6               0.0
    3     M-1          3.2          0.9              -2.3
    5    M-2A          7.4          2.1              -5.3
    7    M-2B          8.5          2.4              -6.1
    """
    left, right = summary(first, deal=deal, db=db), summary(second, deal=deal, db=db)
    both_runs = f"runs {left['run'][0]} and {right['run'][0]}"
    if ("price" in left) != ("price" in right):
        raise InputError(f"of {both_runs}, one is a replay and one a Monte Carlo run; compare two of a kind")
    notes_a, notes_b = list(left.attrs["notes"]), list(right.attrs["notes"])
    heading_a = notes_a.pop(left.attrs.get(NOTES_ABOVE, 1) - 1)
    heading_b = notes_b.pop(right.attrs.get(NOTES_ABOVE, 1) - 1)
    notes = [f"a: {heading_a} b: {heading_b}", *dict.fromkeys(notes_a + notes_b)]
    if left["deal"].nunique() == right["deal"].nunique() == 1 and left["deal"][0] != right["deal"][0]:
        pair = f"{left['deal'][0]} / {right['deal'][0]}"
        left, right = left.assign(deal=pair), right.assign(deal=pair)
    both = left.merge(right, on=["deal", "tranche"], suffixes=("_a", "_b"))
    if both.empty:
        raise InputError(
            phrase("{runs} have no class in common; {@runs()} lists their deals", runs=both_runs)
        )
    if unmatched := len(left) + len(right) - 2 * len(both):
        notes.append(f"{unmatched} classes are in only one of the runs, and are left out.")
    frame = both[["run_a", "run_b", "deal", "tranche"]].assign(retained=both.get("retained_a", False))
    for name in _PRICED if "price" in left else _REPLAYED:
        frame[f"{name}_a"] = both[f"{name}_a"]
        frame[f"{name}_b"] = both[f"{name}_b"]
        frame[f"{name}_change"] = (both[f"{name}_b"] - both[f"{name}_a"]).round(8)
    return noted(frame.assign(estimated=both["estimated_a"] | both["estimated_b"]), notes)


@public
def delete(runs: int | Sequence[int] | None, *, db: Database = None) -> pd.DataFrame:
    """Delete runs: all of them or, if one does not exist, none. Deals and scenarios stay.

    Parameters
    ----------
    runs
        A run's number, or several.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each deleted run, as the function `runs` listed it.

        - `run`, `created_at`: its number, which is never given to another, and when it was made, in UTC.
        - `kind`: "replay", "reported" (made by `tie_out`) or "price" (Monte Carlo).
        - `deals`: how many it has.
        - `deal`, `deal_version`: blank for a run of several deals.
        - `scenario`, `scenario_version`, `basis`, `seed`: what it assumed. `basis` is the argument `to`.
        - `product_version`: the release of surveil that made it.

    Examples
    --------
    >>> _ = api.replay("2026-dna1"), api.replay("2026-dna1", scenario="crisis")
    >>> api.delete(1)[["run", "scenario"]]
       run scenario
    0    1     base
    >>> api.runs()["run"].tolist()
    [2]
    """
    numbers = listed(runs)
    with reading(db) as connection:  # Opening to write would create a database that does not exist.
        for run in numbers:
            load_run(connection, run, kinds=ANY_KIND)
    with writing(db) as connection:
        frame = list_runs(connection)
        for run in numbers:
            delete_run(connection, run)
    return noted(frame[frame["run"].isin(numbers)], ["Deleted:"])
