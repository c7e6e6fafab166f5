"""Sets aside data that was loaded by mistake."""

from datetime import date

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.history import CLOSING, AsOf, month_as_of, payments_by
from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.phrases import phrase
from surveil.economy.catalog import usual_name
from surveil.economy.overlay import overlay
from surveil.store.connection import Database, reading, writing
from surveil.store.deals import load_deal
from surveil.store.loads import add_withdrawal
from surveil.store.reports import load_reports
from surveil.store.series import load_layers, loaded_names, withdraw_series
from surveil.store.tapes import find_tapes


@public
def withdraw(
    deal: str | None = None,
    *,
    tapes: bool = False,
    from_month: AsOf = None,
    series: str | None = None,
    db: Database = None,
) -> pd.DataFrame:
    """Set aside data that was loaded by mistake: a deal's tapes, its reports from a month on, or an economic series.

    Nothing is deleted, so earlier runs can still be repeated. Loading the data again restores it.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    tapes
        Withdraw all of the deal's loan tapes.
    from_month
        Withdraw the pool activity, class figures and states of this payment month, such as "2026-09", and of all
        later ones. "closing" withdraws them all. With `series`, the first month of values to withdraw.
    series
        In place of a deal, a loaded series such as "GS10". Whatever counts as it, such as DGS10, goes too.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each sort of data withdrawn.

        - `deal`: the deal's full name. For a series, `series` stands in its place.
        - `withdrawn`: "tapes", "reports", or a series' "values".
        - `rows`: the number of tapes, of values, or of pool months, class figures and states together.

    Examples
    --------
    >>> months = pd.DataFrame({"month": ["2026-03", "2026-04"], "pool_balance": [22.4e9, 22.3e9]})
    >>> _ = api.load(months, deal="2026-dna1")
    >>> api.withdraw("2026-dna1", from_month="2026-04")
                  deal withdrawn  rows
    0  STACR-2026-DNA1   reports     1
    >>> api.reported("2026-dna1")["month"].tolist()
    [Timestamp('2026-03-01 00:00:00')]
    """
    if series is not None and deal is None and not tapes:
        return _withdraw_series(series.strip().upper(), month_as_of(from_month, "from_month") or date.min, db)
    if series is not None or deal is None:
        raise InputError(
            phrase("name either a deal, with {@tapes} or {@from_month}, or a series with {@series}")
        )
    counts = {}
    with reading(db) as connection:
        terms = load_deal(connection, deal).deal
        first = month_as_of(from_month, "from_month")
        if first and not payments_by(terms, first):
            first = CLOSING
        if tapes:
            counts["tapes"] = len(find_tapes(connection, terms.name))
        if first:
            reports = load_reports(connection, terms.name)
            counts["reports"] = sum(row.month >= first for rows in reports for row in rows)
    if not counts:
        advice = "give {@tapes}, or {@from_month} with the first month to withdraw (closing for them all)"
        raise InputError(phrase(advice))
    if not any(counts.values()):
        raise InputError(f"{terms.name} has no such {' or '.join(counts)} to withdraw")
    with writing(db) as connection:
        if tapes:
            add_withdrawal(connection, terms.name, "tapes", CLOSING)
        if first:
            add_withdrawal(connection, terms.name, "reports", first)
    frame = pd.DataFrame({"deal": terms.name, "withdrawn": list(counts), "rows": list(counts.values())})
    return noted(frame, [])


def _withdraw_series(name: str, first: date, db: Database) -> pd.DataFrame:
    """Set aside a series, and all that counts as it, as DGS10 does for GS10."""
    with reading(db) as connection:
        layers, loaded = load_layers(connection, name), loaded_names(connection)
    if not layers:
        hint = suggest(name, [*loaded, *map(usual_name, loaded)])
        raise InputError(Problem(f"no series {name} is loaded, and a shipped one cannot be withdrawn.{hint}"))
    counts = {}
    for own in dict.fromkeys(layer.name for layer in layers):
        dates = overlay(layer for layer in layers if layer.name == own).series.dates
        if count := int((dates >= np.datetime64(first)).sum()):
            counts[own] = count
    if not counts:
        raise InputError(f"the loaded {name} ends before {first:%Y-%m}, so there is nothing to withdraw")
    with writing(db) as connection:
        for own in counts:
            withdraw_series(connection, own, first)
    return noted(pd.DataFrame({"series": list(counts), "withdrawn": "values", "rows": counts.values()}), [])
