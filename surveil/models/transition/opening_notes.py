"""The one note that says which loans a projection starts with late, and where each figure comes from."""

from typing import NamedTuple

from surveil.collateral.borrowers import Borrowers
from surveil.core.notes import ESTIMATE_LABEL, Note
from surveil.models.transition.buckets import MONTHS_LATE, Stocks, standing_of, stocks_of, stops_at_90
from surveil.models.transition.states import LATE_180
from surveil.start import Start
from surveil.terms.deal.reported import month_of

_SAME = 0.01
"""Two totals that differ by less than this share agree."""


class Sources(NamedTuple):
    """What was known of the late loans, in dollars."""

    distressed: float | None
    late_60: float | None
    """These two are the reports', if they were used."""
    modelled: Stocks
    """What the model alone expects."""
    on_tape: Stocks | None
    by_loan: bool
    """Whether the tape's statuses were used."""


def opening_notes(start: Start, borrowers: Borrowers, counted_from: int, sources: Sources) -> list[Note]:
    """Return the note. There is none at closing with every loan current, which is what a reader would suppose."""
    stocks, name = stocks_of(borrowers, counted_from), start.deal.name
    if not (start.state.payments_made or any(stocks)):
        return []
    standing, balance = standing_of(borrowers), borrowers.loans.balance
    deep = (balance @ standing.shares) @ (MONTHS_LATE == LATE_180)
    parts = [
        f"{_money(amount)} {words}"
        for amount, words in (
            (stocks.late_30, "30 days late"),
            (stocks.late_60 - deep, "60 to 150 days"),
            (deep, "180 or more"),
            (stocks.modified, "lately modified"),
        )
        if amount >= 0.5
    ]
    kind, source = _source(start, stocks, sources)
    label = f"{ESTIMATE_LABEL} " if kind == "modelled" else ""
    # The month is named because a start may itself be rolled on, to a later one that has its own note.
    payment = start.state.payments_made
    when = f"in {month_of(start.deal, payment):%Y-%m}" if payment else "at closing"
    text = f"{label}{name} has, {when}, {', '.join(parts) or 'no loan late'}. {source}"
    if sources.by_loan and payment and stops_at_90(borrowers):
        text += " Its 90 days late is read as 90 or more, and split as the model would."
    if sources.late_60 is not None and sources.late_60 > (1 + _SAME) * stocks.late_60 + 1:
        text += f" The {_money(sources.late_60)} reported as 60+ days late exceeds it, and is not used."
    if (cost := float(balance @ standing.forgone)) >= 0.5 and not start.deal.losses.tiers:
        whose = "the model's estimate" if start.modification_loss is None else "as reported"
        text += f" Past modifications cost {_money(cost)} a month ({whose})."
    return [Note(f"late-loans-{kind}", text, name)]


def _source(start: Start, stocks: Stocks, sources: Sources) -> tuple[str, str]:
    """Return the kind of start, and a sentence on where its buckets come from."""
    reported, what = sources.distressed, "distressed"
    if reported is None:
        reported, what = sources.late_60, "60+ days late"

    def total(each: Stocks) -> float:
        return each.distressed if sources.distressed is not None else each.late_60

    is_real = start.reports_distress or sources.distressed is None
    scaled = f"scaled to the {_money(reported or 0)} {'reported' if is_real else 'taken'} as {what}"
    if sources.by_loan and (on_tape := sources.on_tape):
        if reported is not None and abs(total(on_tape) - reported) > _SAME * reported + 1:
            return (
                "tape-scaled",
                f"These are the tape's statuses, which give {_money(total(on_tape))}, {scaled}.",
            )
        if reported is not None and abs(on_tape.late_60 - stocks.late_60) > _SAME * stocks.late_60 + 1:
            return (
                "tape-scaled",
                "These are the tape's statuses, scaled to the balance reported as 60+ days late.",
            )
        return "tape", "These are the tape's statuses, loan by loan."
    since = "closing"
    if 0 < start.tape_payment < start.state.payments_made:
        since = f"the tape of {month_of(start.deal, start.tape_payment):%Y-%m}"
    rolled = f"rolled from {since} along the realised economy"
    if reported is None:
        return "modelled", f"No distressed balance is reported, so these are the model's own, {rolled}."
    alone = f"which alone gives {_money(total(sources.modelled))}"
    spotless = " The tape shows no such loan, so its statuses are not used." if sources.on_tape else ""
    return "reported", f"The split is the model's, {rolled} ({alone}), and {scaled}.{spotless}"


def _money(amount: float) -> str:
    return f"${amount / 1e6:,.1f}m" if amount >= 1e6 else f"${amount:,.0f}"
