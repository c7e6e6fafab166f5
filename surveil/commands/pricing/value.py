"""Values the ledgers of a stored run."""

from datetime import date

import pandas as pd

from surveil.analysis.pricing.book import DollarLedger, book_of
from surveil.analysis.pricing.calls import OpenCall, flows_if_called, next_call
from surveil.analysis.pricing.class_totals import runs_off
from surveil.analysis.pricing.valuation import valuation_row
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.pricing.quote_asked import quotes_asked
from surveil.commands.runs.replay_job import ReplayJob, plans_of
from surveil.commands.runs.rows import run_and_classes
from surveil.commands.shared.arguments import Percent, public
from surveil.commands.shared.inputs import choose_basis
from surveil.commands.shared.margins import with_margin_warning
from surveil.commands.shared.notes import note_settings, noted, reinsurance_notes, run_notes
from surveil.commands.shared.scenarios import changed
from surveil.commands.shared.settings import Price, settlement_of
from surveil.core.errors import InputError, Problem
from surveil.core.phrases import phrase
from surveil.engine.projection.pay import pay_plan
from surveil.store.connection import Connection, Database, reading
from surveil.store.loads import last_load
from surveil.store.results import stored_book
from surveil.store.runs import Run
from surveil.terms.deal.rules import Basis

_TO_CALL = ("clean_price", "dm_bp", "yield_pct", "wal_years", "writedown_pct", "spread_duration")


@public
def value(
    run: int | None = None,
    *,
    deal: str | None = None,
    tranche: str | None = None,
    price: Price | None = None,
    dm_bp: float | None = None,
    yield_pct: float | None = None,
    settle: date | str | int | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    late_default: Percent | None = None,
    db: Database = None,
) -> pd.DataFrame:
    """Value each sold class of a replay, from any one of its price, discount margin and yield.

    The cash flows are the run's, losses included, so a yield here is what a buyer earns if that scenario comes true.
    With `to`, `as_of`, `estimate` or `late_default`, the run's scenario is projected afresh. Nothing is stored.

    The issuer may call a deal at par. Where a call that the run does not exercise falls before a class's last cash
    flow, the figures to that call are given as well.

    Parameters
    ----------
    run
        A run's number. Default: the latest that has a ledger.
    deal, tranche
        Only this deal of the run, and only this class, such as "M-2".
    price, dm_bp, yield_pct
        Give one: a clean price per 100 of current balance (default: 100), a discount margin in basis points, or a
        bond-equivalent yield in percent. As text, a price may be in 32nds, such as "100-16+".
    settle
        The settlement date, such as "2026-06-10". Default: the start of the run.
    to
        Which calls end the deal: both, only the clean-up call, or neither. Default: as in the run.
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: as in the run.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
    late_default
        The percent of the loans late at the start that default, in place of the run's share.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each sold class that is outstanding at settlement.

        - `run`, `deal`, `tranche`, `settle`: the run's number, the class and the settlement date.
        - `balance`: dollars outstanding at settlement.
        - `clean_price`, `dirty_price`, `accrued`: per 100 of that balance. The dirty price includes accrued interest.
        - `dm_bp`, `yield_pct`: the discount margin over the index, and the semiannual bond-equivalent yield. They are
          blank if the class pays too little for any rate to give the price.
        - `wal_years`: the weighted average life, in which a write-down counts as a repayment.
        - `first_principal`, `last_principal`: the numbers of the payments that begin and end its principal.
        - `writedown_pct`: write-downs less write-ups still to come, in percent of the balance.
        - `rate_duration`, `spread_duration`: the percent that the dirty price falls for a point more on the index, or
          on the discount margin. The first is small for a floater, whose coupon follows the index.
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `call_date`: the first payment after settlement on which the issuer may call, if the class would otherwise
          be outstanding after it. If there is none, this column and the next six are blank.
        - `call_clean_price`, `call_dm_bp`, `call_yield_pct`, `call_wal_years`, `call_writedown_pct`,
          `call_spread_duration`: the figures above, from the same quote, if the deal is called on that date.
        - `margin_assumed`: whether the class's margin is assumed, and not documented. The first note then says so.

    Examples
    --------
    With no losses, a class bought at par earns its margin, and one bought above par earns less.

    >>> _ = api.replay("2026-dna1", cpr=10)
    >>> [round(api.value(tranche="M-2", price=price)["dm_bp"].item()) for price in (100, 101)]
    [130, 105]

    At a slow speed the class outlasts the call, which would cut short the years in which to earn back a premium.

    >>> _ = api.replay("2026-dna1", cpr=4)
    >>> api.value(tranche="M-2", price=103)[["dm_bp", "call_date", "call_dm_bp"]].round({"dm_bp": 0, "call_dm_bp": 0})
       dm_bp  call_date  call_dm_bp
    0   91.0 2031-02-25        64.0
    """
    _, quotes = quotes_asked(price, dm_bp, yield_pct)
    (quote,) = quotes.values()
    day = settlement_of(settle)
    with reading(db) as connection:
        found, held = run_and_classes(connection, run, deal, tranche)
        if to or as_of or estimate or late_default is not None:
            found, books = _projected_afresh(connection, found, db, to, as_of, estimate, late_default)
        else:
            books = [stored_book(connection, found, stored) for stored in found.deals]
        is_stale = found.settings.get("known_at", 0) < last_load(connection)

    rows, called = [], {}
    for terms, book in zip((stored.deal for stored in found.deals), books, strict=True):
        when = day or book.accrual_start[0].item()
        # Reported months are what happened, so a call that was not exercised in them is no longer a risk.
        call = next_call(terms, book, when) if found.scenario else None
        for name, parts in [held[terms.name]] if held else terms.offered.items():
            if name not in terms.offered:
                sold = ", ".join(terms.offered)
                raise InputError(f"{name} is retained and pays nothing; value one of {sold}")
            flows = book.flows(parts)
            if not flows.is_outstanding(when):
                continue
            if not runs_off(flows):
                stopped = "run {run} stops before {name} is repaid; value a full {@replay()}"
                raise InputError(phrase(stopped, run=found.id, name=name))
            key = {"run": found.id, "deal": terms.name, "tranche": name, "settle": pd.Timestamp(when)}
            row = key | valuation_row(terms, flows, when, quote) | {"estimated": book.estimated}
            if call and (shortened := flows_if_called(flows, call)):
                to_call = valuation_row(terms, shortened, when, quote)
                row |= {"call_date": call.day} | {f"call_{figure}": to_call[figure] for figure in _TO_CALL}
                called[terms.name] = call
            rows.append(row)
    if not rows:
        span = f"{book.accrual_start[0]} to {book.payment_date[-1]}"
        fault = f"nothing to value is outstanding on {when}; run {found.id} covers {span}"
        raise InputError(Problem(fault, parameter="settle" if day else None))
    frame = pd.DataFrame(rows).astype({"first_principal": "Int64", "last_principal": "Int64"})
    frame = frame.reindex(
        columns=[*frame.loc[:, :"estimated"], "call_date", *(f"call_{x}" for x in _TO_CALL)]
    )
    frame["call_date"] = pd.to_datetime(frame["call_date"]).astype(frame["settle"].dtype)
    notes = [_call_note(called)] if called else []
    if is_stale:
        notes.append(
            phrase("Data has been loaded since this run; replay it again, or give {@as_of}, to use that.")
        )
    if frame[["dm_bp", "yield_pct"]].isna().any(axis=None):
        notes.append(
            "A blank means that no such figure exists: the class pays too little for any rate to give the price."
        )
    deals = [stored.deal for stored in found.deals]
    return with_margin_warning(noted(frame, [*run_notes(found), *reinsurance_notes(deals), *notes]), deals)


def _call_note(calls: dict[str, OpenCall]) -> str:
    """Say that deals can end sooner than the run has them end. `calls` has the next call of each."""
    which = f"{len(calls)} of these deals at par"
    if len(calls) == 1:
        [(name, call)] = calls.items()
        which = f"{name} at par on {call.day} (the {'time' if call.by_time else 'clean-up'} call)"
    return (
        f"The issuer may call {which}, before the last cash flow valued here, so the figures to the call are "
        "given too."
    )


def _projected_afresh(
    connection: Connection,
    run: Run,
    db: Database,
    to: Basis | None,
    as_of: AsOf,
    estimate: bool,
    late_default: float | None,
) -> tuple[Run, list[DollarLedger]]:
    """Project a run's scenario on another footing. Return the run as it would then be, and each deal's ledger."""
    if run.scenario is None or "path" in run.settings or run.basis == "optimal":
        not_a_replay = "run {run} is not a replay of a scenario; make one with {@replay()}"
        raise InputError(phrase(not_a_replay, run=run.id))
    basis = choose_basis(to or run.basis)
    scenario = changed(run.scenario, {"late_default": late_default})
    start = {"as_of": as_of or run.settings["as_of"], "estimate": estimate or run.settings["estimate"]}
    job = ReplayJob(run.deals, scenario, basis, start | {"known_at": None})
    job, plans, notes = plans_of(connection, job, db, late_default=late_default)
    settings = note_settings(["Projected afresh from the run's scenario.", *notes])
    settings["known_at"] = last_load(connection)
    books = [book_of(planned, pay_plan(planned)) for planned in plans]
    return run._replace(scenario=scenario, basis=basis, settings=settings, deals=job.deals), books
