"""Values a class to its call, to its maturity and to its worst date, all from one projection to maturity."""

import math
from datetime import date
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from surveil.analysis.pricing.book import DollarLedger
from surveil.analysis.pricing.calls import OpenCall, flows_if_called, last_row, open_calls
from surveil.analysis.pricing.valuation import NoteFlows, Quote, after_settlement, times_of, valuation_row
from surveil.core.units import Floats, dollars
from surveil.terms.deal.deal import Deal

QuoteBasis = Literal["call", "clean-up", "maturity", "worst"]

_TIE = 1e-8
"""Values that differ by a smaller share than this differ only because interest is rounded to cents."""


class _Redemption(NamedTuple):
    """One way for a class to end, and `valuation_row`'s figures if it does. With no `call`, it runs its course."""

    call: OpenCall | None
    figures: dict[str, Any]


class QuotedClass:
    """One sold class in one projection, as a buyer on `settle` has it. `book` must exercise no call."""

    def __init__(self, deal: Deal, book: DollarLedger, name: str, settle: date) -> None:
        self.deal, self.book, self.name, self.settle = deal, book, name, settle
        self.flows = book.flows(deal.offered[name])
        self._valued: dict[tuple[Quote, OpenCall | None], _Redemption] = {}

    @property
    def is_outstanding(self) -> bool:
        return self.flows.is_outstanding(self.settle)

    def row(self, quote: Quote, to: QuoteBasis) -> dict[str, Any]:
        """Return the class's figures, in the columns and units of `quote`.

        The worst date is that of the lowest yield at a price, and of the lowest price at a margin or a yield.
        """
        if to == "worst":
            call, figures = self._worst(quote)
        elif to == "clean-up":
            calls = open_calls(self.deal, self.book, self.settle, time_call=False)
            call, figures = self._redeemed(quote, next(iter(calls), None))
        else:
            call, figures = self._redeemed(quote, self._calls[0] if to == "call" and self._calls else None)
        dates = {f"{end}_date": self._date_of(figures[end]) for end in ("first_principal", "last_principal")}
        named = {"price": figures["clean_price"], "call_date": call.day if call else None}
        return figures | dates | named | self.standing

    @cached_property
    def standing(self) -> dict[str, float]:
        """The factor at settlement and the coupon then accruing."""
        row = len(self.flows.payment) - len(self._ahead.payment)
        layers = [self.deal.classes[position] for position in self.deal.layers_of(self.name)]
        # A tender moves notes to the twin, and leaves the factor of those still held as it was.
        with_twins = self.book.flows([name for layer in layers for name in layer.tranche_names])
        factor = with_twins.opening[row] / dollars(sum(layer.size_cents for layer in layers))
        return {"factor": float(factor), "coupon_pct": round(100 * float(self._ahead.coupon[0]), 8)}

    @cached_property
    def _ahead(self) -> NoteFlows:
        return after_settlement(self.flows, self.settle)

    @cached_property
    def _calls(self) -> list[OpenCall]:
        """The calls that would cut the class short."""
        last = last_row(self.flows)
        return [call for call in open_calls(self.deal, self.book, self.settle) if call.row < last]

    def _date_of(self, payment: int | None) -> date | None:
        return self.flows.payment_date[payment - self.flows.payment[0]].item() if payment else None

    def _redeemed(self, quote: Quote, call: OpenCall | None) -> _Redemption:
        """Value the class with a call, or none. The bases share most of their dates, so each is valued once."""
        if (quote, call) not in self._valued:
            called = flows_if_called(self.flows, call) if call else None
            figures = valuation_row(self.deal, called or self.flows, self.settle, quote)
            self._valued[quote, call] = _Redemption(call if called else None, figures)
        return self._valued[quote, call]

    def _worst(self, quote: Quote) -> _Redemption:
        """Find the worst of hundreds of dates without solving for a yield on each.

        A date has a lower yield than the worst so far just if its cash, discounted at that yield, is worth less than
        the price. So move to the date that is worth least, and repeat until none is worth less.
        """

        def rank(found: _Redemption) -> float:
            figure = found.figures["yield_pct" if quote.kind == "price" else "clean_price"]
            if not math.isnan(figure):
                return float(figure)
            # There is no yield with no cash, nor with cash that comes at once, which is a gain or a loss outright.
            is_gain = quote.value <= 100 - found.figures["writedown_pct"]
            return math.inf if is_gain else -math.inf

        worst = min((self._redeemed(quote, call) for call in (*self._calls[:1], None)), key=rank)
        while self._calls and _can_fall(quote, worst.figures):
            values = self._log_values_if_called(self._log_growth(quote, worst.figures["yield_pct"] / 100))
            if not values.min() < math.log(worst.figures["dirty_price"]) - _TIE:
                break
            lower = self._redeemed(quote, self._calls[int(values.argmin())])
            if not rank(lower) < rank(worst):
                break
            worst = lower
        return worst

    def _log_growth(self, quote: Quote, bond_yield: float) -> Floats:
        """Return the log of what a dollar grows to by each payment: at the margin quoted, or else at the yield."""
        _, periods, years = times_of(self._ahead, self.settle, bool(self.deal.index.day_count))
        if quote.kind != "margin":
            return 2 * years * math.log1p(bond_yield / 2)
        # A margin may be too low for the periods after the class's last cash, which then count for nothing.
        growth = 1 + (self._ahead.index + quote.value) * periods
        return np.log(np.where(growth > 0, growth, 1)).cumsum()

    def _log_values_if_called(self, log_growth: Floats) -> Floats:
        """Return the log of the dirty price for each call. Logs stay finite at any rate."""
        ahead = self._ahead
        left = np.maximum(ahead.opening - ahead.principal - ahead.writedown + ahead.writeup, 0)
        with np.errstate(divide="ignore"):
            paid = np.logaddexp.accumulate(np.log(ahead.interest + ahead.principal) - log_growth)
            values = np.logaddexp(paid, np.log(left) - log_growth) + math.log(100 / ahead.opening[0])
        before = len(self.flows.payment) - len(ahead.payment)
        return np.asarray(values[[call.row - before for call in self._calls]])


def _can_fall(quote: Quote, figures: dict[str, Any]) -> bool:
    """Whether anything can be worse than these figures: a price above zero, or a yield above -200%."""
    return bool(figures["yield_pct"] > -200 if quote.kind == "price" else figures["dirty_price"] > 0)
