"""What each dollar of a class has been paid and has lost since closing, from the deal's past months."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from surveil.analysis.portfolio.past_months import (
    ESTIMATED,
    HOLDER,
    REPORTED,
    WATERFALL,
    PastMonths,
    weights_of,
)
from surveil.analysis.surveillance.reported_classes import Stack
from surveil.core.errors import InputError
from surveil.core.units import Bools, Floats, Ints
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import name_months
from surveil.terms.deal.schedule import schedule_of
from surveil.waterfall.state import closing_state

_ROUNDING = 1e-4
"""Of a class's original face: the most by which a factor that is printed to four places can seem to rise."""


class ClassPast(NamedTuple):
    """A class by payment, for each dollar of original face. Entry 0 is closing, and NaN is not known."""

    factor: Floats
    """After the payment."""
    principal: Floats
    writedown: Floats
    """Net of write-ups."""
    interest: Floats
    interest_cut: Floats
    """What modification losses took from the coupon."""
    accruing: Floats
    """A year's interest at the coupon and balance of the period that follows the payment."""
    source: Ints
    """How `factor` is known, as a position in SOURCES."""
    is_presumed: Bools
    """Whether a known fall in the factor is only presumed to be principal, since the pool's losses are not reported."""
    is_doubtful: Bools
    """Whether such a fall may well have been a write-down. A reinsurer's always may, and its gain turns on that."""

    def faces_shed(self, face: float, payments: slice) -> tuple[Floats, Floats]:
        """Return a holding's principal and write-downs, in dollars that roll its face forward to the cent."""
        shed = -np.diff((face * self.factor[payments.start - 1 : payments.stop]).round(2))
        if not self.writedown[payments].any():
            return shed.round(2), 0 * shed
        principal = np.diff((face * self.principal[payments].cumsum()).round(2), prepend=0)
        return principal.round(2), (shed - principal).round(2)


def class_past(months: PastMonths, name: str) -> ClassPast:
    """Follow a sold class, or an exchangeable one as the sum of its parts."""
    deal, layers = months.deal, months.deal.layers_of(name)
    weights = weights_of(deal, layers)
    balances, losses, sources = map(
        np.column_stack, zip(*(_layer_past(months, layer) for layer in layers), strict=True)
    )
    margins = np.array([deal.classes[layer].margin_pct for layer in layers], dtype=np.float64)
    accruing = (balances * np.maximum(months.index_pct[1:, None] + margins, 0) / 100) @ weights
    due = np.append(0, accruing[:-1] * schedule_of(deal).accrual_days[: months.last] / 360)
    factor, source = balances @ weights, sources.max(axis=1)
    # Cents are subtracted before they are weighted, so that a month with no move is exactly zero.
    writedown = np.diff(losses, axis=0, prepend=0) @ weights
    principal = np.append(0, -np.diff(balances + losses, axis=0) @ weights)
    # A cut was measured on the waterfall's balance, which a later report may have lowered.
    cut = np.minimum(months.interest_cut[:, layers] @ weights, due)
    cut[months.is_rolled & (source != ESTIMATED)] = (
        0  # A model's cut is no part of cash that passes as known.
    )
    is_presumed = (principal > 0) & (source != ESTIMATED) & ~_losses_ruled_out(months, max(layers))
    is_doubtful = is_presumed & (_is_next_to_lose(months, layers) | (not deal.is_funded))
    return ClassPast(factor, principal, writedown, due - cut, cut, accruing, source, is_presumed, is_doubtful)


def check_falls(deal: Deal, past: ClassPast, payments: slice) -> None:
    """Refuse a class whose reported balance rose on one of these payments with no write-down to restore."""
    if rises := (payments.start + np.flatnonzero(past.principal[payments] < 0)).tolist():
        raise InputError(
            f"its reported balance rises in {name_months(deal, rises)}; correct the class figures"
        )


def _losses_ruled_out(months: PastMonths, layer: int) -> Bools:
    """Return the payments that can hide no write-down of a layer. Losses reach it only once all below are gone."""
    is_below = ((months.source != ESTIMATED) & (months.balance > 0))[:, layer + 1 :].any(axis=1)
    is_intact = is_below | (months.is_whole & (months.lost[:, layer] == 0))
    ruled_out = months.is_whole | np.logical_or.accumulate(is_intact[::-1])[::-1]
    ruled_out[-1] |= bool(months.ending)
    return ruled_out


def _is_next_to_lose(months: PastMonths, layers: list[int]) -> Bools:
    """Return where the sold classes below are known to be gone or, with none, those ahead are not known to be."""
    deal, is_gone = months.deal, (months.source != ESTIMATED) & (months.balance == 0)
    is_gone = np.logical_or.accumulate(is_gone, axis=0)
    below = [at for at in range(max(layers) + 1, len(deal.classes)) if deal.classes[at].sold]
    if below:
        return np.asarray(is_gone[:, below[0]])
    ahead = [at for at in _ahead_of(deal, min(layers)) if deal.classes[at].sold]
    return np.asarray(~is_gone[:, ahead[-1:]].all(axis=1))


def _ahead_of(deal: Deal, layer: int) -> list[int]:
    """Return the subordinate layers that are repaid before one, in their order."""
    order = Stack(deal, closing_state(deal), losses_known=True).order
    return order[: order.index(layer)] if layer in order else []


def _layer_past(months: PastMonths, layer: int) -> tuple[Floats, Floats, Ints]:
    """Return a layer's balances, its losses to date and their sources, with the estimates fitted to what is known."""
    size, source = months.deal.classes[layer].size_cents, months.source[:, layer].copy()
    lost = _lost(months, layer)
    repaid = size - months.balance[:, layer] - lost
    known = np.flatnonzero(source != ESTIMATED).tolist()
    for before, after in pairwise(known):
        gap = slice(before + 1, after)
        if repaid[before] == repaid[after] and lost[before] == lost[after]:
            # A balance that is the same at both ends of a gap did not move within it.
            repaid[gap], lost[gap] = repaid[after], lost[after]
            source[gap] = max(source[before], source[after])
        elif after > before + 1:
            # The model gives the shape of the paydown, and the two ends its size.
            paid = repaid[before:after] - repaid[before]
            modelled = paid[-1] + np.nan_to_num(months.own_principal[after, layer], nan=paid[-1] - paid[-2])
            scale = (repaid[after] - repaid[before]) / modelled if modelled > 0 else 0
            repaid[gap] = repaid[before] + paid[1:] * max(0, scale)
            # A loss that the model missed came at no known time, and is not all the last month's news.
            missed = max(0, lost[after] - lost[after - 1] - months.own_writedown[after, layer])
            lost[gap] += (missed * np.arange(1, after - before) / (after - before)).round()
            lost[gap] = np.clip(lost[gap], *sorted((lost[before], lost[after])))
    if repaid[known[-1]] == size:
        repaid[known[-1] :], lost[known[-1] :], source[known[-1] :] = size, 0, source[known[-1]]
    # Principal is never paid back, so where a later figure shows less repaid, the waterfall's earlier one was wrong.
    least_since = np.fmin.accumulate(repaid[::-1])[::-1]
    gives_way = np.isin(source, (WATERFALL, ESTIMATED)) | (repaid - least_since <= _ROUNDING * size)
    repaid = np.where(gives_way, np.minimum(repaid, least_since), repaid).round()
    lost = np.minimum(lost, size - repaid)
    return size - repaid - lost, lost, source


def _lost(months: PastMonths, layer: int) -> Floats:
    """Return a layer's write-downs to date, with any that its own figures show and the pool's losses do not.

    While a class that is paid earlier is known to be outstanding, all that a later one has shed is written down.
    """
    deal, lost, ahead = months.deal, months.lost[:, layer], _ahead_of(months.deal, layer)
    is_given = np.isin(months.source, (REPORTED, HOLDER))
    is_waiting = is_given[:, layer] & (is_given & (months.balance > 0))[:, ahead].any(axis=1)
    shed = deal.classes[layer].size_cents - months.balance[:, layer]
    unexplained = np.maximum.accumulate(np.where(is_waiting, shed - lost, 0))
    return np.asarray(np.minimum(lost + unexplained, shed))
