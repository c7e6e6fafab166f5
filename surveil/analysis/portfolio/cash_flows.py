"""A holding's share of its deal's ledger."""

import numpy as np

from surveil.analysis.portfolio.book import shares
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.pricing.book import MONEY, DollarLedger
from surveil.analysis.pricing.valuation import NoteFlows
from surveil.start import Start


def held_flows(start: Start, ledger: DollarLedger, holding: Holding) -> NoteFlows:
    """Return what a holding receives and loses on each payment, in dollars that are not rounded."""
    owned = shares(start, holding)
    columns, weights = [ledger.tranches.index(name) for name in owned], np.array(list(owned.values()))
    money = {name: ledger.money[name][:, columns] @ weights for name in MONEY}
    return ledger.flows(list(owned))._replace(**money)
