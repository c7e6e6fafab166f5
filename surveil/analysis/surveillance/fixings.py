"""The index of a deal's coupons where none is reported, and what the user must be told of its source."""

from collections.abc import Iterable

import numpy as np

from surveil.core.notes import Note
from surveil.core.phrases import Phrase, call
from surveil.core.remarks import remark, tally
from surveil.economy.catalog import BILLS, LIBOR, SOFR, SOFR_AVERAGE, remark_use
from surveil.economy.fixings import Fixing, fixing_on
from surveil.economy.series import SeriesSet
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of
from surveil.terms.deal.reported import Reports, payment_in
from surveil.terms.deal.schedule import fixing_dates, schedule_of

_AT_CLOSING = "the deal's level at closing"


def fixings_of(deal: Deal, series: SeriesSet, payments: Iterable[int]) -> list[Fixing]:
    """Return the market's index for each payment, without any fallback spread.

    The first payment's stand-in is the level that the deal's terms give for closing.
    """
    schedule = schedule_of(deal)
    days, found = fixing_dates(deal, schedule), []
    for payment in payments:
        row = min(payment, deal.maturity_payment) - 1
        if deal.index.name == "none":
            found.append(Fixing(0.0, None, days[row], is_actual=True))
            continue
        fixing = fixing_on(days[row], is_on_libor(deal, schedule.on_fallback[row]), series)
        is_stated = payment == 1 and not fixing.is_actual
        found.append(Fixing(deal.index.initial_pct, None, days[0]) if is_stated else fixing)
    return found


def is_on_libor(deal: Deal, on_fallback: bool) -> bool:
    return deal.index.name == "LIBOR" and not on_fallback


def _stand_in(fixing: Fixing) -> str:
    if fixing.series is None and fixing.day is not None:
        return _AT_CLOSING
    if fixing.series in (None, BILLS):
        return "the three-month bill rate"
    name = "LIBOR" if fixing.series == LIBOR else "SOFR"
    return "a month's mean SOFR" if fixing.day is None else f"the nearest loaded {name}"


def remark_fixings(deal: Deal, series: SeriesSet, payments: Iterable[int]) -> None:
    """Tell the user, once for all deals, which series gave these payments' index and what stood in for any."""
    payments, on_fallback = list(payments), schedule_of(deal).on_fallback
    fixings = fixings_of(deal, series, payments)
    remark_use(series, *(fixing.series for fixing in fixings if fixing.series))
    stand_ins, wanted = tally("stand-ins for fixings"), tally("fixings wanted")
    held = tally("months of fixings held")
    held.update(str(fixing.held_from) for fixing in fixings if fixing.held_from)
    for payment, fixing in zip(payments, fixings, strict=True):
        if not fixing.is_actual and _stand_in(fixing) != _AT_CLOSING:
            stand_ins.add(_stand_in(fixing))
            wanted.add(is_on_libor(deal, on_fallback[min(payment, deal.maturity_payment) - 1]))
    if stand_ins:
        text = "Where a coupon's index is neither reported nor loaded for its fixing date, "
        text += f"{' or '.join(sorted(map(str, stand_ins)))} stands in."
        if held:
            text += f" The latest value at hand is of {max(map(str, held))}, and is held from then on."
        name = SOFR if SOFR in series and SOFR_AVERAGE not in series else SOFR_AVERAGE
        on_sofr = Phrase(" ", call("fetch", name), " loads SOFR's fixings.") if False in wanted else ""
        on_libor = f" LIBOR's can be loaded from a file, as {LIBOR}." if True in wanted else ""
        remark(Note("index-stand-in", Phrase(text, on_sofr, on_libor)), about="stand-ins for fixings")


def remark_past_fixings(deal: Deal, reports: Reports, series: SeriesSet, payments: Iterable[int]) -> None:
    """Like `remark_fixings`, for those of the payments whose month reports no index."""
    reported = {payment_in(deal, row.month) for row in reports.months if row.index_pct is not None}
    remark_fixings(deal, series, (payment for payment in payments if payment not in reported))


def starting_index(
    deal: Deal, series: SeriesSet, paid: int, reported_pct: float | None
) -> tuple[Fixing, str]:
    """Return the index for the payment after `paid`, and words on its source, in brackets.

    `reported_pct` is the market's index on payment `paid`, if reported. It is a month old, so it gives way to the
    next coupon's own fixing, or to a loaded value that is later than it.
    """
    (fixing,) = fixings_of(deal, series, [paid + 1])
    last_fixed = fixing_dates(deal, schedule_of(deal))[paid - 1]
    if reported_pct is not None and (fixing.day is None or fixing.day <= last_fixed):
        return Fixing(reported_pct, None), ""
    remark_fixings(deal, series, [paid + 1])
    return fixing, f" ({f'fixed on {fixing.day}' if fixing.is_actual else 'a stand-in'})"


def fixings_since(start: Start, last: int) -> list[Fixing]:
    """Return the index of each payment from a start's next to payment `last`, and tell the user of any stand-ins.

    The start's own index is the first. It also holds wherever the series end before the start, as it is then the
    later news.
    """
    deal, own = start.deal, Fixing(start.index_pct, None, is_actual=start.is_fixed)
    payments, month = range(start.state.payments_made + 2, last + 1), np.datetime64(start.day, "M")
    found = dict(zip(payments, fixings_of(deal, start.series, payments), strict=True))
    newer = [at for at, fixing in found.items() if fixing.held_from is None or fixing.held_from >= month]
    remark_fixings(deal, start.series, newer)
    return [own, *(found[at] if at in newer else Fixing(own.pct, None) for at in payments)]


def with_closing_fixing(start: Start, series: SeriesSet) -> Start:
    """Put the loaded fixing in place of a level at closing that no document states.

    A documented level stays, since a memorandum's tables rest on it, and so does that of a made-up deal.
    """
    deal = start.deal
    if deal.illustrative or not series:
        return start
    (fixing,) = fixings_of(deal, series, [1])
    if fixing.series is None:
        return start
    level = next(term for term in terms_of(deal.document()) if term.name == "index.initial_pct")
    if level.documented:
        return start
    remark_use(series, fixing.series)
    if not np.isclose(fixing.pct, start.index_pct):
        remark(
            Note(
                "closing-fixing",
                f"The index at closing is the loaded fixing, not the deal's {level.status} level.",
            )
        )
    return start._replace(index_pct=fixing.pct)
