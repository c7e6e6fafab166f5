"""The columns and notes that `show` adds for a deal's current figures."""

from typing import NamedTuple

import pandas as pd

from surveil.analysis.surveillance.current import (
    CurrentClass,
    current_classes,
    next_call_date,
    next_index_pct,
    pool_factor,
)
from surveil.analysis.surveillance.history import AsOf, life_of, today_of
from surveil.analysis.surveillance.reach import is_rolled, reach
from surveil.analysis.surveillance.seasoning import DealEndedError, Tapes
from surveil.analysis.surveillance.staleness import stale_month, stale_notes
from surveil.core.errors import InputError
from surveil.core.notes import START, Note
from surveil.core.phrases import Phrase, joined
from surveil.economy.series import SeriesSet
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of

_COLUMNS = {
    **dict.fromkeys(CurrentClass._fields, "float"),
    "next_call_date": "datetime64[s]",
    "estimated": "bool",
}


class Seasoned(NamedTuple):
    """A row for each class, a sentence for the heading, and the notes on the figures."""

    frame: pd.DataFrame
    heading: str
    notes: list[Note]


def seasoned_classes(
    deal: Deal, reports: Reports, series: SeriesSet, tapes: Tapes, as_of: AsOf, estimate: bool
) -> Seasoned:
    """Return the classes where a projection would start.

    If there is no such start, return blanks and the reason or, if `as_of` asked for one, refuse.
    """
    rolls = is_rolled(deal, reports, as_of)
    stale = [] if rolls or today_of(as_of) else stale_notes({deal.name: stale_month(deal, reports, as_of)})
    try:
        # A tape describes the loans and not the classes, so only a roll reads one.
        start = (
            reach(deal, reports, series, tapes, as_of, estimate).start
            if rolls
            else _start(deal, reports, series, as_of)
        )
    except DealEndedError as error:
        return Seasoned(
            _alike(deal, factor=0, current_balance=0), f"{error.how}, so nothing is outstanding.", []
        )
    except InputError as error:
        if as_of is not None:
            raise
        cause = joined("; ", (problem.message for problem in error.problems))
        why = Note("blank", Phrase("Current figures are left blank: ", cause))
        return Seasoned(_alike(deal), "Its reports do not give its current figures.", [*stale, why])

    is_live = as_of is not None or life_of(deal, reports) == "live"
    call = next_call_date(start) if is_live else None
    frame = pd.DataFrame(current_classes(start)).assign(next_call_date=call, estimated=start.estimated)
    month = month_of(deal, start.state.payments_made)
    when = f"As of {month:%Y-%m}" if start.state.payments_made else "Before its first payment"
    heading = f"{when}: pool factor {pool_factor(start):.4f}; "
    if is_live:
        heading += f"next call date {call}." if call else "no call date is set."
    else:
        heading += f"it has since matured, in {month_of(deal, deal.maturity_payment):%Y-%m}."
    notes = [
        *stale,
        *(note for note in start.notes if note.kind != START),
        Note("coupon", _coupon_words(start, reports)),
    ]
    return Seasoned(frame.astype(_COLUMNS), heading, notes)


def _start(deal: Deal, reports: Reports, series: SeriesSet, as_of: AsOf) -> Start:
    """Fill gaps only if there is no start without."""
    try:
        start = reach(deal, reports, series, {}, as_of, estimate=False).start
    except DealEndedError:
        raise
    except InputError:
        start = reach(deal, reports, series, {}, as_of, estimate=True).start
    if as_of is None and not start.state.payments_made:
        raise InputError("no month gives the pool's balance, or its principal; load one that does.")
    return start


def _alike(deal: Deal, **cells: float) -> pd.DataFrame:
    """Return the same cells for every class, and blanks for the rest."""
    rows = [cells | {"estimated": False}] * len(deal.tranches)
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)


def _coupon_words(start: Start, reports: Reports) -> str:
    period = f"Coupons are those of the next payment, accruing from {start.day} to {start.schedule.payment_date[0]}"
    if start.deal.index.name == "none":
        return f"{period}."
    index_pct, month = next_index_pct(start), month_of(start.deal, start.state.payments_made)
    latest = [row.index_pct for row in reports.months if row.month == month]
    latest += [state.index_pct for state in reports.states if state.month.replace(day=1) == month]
    held = ", which is the last payment's, as reported" if index_pct in latest else ""
    return f"{period}, on an index of {index_pct:g}%{held}."
