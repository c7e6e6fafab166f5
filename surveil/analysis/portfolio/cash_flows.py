"""A holding's share of its deal's ledger."""

from collections.abc import Mapping

import numpy as np

from surveil.analysis.portfolio.book import shares
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.pricing.book import MONEY, DollarLedger
from surveil.analysis.pricing.valuation import NoteFlows
from surveil.core.units import Floats, Ints, cents
from surveil.start import Start


def held_flows(start: Start, ledger: DollarLedger, holding: Holding) -> NoteFlows:
    """Return what a holding receives and loses on each payment, in dollars that are not rounded."""
    owned = shares(start, holding)
    columns, weights = [ledger.tranches.index(name) for name in owned], np.array(list(owned.values()))
    money = {name: ledger.money[name][:, columns] @ weights for name in MONEY}
    return ledger.flows(list(owned))._replace(**money)


def held_cents(start: Start, holding: Holding, by_class: Mapping[str, Ints | Floats]) -> Floats:
    """Return a holding's share of some amounts, given for each class of the ledger, in whole cents.

    A projection and a simulation both round here, so that a half cent goes the same way in each.
    """
    return np.asarray(np.rint(sum(share * by_class[name] for name, share in shares(start, holding).items())))


def held_loss(start: Start, ledger: DollarLedger, holding: Holding) -> float:
    """Return a holding's write-downs less write-ups, in dollars."""
    net = (cents(ledger.money["writedown"]) - cents(ledger.money["writeup"])).sum(axis=0)
    return float(held_cents(start, holding, dict(zip(ledger.tranches, net, strict=True)))) / 100
