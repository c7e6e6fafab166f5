"""The margins at which the library's classes were sold, beside the model's spreads at several prices of risk."""

import json
from datetime import date
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from surveil.core.dates import month_number
from surveil.core.shipped import DB
from surveil.economy.affine.shipped import economy_at
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Premia

QUOTES = DB / "market" / "quotes.json"

GRID = tuple(
    Premia(rates=rates, credit=credit, housing=housing)
    for rates, credit, housing in product((0, 1), (0, 1), (0, 0.1, 1))
)
"""The prices of risk that a calibration chooses among. The first point has no risk premia.

House prices have such momentum that a tenth of their price of risk gives over half of the fall in their
drift, and anything above 1 adds next to nothing. Factors above 1 on the others make the economy run away."""

_HIGH_LTV = 0.80
"""A pool counts as high-LTV if its mean, weighted by balance, is above this."""


class Setting(NamedTuple):
    """The day on which a deal is priced, and what its classes have in common."""

    day: date
    high_ltv: bool
    baa_spread_pct: float
    """Over the 10-year Treasury yield, in the month before."""
    subordinate_pct: float
    """All that lies below the senior classes, in percent of the pool."""


class Place(NamedTuple):
    """A class's place in the stack: the losses, in percent of the pool, that reach it and that wipe it out."""

    attach_pct: float
    detach_pct: float


class IssueMargin(NamedTuple):
    """One class of a library deal, as it was sold."""

    deal: str
    tranche: str
    setting: Setting
    place: Place
    margin_bp: float
    model_bp: tuple[float, ...]
    """Its fair spread at each point of GRID or, under the transition model, at each premium simulated."""


def setting_of(start: Start) -> Setting:
    """Describe a deal as it stands at its start."""
    day = start.day
    borrowers = start.borrowers
    sizes = start.state.balance.sum(axis=1)
    known = borrowers.ltv > 0
    junior = [position > 0 and not layer.senior for position, layer in enumerate(start.deal.classes)]
    high_ltv = bool(borrowers.loans.balance[known] @ (borrowers.ltv[known] - _HIGH_LTV) > 1e-6)
    economy, _ = economy_at(month_number(day), start.series)
    subordinate_pct = float(100 * sizes[junior].sum() / sizes.sum())
    return Setting(day, high_ltv, economy.start.credit_spread_pct, subordinate_pct)


def traded_as(deal: Deal) -> dict[str, str]:
    """Map each sold class to the one that is quoted: the first exchangeable class that holds it, or itself."""
    holders = {part: group.name for group in reversed(deal.exchangeable) for part in group.classes}
    return {name: holders.get(name, name) for name in deal.offered}


def place_of(start: Start, tranche: str) -> Place:
    """Return a sold class's attachment and detachment on the current balances."""
    sizes = start.state.balance.sum(axis=1)
    below = 100 * np.append(sizes[::-1].cumsum()[::-1], 0) / sizes.sum()
    layers = start.deal.layers_of(tranche)
    return Place(float(below[layers[-1] + 1]), float(below[layers[0]]))


@cache
def shipped_quotes() -> tuple[IssueMargin, ...]:
    """Return the household model's quotes in order of closing. `tools/rebuild_market.py` writes them."""
    return quotes_in(json.loads(QUOTES.read_text(encoding="utf-8"))["deals"])


def quotes_in(deals: dict[str, Any]) -> tuple[IssueMargin, ...]:
    """Read the deals of a file of quotes."""
    quotes = []
    for deal, ((day, *in_common), classes) in deals.items():
        setting = Setting(date.fromisoformat(day), *in_common)
        for name, (attach, detach, margin_bp, *model_bp) in classes.items():
            quotes.append(IssueMargin(deal, name, setting, Place(attach, detach), margin_bp, tuple(model_bp)))
    return tuple(quotes)
