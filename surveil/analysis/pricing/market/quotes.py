"""The margins at which the library's classes were sold, beside the model's spreads at several prices of risk."""

import json
from datetime import date
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from surveil.core.dates import month_number
from surveil.core.shipped import DB
from surveil.economy.affine.shipped import economy_at
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.scenario.pricing import Premia

QUOTES = DB / "market" / "quotes.json"

GRID = tuple(
    Premia(rates=rates, credit=credit, housing=housing)
    for rates, credit, housing in product((0, 1), (0, 1), (0, 0.1, 1))
)
"""The first point has no risk premia.

House prices have such momentum that a tenth of their price of risk gives over half of the fall in their
drift, and anything above 1 adds next to nothing. Factors above 1 on the others make the economy run away."""

_HIGH_LTV = 0.80


class Setting(NamedTuple):
    """When a deal is priced, and what its classes have in common."""

    day: date
    high_ltv: bool
    baa_spread_pct: float
    """Over the 10-year Treasury yield, in the month before."""
    subordinate_pct: float
    """All that lies below the senior classes, as a share of the pool."""


class Place(NamedTuple):
    """Where a class lies in the stack, in percent of the pool."""

    attach_pct: float
    detach_pct: float


class IssueMargin(NamedTuple):
    """One class at its sale."""

    deal: str
    tranche: str
    setting: Setting
    place: Place
    margin_bp: float
    model_bp: tuple[float, ...]
    """Its fair spread at each point of GRID."""


def start_day(start: Start) -> date:
    """Return the day from which a start's next coupon accrues: the closing date, if nothing is paid yet."""
    day: date = schedule_of(start.deal).accrual_start[start.state.payments_made].item()
    return day


def setting_of(start: Start) -> Setting:
    """Describe a deal as it stands at its start."""
    day, borrowers, sizes = start_day(start), start.borrowers, start.state.balance.sum(axis=1)
    known = borrowers.ltv > 0
    junior = [position > 0 and not layer.senior for position, layer in enumerate(start.deal.classes)]
    return Setting(
        day,
        bool(borrowers.loans.balance[known] @ (borrowers.ltv[known] - _HIGH_LTV) > 1e-6),
        economy_at(month_number(day), start.series)[0].start.credit_spread_pct,
        float(100 * sizes[junior].sum() / sizes.sum()),
    )


def traded_as(deal: Deal) -> dict[str, str]:
    """Map each sold class to the one that is quoted: the first exchangeable class that holds it, or itself."""
    holders = {part: group.name for group in reversed(deal.exchangeable) for part in group.classes}
    return {name: holders.get(name, name) for name in deal.offered}


def place_of(start: Start, tranche: str) -> Place:
    """Return a sold class's attachment and detachment on the current balances."""
    sizes = start.state.balance.sum(axis=1)
    below = 100 * np.append(sizes[::-1].cumsum()[::-1], 0) / sizes.sum()
    layers = [n for n, layer in enumerate(start.deal.classes) if layer.name in start.deal.offered[tranche]]
    return Place(float(below[layers[-1] + 1]), float(below[layers[0]]))


@cache
def shipped_quotes() -> tuple[IssueMargin, ...]:
    """Return the library's quotes in order of closing. `db/market/rebuild.py` writes them."""
    deals = json.loads(QUOTES.read_text(encoding="utf-8"))["deals"]
    return tuple(
        IssueMargin(
            deal, name, Setting(date.fromisoformat(day), *common), Place(*row[:2]), row[2], tuple(row[3:])
        )
        for deal, ((day, *common), classes) in deals.items()
        for name, row in classes.items()
    )
