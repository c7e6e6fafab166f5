"""What a holder's factors of one payment say of a deal's classes, and the deal with them put on it.

The subordinate classes are repaid one after another from the top, and written down from the bottom. So the whole
stack is settled by two sums, the principal paid and the write-downs, and each factor fixes or bounds one of them.
Amounts are in cents.
"""

from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.current import factor_in
from surveil.analysis.surveillance.held.factor import HeldFactor, impossible, rounding_of
from surveil.analysis.surveillance.reported_classes import ImpossibleClassesError, Stack
from surveil.analysis.surveillance.reported_losses import tiered_events
from surveil.core.units import Floats
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, month_of
from surveil.waterfall.state import DealState, closing_state

_PRINCIPAL_PER_LOSS = 4
"""A class that is short while those above it are estimated to be unpaid was either written down or reached by
principal. An estimate misses by far more dollars of principal than of loss, so it is taken as written down only
where the principal would have to be this many times the loss."""


class _Span(NamedTuple):
    """Layers that have one factor between them: a class, or the parts of an exchangeable one that have none."""

    layers: list[int]
    factor: float
    held: HeldFactor


class HeldClasses:
    """A holder's factors of one payment, read beside an `estimate` of the deal after it."""

    def __init__(self, estimate: Start, held: list[HeldFactor], by_principal: bool = False) -> None:
        """With `by_principal`, the first class outstanding is short by principal wherever it can be."""
        self.deal, self.held = estimate.deal, held
        closing = closing_state(self.deal)
        self.sizes = closing.balance.sum(axis=1)
        self.order = Stack(self.deal, closing, losses_known=True).order
        self.spans = _spans(self.deal, held)
        self.subordinate = sorted(
            (span for span in self.spans if set(span.layers) <= set(self.order)),
            key=lambda span: self.order.index(span.layers[0]),
        )
        self.first = next((span for span in self.subordinate if span.factor), None)
        """The first to be repaid of those that are outstanding. Those behind it can have had no principal."""
        self.is_written_down = not by_principal and self._seems_written_down(estimate.state)
        self.loss_bounds = self._loss_bounds()

    @property
    def evidence(self) -> list[HeldFactor]:
        """The factors that speak of the principal paid. A senior class's follows its schedule at any speed."""
        last = self.subordinate.index(self.first) if self.first else len(self.subordinate) - 1
        if self.first and self.first.factor < 1 and not self.is_written_down:
            return [self.first.held]
        return [span.held for span in self.subordinate[max(0, last - 1) : last + 1]]

    def outstanding(self, state: DealState) -> int:
        """Return the subordinate classes' balance."""
        return int(state.balance[self.order].sum())

    def paid(self, state: DealState) -> int:
        """Return the principal that the subordinate classes have had since closing."""
        kept = state.balance + state.unrecovered_writedown
        return int(self.sizes[self.order].sum() - kept[self.order].sum())

    def overpaid(self, state: DealState) -> float:
        """Return by how much that principal is more than the factors allow, or if negative, less."""
        lost, least, most = self._losses(state), 0.0, np.inf
        for span in self.subordinate:
            if span is self.first:
                own = max(0, self._shed(span) - lost[span.layers].sum())
                most = self._ahead(span) + own
                least = most if own > 1 else least
                break
            if own := (self.sizes - lost)[span.layers].sum():
                least = self._ahead(span) + own
        paid = self.paid(state)
        return float(paid - np.clip(paid, least, most))

    def restates_loss(self, state: DealState) -> bool:
        """Whether the factors rule out the state's write-downs."""
        return bool(self._losses(state).sum() != state.unrecovered_writedown.sum())

    def put_on(self, start: Start) -> Start:
        """Return the start with each class at its factor. The top class keeps the stack equal to the pool."""
        state = start.state.copy()
        stack, month = Stack(self.deal, state, losses_known=True), month_of(self.deal, state.payments_made)
        lost = self._losses(state)
        if added := round(lost.sum() - state.unrecovered_writedown.sum()):
            stack.write_down_to(np.round(lost).astype(np.int64))
            totals = state.totals[0]
            totals["cumulative_net_loss"] += added + totals["overcollateralization"]
            totals["overcollateralization"] = 0
            if self.deal.losses.tiers:
                totals["cumulative_credit_events"] = tiered_events(self.deal, totals["cumulative_net_loss"])
        figures = [
            ReportedClass(month, self.deal.classes[layer].name, factor=factor)
            for span in self.spans
            for layer, factor in self._by_layer(span, lost).items()
        ]
        try:
            stack.take(figures)
        except ImpossibleClassesError:
            raise impossible(self.deal, self.held, "the classes would hold more than the pool") from None
        for each in self.held:
            if abs(factor_in(self.deal, state.balance, each.tranche) - each.factor) > _slack(self.held):
                raise impossible(self.deal, self.held, _NOT_ITS_PARTS)
        return start._replace(state=state)

    def _shed(self, span: _Span) -> float:
        return float((1 - span.factor) * self.sizes[span.layers].sum())

    def _ahead(self, span: _Span) -> int:
        return int(self.sizes[self.order[: self.order.index(span.layers[0])]].sum())

    def _loss_reaching(self, span: _Span) -> float:
        """Return the write-downs of all classes if they are all that a span has shed."""
        return float(self.sizes[max(span.layers) + 1 :].sum() + self._shed(span))

    def _seems_written_down(self, state: DealState) -> bool:
        if not self.first or self.first.factor == 1 or self.paid(state) >= self._ahead(self.first):
            return False
        repaid = self.subordinate[: self.subordinate.index(self.first)]
        if repaid and self._ahead(repaid[-1]) + self._shed(repaid[-1]) == self._ahead(self.first):
            return False  # The class just above is gone, so this one is next for principal.
        lost = state.unrecovered_writedown
        principal = self._ahead(self.first) + self._shed(self.first) - lost[self.first.layers].sum()
        loss = self._loss_reaching(self.first) - lost.sum()
        return bool(_PRINCIPAL_PER_LOSS * loss < principal - self.paid(state))

    def _loss_bounds(self) -> tuple[float, float]:
        """Return the least and the most that all classes together can have been written down."""
        if not self.first:
            return 0, np.inf
        spans = self.subordinate[self.subordinate.index(self.first) :]
        upper = min((span for span in spans if span.factor), key=self._loss_reaching)
        short = [span for span in spans[0 if self.is_written_down else 1 :] if span.factor < 1]
        if not short:
            return 0, self._loss_reaching(upper)
        lower = max(short, key=self._loss_reaching)
        if self._loss_reaching(lower) > self._loss_reaching(upper):
            first, short_class, lowest = (span.held.tranche for span in (self.first, lower, upper))
            why = f"{short_class} gets no principal while {first} is outstanding, and no write-down while {lowest} is"
            if lower is not self.first:
                raise impossible(self.deal, [span.held for span in (self.first, lower, upper)], why)
            # A class below it is still there, so it was principal after all.
            self.is_written_down = False
            return self._loss_bounds()
        return self._loss_reaching(lower), self._loss_reaching(upper)

    def _losses(self, state: DealState) -> Floats:
        """Return each layer's write-down: the state's own, unless the factors rule that out."""
        own = state.unrecovered_writedown.sum(axis=1)
        total = np.clip(own.sum(), *self.loss_bounds)
        below = self.sizes.sum() - self.sizes.cumsum()
        return np.asarray(own if total == own.sum() else np.clip(total - below, 0, self.sizes), np.float64)

    def _by_layer(self, span: _Span, lost: Floats) -> dict[int, float]:
        """Share a span's balance among its layers. What is left is in those that are repaid last."""
        if len(span.layers) == 1 or span.factor in (0, 1):
            return dict.fromkeys(span.layers, span.factor)
        notes = {layer: self.deal.classes[layer].note_balance for layer in span.layers}
        left, factors = span.factor * sum(notes.values()), {}
        for layer in reversed(span.layers):
            most = 1 if layer == span.layers[0] else 1 - lost[layer] / self.sizes[layer]
            factors[layer] = float(np.clip(left / notes[layer], 0, most))
            left -= factors[layer] * notes[layer]
        return factors


_NOT_ITS_PARTS = "an exchangeable class's factor is the mean of its parts', weighted by their sizes"


def _slack(held: list[HeldFactor]) -> float:
    """Return how far the rounding of all the factors can put one from the others."""
    return max(1e-6, sum(rounding_of(each.factor) for each in held))


def _spans(deal: Deal, held: list[HeldFactor]) -> list[_Span]:
    """Leave each exchangeable class only those of its parts that have no factor of their own."""

    def face(layers: list[int]) -> float:
        return sum(deal.classes[layer].note_balance for layer in layers)

    spans: list[_Span] = []
    for each in sorted(held, key=lambda each: len(deal.layers_of(each.tranche))):
        layers = deal.layers_of(each.tranche)
        parts = [span for span in spans if set(span.layers) <= set(layers)]
        rest = [layer for layer in layers if not any(layer in span.layers for span in parts)]
        if not parts:
            spans.append(_Span(layers, each.factor, each))
            continue
        together = [each, *(span.held for span in parts)]
        left = each.factor * face(layers) - sum(span.factor * face(span.layers) for span in parts)
        slack = _slack(together) * face(layers)
        if not -slack <= left <= face(rest) + slack:
            raise impossible(deal, together, _NOT_ITS_PARTS)
        if rest:
            factor = 0 if left <= slack else 1 if left >= face(rest) - slack else left / face(rest)
            spans.append(_Span(rest, factor, each))
    return spans
