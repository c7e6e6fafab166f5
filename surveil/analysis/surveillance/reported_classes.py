"""Puts one month's reported class balances and factors in place of those that a replay arrived at.

Arrays are in cents, by layer and part (sold or retained), as in a deal's state.
"""

from collections.abc import Sequence

import numpy as np

from surveil.analysis.surveillance.reported_losses import tiered_events
from surveil.analysis.surveillance.reported_state import FACTOR_ROUNDING
from surveil.core.errors import InputError
from surveil.core.units import Ints, dollars
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, last_place
from surveil.waterfall.money import NOTE, RETAINED
from surveil.waterfall.state import DealState, closing_state

_ONE_DOLLAR = 100


class ImpossibleClassesError(InputError):
    """A month's class figures cannot all be true. `tie_out` can still show them, but nothing can start from them."""


class Stack:
    """A deal's classes while reported figures are put on them. It changes `state` in place.

    A reported class takes its reported figure, and its twin moves in proportion. Other classes stay as they were,
    unless the order of payment or of loss shows that they cannot have. The top class, which nobody holds and which
    the contract itself uses to keep the stack equal to the pool, takes the difference.
    """

    def __init__(self, deal: Deal, state: DealState, losses_known: bool) -> None:
        """Without `losses_known`, the state's loss to date is only a floor."""
        self.deal, self.state, self.losses_known = deal, state, losses_known
        self.balance, self.before, self.original = (
            state.balance,
            state.balance.copy(),
            closing_state(deal).balance,
        )
        names = [layer.name for layer in deal.classes]
        order = map(names.index, deal.principal.subordinate_order or names)
        self.order = [layer for layer in order if layer and not deal.classes[layer].senior]
        """The subordinate layers, in the order in which they are repaid."""
        self.places = {tranche.name: (tranche.layer, int(tranche.retained)) for tranche in deal.tranches}
        self.given: dict[tuple[int, int], ReportedClass] = {}

    def agrees(self, figure: ReportedClass) -> bool:
        """Whether a reported figure is the state's own, to the places that it is printed to."""
        places = self._places_of(figure.tranche)
        if figure.balance is not None:
            return bool(abs(figure.balance - sum(self.balance[place] for place in places)) <= _ONE_DOLLAR)
        factors = [self._factor(*place) for place in places]
        factor, reported = (
            np.average(factors, weights=[self.original[at] for at in places]),
            figure.factor or 0,
        )
        return bool(abs(factor - reported) <= (1e-9 if reported in (0, 1) else last_place(reported)))

    def take(self, figures: Sequence[ReportedClass]) -> None:
        """Take one month's figures, or refuse those that cannot all be true."""
        self.given = {self.places[row.tranche]: row for row in figures if row.tranche in self.places}
        for row in figures:
            if row.tranche not in self.places:
                self._split(row)
        layers = sorted({layer for layer, _ in self.given} - {0})
        for layer in layers:
            self._set_layer(layer)
        self._follow_the_order([layer for layer in self.order if layer in layers])
        self._restate_writedowns()
        self._balance_the_pool(figures[0], [layer for layer in self.order if layer not in layers])

    def write_down_to(self, lost: Ints) -> None:
        """Give each layer this write-down in place of its own, and leave it the principal that it has had."""
        claims = self.state.unrecovered_writedown
        for layer in np.flatnonzero(lost != claims.sum(axis=1)).tolist():
            self._resize(layer, max(0, self.balance[layer].sum() + claims[layer].sum() - lost[layer]))
            note = round(lost[layer] * self._note_share(layer))
            claims[layer] = note, lost[layer] - note

    def _places_of(self, name: str) -> list[tuple[int, int]]:
        return [self.places[part] for part in self.deal.offered.get(name, [self.deal.find_class(name)])]

    def _factor(self, layer: int, part: int) -> float:
        """A sold class's factor is its layer's, since a tender only moves notes to the twin."""
        at = layer if part == NOTE else (layer, part)
        return float(self.before[at].sum() / self.original[at].sum())

    def _note_share(self, layer: int) -> float:
        """Return the sold class's share of its layer, which only a tender changes."""
        note, size = self.before[layer, NOTE], self.before[layer].sum()
        at_closing = self.original[layer, NOTE] / self.original[layer].sum()
        is_tendered = at_closing * size - note > max(
            _ONE_DOLLAR, self.original[layer].sum() * FACTOR_ROUNDING
        )
        return float(note / size if is_tendered else at_closing)

    def _resize(self, layer: int, size: float) -> None:
        if round(size) != self.balance[layer].sum():
            note = round(size * self._note_share(layer))
            self.balance[layer] = note, round(size) - note

    def _whole(self, layer: int) -> int:
        """Return what a layer would hold had it been paid no principal."""
        return int(self.original[layer].sum() - self.state.unrecovered_writedown[layer].sum())

    def _has_one_ahead(self, layer: int) -> bool:
        """Whether a class that is paid earlier is reported to be outstanding, so that this one has had nothing."""
        ahead = self.order[: self.order.index(layer)] if layer in self.order else []
        return any(row.balance or row.factor for (at, _), row in self.given.items() if at in ahead)

    def _split(self, row: ReportedClass) -> None:
        """Turn an exchangeable class's figure into its parts', which are repaid one after the other."""
        layers = self.deal.layers_of(row.tranche)
        by_factor = row.balance is None
        # Sold dollars for each dollar of a layer: as at closing for a factor, and after any tenders for a balance.
        shares = {
            layer: self.original[layer, NOTE] / self.original[layer].sum()
            if by_factor
            else self._note_share(layer)
            for layer in layers
        }
        left = (row.factor or 0) * self.original[layers, NOTE].sum() if by_factor else row.balance or 0
        for layer in layers:
            if part := self.given.get((layer, NOTE)):
                self._set_layer(layer)
                left -= self.balance[layer].sum() * shares[layer] if by_factor else self.balance[layer, NOTE]
        # What remains is in the part that is paid last, unless a loss that is not reported took that one first.
        is_loss = not self.losses_known and self._has_one_ahead(layers[0])
        open_layers = [layer for layer in layers[:: 1 if is_loss else -1] if (layer, NOTE) not in self.given]
        held = dict.fromkeys(open_layers, 0.0)
        for most in (self._whole, lambda layer: self.original[layer].sum()):
            for layer in open_layers:
                added = np.clip(most(layer) * shares[layer] - held[layer], 0, max(left, 0))
                held[layer], left = held[layer] + added, left - added
        if abs(left) > _ONE_DOLLAR + self.original[layers, NOTE].sum() * last_place(row.factor or 0):
            raise self._fault(row, f"{row.tranche} is not the sum of what its parts can hold")
        for layer, amount in held.items():
            part = row._replace(tranche=self.deal.classes[layer].name, balance=None, factor=None)
            factor = amount / self.original[layer, NOTE]
            self.given[layer, NOTE] = (
                part._replace(factor=factor) if by_factor else part._replace(balance=round(amount))
            )

    def _set_layer(self, layer: int) -> None:
        note, twin = self.given.get((layer, NOTE)), self.given.get((layer, RETAINED))
        size, share = self.original[layer].sum(), self._note_share(layer)
        if note and note.factor is not None:
            self._resize(layer, note.factor * size)
        whole, rounding = self.balance[layer].sum(), max(_ONE_DOLLAR, size * FACTOR_ROUNDING)
        if note and note.balance is not None:
            # Notes that are missing from a class that cannot have been paid or written down were tendered.
            is_untouched = note.factor is None and self.losses_known and self._has_one_ahead(layer)
            is_short = whole * share - note.balance > rounding + size * last_place(note.factor or 1, least=6)
            if is_short and (note.factor is not None or is_untouched) and self.original[layer, RETAINED]:
                self.balance[layer, RETAINED] = whole - note.balance
            elif share and abs(note.balance - self.before[layer, NOTE]) > _ONE_DOLLAR:
                self.balance[layer, RETAINED] = round(note.balance * (1 - share) / share)
            elif share:
                self.balance[layer, RETAINED] = self.before[layer, RETAINED]
            self.balance[layer, NOTE] = note.balance
        if twin:
            by_factor = round((twin.factor or 0) * self.original[layer, RETAINED])
            self.balance[layer, RETAINED] = by_factor if twin.balance is None else twin.balance
            if note and note.balance is None and self.balance[layer].sum() - whole > rounding:
                self.balance[layer, NOTE] = max(0, whole - self.balance[layer, RETAINED])
        if (row := note or twin) and self.balance[layer].sum() > size + rounding:
            raise self._fault(row, f"{row.tranche}'s balance is above what it held at closing")

    def _follow_the_order(self, reported: list[int]) -> None:
        """Set the unreported classes that a reported one settles, since each is repaid or lost in its turn."""
        for layer in reported:
            at, size = self.order.index(layer), self.balance[layer].sum()
            ahead, behind = (
                [other for other in others if other not in reported]
                for others in (self.order[:at], self.order[at + 1 :])
            )
            is_short = self._whole(layer) - size > max(_ONE_DOLLAR, self._whole(layer) * FACTOR_ROUNDING)
            is_first_loss = layer == len(self.balance) - 1 and self.balance[self.order[:at]].any()
            if is_short and not self.losses_known and (self._has_one_ahead(layer) or is_first_loss):
                self.balance[[other for other in behind if other > layer]] = 0
                self._raise_loss(int((self.original - self.balance)[layer:].sum()))
                continue
            if size:
                for other in behind:
                    self._resize(other, self._whole(other))
            # A balance alone may be short through a tender, and with losses unknown a factor through a write-down.
            has_factor = any(row.factor is not None for (of, _), row in self.given.items() if of == layer)
            if is_short and has_factor and self.losses_known and not self._has_one_ahead(layer):
                self.balance[ahead] = 0

    def _raise_loss(self, written_down: int) -> None:
        """Count write-downs that the classes show, and the months do not, in the loss to date."""
        totals = self.state.totals[0]
        if written_down > totals["cumulative_net_loss"]:
            totals["cumulative_net_loss"], totals["overcollateralization"] = written_down, 0
            if self.deal.losses.tiers:
                totals["cumulative_credit_events"] = tiered_events(self.deal, written_down)
            self.state.unrecovered_writedown[:] = 0
            self.state.unrecovered_writedown[-1, RETAINED] = written_down

    def _restate_writedowns(self) -> None:
        """Keep each layer's claim to be written back up within what it has shed, moving any excess up the stack."""
        claims, shed = (
            self.state.unrecovered_writedown,
            (self.original - self.balance).sum(axis=1).clip(min=0),
        )
        if (claims[1:].sum(axis=1) <= shed[1:]).all():
            return
        left = claims[1:].sum()
        for layer in reversed(range(1, len(claims))):
            claim = min(left, shed[layer])
            note = round(claim * self._note_share(layer))
            claims[layer], left = (note, claim - note), left - claim

    def _balance_the_pool(self, any_row: ReportedClass, unreported: list[int]) -> None:
        """Give the top class the rest of the pool. If that class is reported, the unreported ones give way first."""
        stack = self.state.pool_balance - self.state.totals[0]["overcollateralization"]
        top, rounding = self.given.get((0, RETAINED)), _ONE_DOLLAR + self.state.pool_balance * FACTOR_ROUNDING
        if top:
            by_factor = (top.factor or 0) * self.original[0].sum()
            if top.balance is None:
                rounding += self.original[0].sum() * last_place(top.factor or 0)
            excess = self.balance[1:].sum() + (by_factor if top.balance is None else top.balance) - stack
            is_exact = top.balance is not None
            for layer in unreported[:: 1 if excess > 0 else -1] if is_exact or abs(excess) > rounding else []:
                size = self.balance[layer].sum()
                # Rounding is not worth opening a class that is repaid, or paying one that has had nothing.
                if 0 < size < self._whole(layer) or abs(excess) > rounding:
                    self._resize(layer, np.clip(size - excess, 0, max(size, self._whole(layer))))
                    excess -= size - self.balance[layer].sum()
            if abs(excess) > rounding:
                raise self._fault(top, f"the classes miss the pool's balance by {dollars(abs(excess)):,.2f}")
        self.balance[0, RETAINED] = rest = stack - self.balance[1:].sum()
        if rest < 0:
            raise self._fault(any_row, f"the classes hold {dollars(-rest):,.2f} more than the pool")

    def _fault(self, row: ReportedClass, what: str) -> InputError:
        return ImpossibleClassesError(
            f"{self.deal.name}, {row.month:%Y-%m}: {what}; correct the month's class figures"
        )
