"""Turns a scenario's dated curves into vectors for one start, so that no model has to know about dates."""

import numpy as np

from surveil.core import limits
from surveil.core.dates import month_numbers
from surveil.core.notes import Note
from surveil.core.units import Days, Floats, Ints
from surveil.start import Start
from surveil.terms.deal.schedule import Schedule, fixing_dates
from surveil.terms.scenario.curves import Dated
from surveil.terms.scenario.named_curves import CurveRole, curves_in, with_curve
from surveil.terms.scenario.scenario import Scenario

_BY_PAYMENT = "a row is for the payment of its month, which carries the collections of the month before"
_BY_CALENDAR = (
    "a row is for its own calendar month, which the next month's payment carries (dates of payments need the "
    "header 'payment date')"
)
_BY_FIXING = "each payment takes the row in force at its fixing, two business days before its period starts"
_BY_COUPON = "each payment takes the row of its own month"


def aligned(scenario: Scenario, start: Start, schedule: Schedule) -> tuple[Scenario, list[Note]]:
    """Return the scenario as one deal sees it, and say how its dates were read. `schedule` has the payments left."""
    scenario, notes = from_month(
        scenario, start.month, start.months_left, start.deal.name, start.first_months
    )
    if isinstance(curve := scenario.index_pct, Dated):
        values, index_notes = _index(curve, start, schedule)
        scenario = with_curve(scenario, ("index_pct",), tuple(values.tolist()))
        notes += index_notes
    return scenario, notes


def from_month(
    scenario: Scenario, first: int, months: int, deal: str | None = None, first_months: int = 1
) -> tuple[Scenario, list[Note]]:
    """Align the curves of the pool and the economy with `months` months of collections, and say how.

    `first` is the first of them, counted from January 1970. The first payment carries `first_months` of them.
    """
    notes = []
    for role, curve in list(curves_in(scenario)):
        if role.kind == "index" or not isinstance(curve, Dated):
            continue
        by_payment = curve.by == "payment"
        days, values = _rows(curve)
        # Each row's month of the projection, counted from 1. A payment carries the month before it.
        rows = month_numbers(days) - by_payment - first + 1
        vector = _monthly(role, rows, values)
        scenario = with_curve(scenario, role.keys, tuple(vector.tolist()) or None)
        notes.append(_meaning_note(role.words, _BY_PAYMENT if by_payment else _BY_CALENDAR))
        before, after = f"its first value, {values[0]:g}, applies", f"its last value, {values[-1]:g}, holds"
        if role.kind in ("change", "growth"):
            before = "it runs in a straight line from zero"
            after = (
                "prices grow at the scenario's yearly rate"
                if role.kind == "growth"
                else "nothing more changes"
            )
            after = "the state moves with the nation" if role.is_gap else after
            if rows[0] <= 0 < rows[-1] and np.interp(0, rows, values):
                rebased = f"The {role.words} curve has moved before {deal or 'the pool'} starts"
                notes.append(Note(f"rebased {role.words}", f"{rebased}; only its later moves count.", deal))
        elif rows[0] < 1 <= rows[-1]:
            past = f"The {role.words} curve begins before {deal or 'the pool'} starts; its earlier rows are not used."
            notes.append(Note(f"past {role.words}", past, deal))
        notes += _coverage_notes(
            role.words,
            days.astype("datetime64[M]"),
            deal,
            before=before if rows[0] > (first_months if by_payment else 1) else None,
            after=after if rows[-1] < months else None,
            misses=rows[-1] < 1 or rows[0] > months,
        )
    return scenario, notes


def _rows(curve: Dated) -> tuple[Days, Floats]:
    return np.array(list(curve.dated), dtype="datetime64[D]"), np.array(list(curve.dated.values()))


def _monthly(role: CurveRole, rows: Ints, values: Floats) -> Floats:
    """Return a curve's value in each month from the first of the projection to that of its last row.

    A row of the pool's holds until the next, and the economy moves in straight lines between rows. A change is
    counted from the curve's own value in month 0, since the start already has what happened until then. One that
    is over by the start has no months.
    """
    month = np.arange(1, np.clip(rows[-1], 1, limits.MONTHS) + 1)
    if role.kind == "pool":
        return values[np.maximum(np.searchsorted(rows, month, side="right") - 1, 0)]
    if role.kind == "level":
        return np.asarray(np.interp(month, rows, values))
    if rows[0] > 0:
        return np.asarray(np.interp(month, np.append(0, rows), np.append(0, values)))
    at_start, later = np.interp(0, rows, values), np.interp(month[month <= rows[-1]], rows, values)
    return np.asarray((later - at_start) / (1 + at_start / 100 if role.kind == "growth" else 1))


def _index(curve: Dated, start: Start, schedule: Schedule) -> tuple[Floats, list[Note]]:
    """Return the index for each payment, in percent. Until the first row it is as it would be without a curve."""
    days, values = _rows(curve)
    if curve.by == "payment":
        days, due = days.astype("datetime64[M]"), schedule.payment_date.astype("datetime64[M]")
    else:
        due = fixing_dates(start.deal, schedule)
    row = np.searchsorted(days, due, side="right") - 1
    early = np.count_nonzero(row < 0)
    payments = "the first payment takes" if early == 1 else f"the first {early} payments take"
    # A row covers the month after its date, so a monthly curve that reaches the start does not miss it.
    stale = due.astype("datetime64[D]") - days[-1].astype("datetime64[D]") >= np.timedelta64(28, "D")
    notes = [_meaning_note("index", _BY_COUPON if curve.by == "payment" else _BY_FIXING)]
    notes += _coverage_notes(
        "index",
        days,
        start.deal.name,
        before=f"{payments} the index at the start, {start.index_pct:.2f}%" if early else None,
        after=f"its last value, {values[-1]:g}%, holds" if stale[-1] else None,
        misses=bool(stale[0] or row[-1] < 0),
    )
    return np.where(row < 0, start.index_pct, values[row]), notes


def _meaning_note(words: str, meaning: str) -> Note:
    return Note(f"dated {words}", f"The {words} curve is read by date: {meaning}.")


def _coverage_notes(
    words: str, days: Days, deal: str | None, *, before: str | None, after: str | None, misses: bool
) -> list[Note]:
    """Say what applies outside a curve's dates. `before` and `after` are None where the curve reaches."""
    subject = deal or "the pool"
    if misses:
        text = (
            f"WARNING: the {words} curve, dated {days[0]} to {days[-1]}, lies wholly outside the projection of "
            f"{subject}, so {before or after}. Check its dates, or remove them to count its rows from the start."
        )
        return [Note(f"misses {words}", text, deal)]
    notes = []
    if before:
        text = f"The {words} curve's first row, {days[0]}, comes after {subject} starts; until then {before}."
        notes.append(Note(f"begins {words}", text, deal))
    if after:
        notes.append(Note(f"ends {words}", f"After the {words} curve's last row, {days[-1]}, {after}."))
    return notes
