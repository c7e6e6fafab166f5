"""Gives all the deals of a book one calendar and one level of the index.

A scenario counts its months from a deal's start. Deals that stand on one day nearly always start in the same month of
collections, but one that has made no payment yet may not.
"""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.fixings import is_on_libor
from surveil.core.dates import month_number
from surveil.economy.path import last_point
from surveil.engine.projection.alignment import from_month
from surveil.start import Start
from surveil.terms.scenario.curves import Dated, Ramp, at_months
from surveil.terms.scenario.named_curves import curves_in, with_curve
from surveil.terms.scenario.scenario import Scenario

_SAME_INDEX_PCT = 1e-5


class IndexLevel(NamedTuple):
    """The level at which the index is held for every deal, and the deal that had the latest news of it."""

    pct: float
    deal: str


def first_month(starts: Iterable[Start]) -> int:
    """Return the book's first month of collections: that of most of its deals that have begun to pay."""
    starts = list(starts)
    paying = [start.month for start in starts if start.state.payments_made]
    return max(sorted(paying), key=paying.count) if paying else min(start.month for start in starts)


def on_calendar(scenario: Scenario, start: Start, month: int) -> Scenario:
    """Return the scenario as a deal meets it, if its month 1 is the calendar's `month` whenever the deal starts."""
    if start.month == month:
        return scenario
    dated = scenario
    for role, curve in curves_in(scenario):
        is_move = role.kind in ("change", "growth")
        # PSA and SDA go by the loans' age, and a level that never changes is the same on any calendar.
        if not (isinstance(curve, Ramp | tuple) or (is_move and isinstance(curve, float))):
            continue
        values = at_months(curve, np.arange(1, last_point(curve) + 1))
        if role.kind == "index":
            # The index goes by payment, and a payment falls in the month after its collections.
            late = month_number(start.schedule.payment_date[0].item()) - 1 - month
            moved = values[np.clip(np.arange(len(values) + abs(late)) + late, 0, len(values) - 1)]
            dated = with_curve(dated, role.keys, tuple(moved.tolist()))
        else:
            rows = {_first_day(month - 1): 0.0} if is_move else {}
            rows |= {_first_day(month + row): float(value) for row, value in enumerate(values)}
            alone = with_curve(scenario, role.keys, Dated.model_construct(dated=rows, by="calendar"))
            as_met, _ = from_month(alone, start.month, start.months_left)
            dated = with_curve(dated, role.keys, dict(curves_in(as_met)).get(role))
    return dated


def _first_day(month: int) -> date:
    day: date = np.datetime64(month, "M").astype("datetime64[D]").item()
    return day


def common_index(starts: Iterable[tuple[Start, date | None]]) -> IndexLevel | None:
    """Return one level for deals whose own differ, or None if they agree. Each comes with its latest report's month.

    A deal holds the index at the last level that it knows, which is stale if its reports are. An actual fixing of the
    next coupon is the best news, and after that the level of the deal that reported last.
    """
    floating = [(start, month) for start, month in starts if start.deal.is_funded]
    # Until LIBOR's end there were two indexes, whose levels rightly differ.
    on_libor = {is_on_libor(start.deal, start.schedule.on_fallback[0]) for start, _ in floating}
    if len(on_libor) != 1 or np.ptp([start.index_pct for start, _ in floating]) < _SAME_INDEX_PCT:
        return None
    best, _ = max(
        floating, key=lambda each: (each[0].is_fixed, each[1] or date.min, each[0].deal.closing_date)
    )
    return IndexLevel(best.index_pct, best.deal.name)
