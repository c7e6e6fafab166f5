"""Chooses the settlement date of a quote and where its projections start, and says what was chosen."""

from datetime import date
from typing import NamedTuple

from surveil.analysis.surveillance.history import AsOf, paid_by, today_of
from surveil.analysis.surveillance.reach import as_of_payment, is_rolled, payment_asked
from surveil.analysis.surveillance.seasoning import DealEndedError
from surveil.commands.shared.starts import choose_start, start_notes, stored_tapes
from surveil.core.errors import InputError, Problem
from surveil.core.notes import Note
from surveil.core.phrases import call, phrase
from surveil.core.today import today
from surveil.start import Start
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal
from surveil.store.reports import load_reports
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import month_of
from surveil.terms.deal.schedule import schedule_of


class Trade(NamedTuple):
    """A settlement date, the start from which the deal is projected, and what a reader must know of that start."""

    start: Start
    settle: date
    notes: list[Note]

    @property
    def heading(self) -> str:
        deal, made = self.start.deal, self.start.state.payments_made
        origin = "closing"
        if made:
            standing = "an estimate of the deal" if self.start.estimated else "the deal as reported"
            origin = f"{standing} after its payment of {month_of(deal, made):%Y-%m}"
        text = f"{deal.name}, settling {self.settle}{' (today)' if self.settle == today() else ''}, from {origin}."
        if between := paid_by(deal, self.settle) - made:
            payments = (
                "payment before settlement is"
                if between == 1
                else f"{between} payments before settlement are"
            )
            text += f" The {payments} projected by each scenario, with no call."
        return text


def choose_trade(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    settle: date | None,
    as_of: AsOf,
    estimate: bool,
    factors: dict[str, float] | None,
) -> Trade:
    """Start at `as_of` if it is given, and otherwise as the deal stands at settlement, or today if that is sooner."""
    deal = stored.deal
    if settle:
        _check_in_life(deal, settle)
    if as_of is None:
        return _at_settlement(connection, stored, db, settle or max(today(), deal.closing_date), factors)
    start = choose_start(connection, stored, db, as_of, estimate, factors=factors)
    settle = settle or max(today_of(as_of) or start.day, start.day)
    if settle < start.day:
        early = "{settle} is before the start, {day}; settle on or after that, or leave out {@as_of}"
        raise InputError(Problem(phrase(early, settle=str(settle), day=str(start.day)), parameter="settle"))
    return Trade(start, settle, start_notes([start], as_of))


def _at_settlement(
    connection: Connection, stored: StoredDeal, db: Database, settle: date, factors: dict[str, float] | None
) -> Trade:
    deal, reports = stored.deal, load_reports(connection, stored.deal.name)
    # A report can come ahead of its payment date, and a buyer who settles before that date gets the payment.
    latest = payment_asked(deal, reports, "today") or 0
    as_of = "today" if paid_by(deal, settle) >= latest else as_of_payment(deal, paid_by(deal, settle))
    notes = []
    has_borrowers = deal.pool.credit_mix or stored_tapes(connection, deal.name)
    is_live = paid_by(deal, settle) < deal.maturity_payment
    if is_live and not has_borrowers and is_rolled(deal, reports, as_of):
        unrolled = phrase(
            "{deal} has no credit mix (its borrowers' FICO, LTV and DTI) from which to estimate how it stands at "
            "settlement. Add one to its terms, or load its reported months with {load}.",
            deal=deal.name,
            load=call("load", "FILE"),
        )
        if factors:
            raise InputError(phrase("there is no estimate to agree with {@factor}: {why}", why=unrolled))
        as_of, notes = None, [Note("not-rolled", unrolled)]
    try:
        start = choose_start(connection, stored, db, as_of, estimate=True, factors=factors)
    except DealEndedError as error:
        raise InputError(
            phrase("{how}; to quote before then, give an earlier {@settle}", how=error.how)
        ) from None
    # The heading says where the start is, and a report is not old if it is the one for the settlement date.
    return Trade(start, settle, [*notes, *start.notes])


def _check_in_life(deal: Deal, settle: date) -> None:
    matures = schedule_of(deal).payment_date[-1].item()
    if not deal.closing_date <= settle < matures:
        life = f"{deal.name} runs from {deal.closing_date} until its last payment on {matures}"
        raise InputError(Problem(f"{life}; settle in that time, not on {settle}", parameter="settle"))
