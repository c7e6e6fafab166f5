"""Whether a deal's latest report is too old to stand for today, and the warning that says so."""

from collections.abc import Iterable, Mapping
from datetime import date

from surveil.analysis.surveillance.history import AsOf, latest_payment, life_of, month_as_of
from surveil.core.folding import name_deals
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.today import today
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of, payment_in

_MONTHS_ALLOWED = 2


def stale_month(deal: Deal, reports: Reports, as_of: AsOf = None) -> date | None:
    """Return the month of the latest reported payment, if that was over two months ago.

    None if the deal has ended or has no report, or if `as_of` asks for an earlier month, whose age is no surprise.
    """
    latest, asked = latest_payment(deal, reports), month_as_of(as_of)
    if not latest or life_of(deal, reports) != "live" or (asked and payment_in(deal, asked) < latest):
        return None
    is_repaid = any(0 in (row.pool_balance, row.pool_factor) for row in reports.months)
    fresh_until = month_of(deal, latest + _MONTHS_ALLOWED).replace(day=deal.first_payment_date.day)
    return month_of(deal, latest) if today() > fresh_until and not is_repaid else None


def stale_notes(months: Mapping[str, date | None]) -> list[Note]:
    """Return one warning for all the deals that have a `stale_month`, or none. It is dated, since runs store it."""
    by_month: dict[date, list[str]] = {}
    for deal, month in months.items():
        if month:
            by_month.setdefault(month, []).append(deal)
    if not by_month:
        return []
    ends = "; ".join(
        f"{month:%Y-%m} for {name_deals(by_month[month], list(months))}" for month in sorted(by_month)
    )
    text = (
        "OLD DATA: as of {day}, the latest report is over two months old: {ends}. Load the months since, or "
        "project with {@as_of:today} for an estimate of them."
    )
    return [Note("stale", phrase(text, day=str(today()), ends=ends))]


def stale_start_notes(starts: Iterable[Start]) -> list[Note]:
    """Like `stale_notes`, for the deals of a projection."""
    return stale_notes({start.deal.name: start.stale_month for start in starts})
