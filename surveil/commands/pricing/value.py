"""Values the ledgers of a stored run."""

import math
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.pricing.book import DollarLedger, book_of
from surveil.analysis.pricing.class_totals import runs_off
from surveil.analysis.pricing.valuation import NoteFlows, Quote, value_note
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.runs.rows import run_and_classes
from surveil.commands.shared.inputs import choose_basis
from surveil.commands.shared.notes import note_settings, noted, run_notes
from surveil.commands.shared.starts import choose_starts
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.store.connection import reading
from surveil.store.loads import last_load
from surveil.store.location import Database
from surveil.store.results import stored_book
from surveil.store.runs import Run
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.rules import Basis


def value(
    run: int | None = None,
    *,
    deal: str | None = None,
    tranche: str | None = None,
    price: float | None = None,
    dm_bp: float | None = None,
    yield_pct: float | None = None,
    settle: date | str | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
) -> pd.DataFrame:
    """Value each sold class from one of a clean price (default 100), a discount margin or a yield.

    Prices are per 100 of current balance. Settlement defaults to the start of the run. With `to`, `as_of` or
    `estimate`, the run's scenario is projected afresh on that footing, and nothing is stored.
    """
    quote, day = choose_quote(price, dm_bp, yield_pct), _settlement(settle)
    rows = []
    with reading(db) as connection:
        found, held = run_and_classes(connection, run, deal, tranche)
        if to or as_of or estimate:
            found, books = _projected_afresh(connection, found, db, to, as_of, estimate)
        else:
            books = [stored_book(connection, found, stored) for stored in found.deals]
        stale = found.settings.get("known_at", 0) < last_load(connection)
        for terms, book in zip((stored.deal for stored in found.deals), books, strict=True):
            when = day or book.accrual_start[0].item()
            for name, parts in [held[terms.name]] if held else terms.offered.items():
                if name not in terms.offered:
                    raise InputError(
                        f"{name} is retained and pays nothing; value one of {', '.join(terms.offered)}"
                    )
                if _outstanding(flows := book.flows(parts), when):
                    if not runs_off(flows):
                        raise InputError(
                            f"run {found.id} stops before {name} is repaid; value a full `surveil replay`"
                        )
                    key = {"run": found.id, "deal": terms.name, "tranche": name, "settle": pd.Timestamp(when)}
                    rows.append(
                        key | valuation_row(terms, flows, when, quote) | {"estimated": book.estimated}
                    )
    if not rows:
        span = f"{book.accrual_start[0]} to {book.payment_date[-1]}"
        raise InputError(f"nothing to value is outstanding on {when}; run {found.id} covers {span}")
    frame = pd.DataFrame(rows).astype({"first_principal": "Int64", "last_principal": "Int64"})
    notes: list[Note | str] = [*run_notes(found)]
    if stale:
        notes.append("Data has been loaded since this run; replay it again, or give --as-of, to use that.")
    if frame[["dm_bp", "yield_pct"]].isna().any(axis=None):
        notes.append(
            "A blank means that no such figure exists: the class pays too little for any rate to give the price."
        )
    return noted(frame, notes)


def _projected_afresh(
    connection: Connection, run: Run, db: Database, to: Basis | None, as_of: AsOf, estimate: bool
) -> tuple[Run, list[DollarLedger]]:
    if run.scenario is None or "path" in run.settings:
        raise InputError(f"run {run.id} is not a replay of a scenario; make one with `surveil replay`")
    basis, as_of = choose_basis(to or run.basis), as_of or run.settings["as_of"]
    _, starts, notes = choose_starts(connection, run.deals, db, as_of, estimate or run.settings["estimate"])
    plans = [plan(start, run.scenario, basis) for start in starts]
    notes += [note for planned in plans for note in planned.notes]
    settings = {
        **note_settings(["Projected afresh from the run's scenario.", *notes]),
        "known_at": last_load(connection),
    }
    return run._replace(basis=basis, settings=settings), [
        book_of(planned, pay_plan(planned)) for planned in plans
    ]


def choose_quote(price: float | None, dm_bp: float | None, yield_pct: float | None) -> Quote:
    """Return the one quote given, or par."""
    given = [Quote("price", float(price))] if price is not None else []
    given += [Quote("margin", float(dm_bp) / 1e4)] if dm_bp is not None else []
    given += [Quote("yield", float(yield_pct) / 100)] if yield_pct is not None else []
    if len(given) > 1 or not all(math.isfinite(quote.value) for quote in given):
        raise InputError("give one of --price, --dm and --yield, as a finite number")
    return given[0] if given else Quote("price", 100.0)


def valuation_row(deal: Deal, flows: NoteFlows, settle: date, quote: Quote) -> dict[str, Any]:
    """Value a class, in the market's units."""
    found = value_note(flows, settle, quote, thirty_360=bool(deal.index.day_count))
    return {
        "balance": round(found.balance, 2),
        "clean_price": found.clean_price,
        "dirty_price": found.dirty_price,
        "accrued": found.accrued,
        "dm_bp": 1e4 * found.discount_margin,
        "yield_pct": 100 * found.bond_yield,
        "wal_years": found.average_life,
        "first_principal": found.first_principal,
        "last_principal": found.last_principal,
        "writedown_pct": 100 * found.writedown,
        # A premium with no index does not float, so rates move its value just as its margin does.
        "rate_duration": found.spread_duration if deal.index.name == "none" else found.rate_duration,
        "spread_duration": found.spread_duration,
    }


def _settlement(settle: date | str | None) -> date | None:
    try:
        return None if settle is None else date.fromisoformat(str(settle)[:10])
    except ValueError:
        raise InputError(f"--settle takes a date as YYYY-MM-DD, not {settle}") from None


def _outstanding(flows: NoteFlows, settle: date) -> bool:
    day = np.datetime64(settle)
    return bool(flows.opening[(flows.accrual_start <= day) & (day < flows.payment_date)].any())
