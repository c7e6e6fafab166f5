"""Reads holdings against the store, and starts a deal on its holder's factors. `watch` and `portfolio` share both."""

from collections.abc import Sequence
from typing import NamedTuple

from surveil.analysis.portfolio.factors import factors_held, key_of
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.surveillance.held.factor import ImpossibleFactorError
from surveil.analysis.surveillance.history import AsOf, today_of
from surveil.commands.shared.inputs import TableInput
from surveil.commands.surveillance.positions import Row, Started, deal_now
from surveil.core.today import today
from surveil.readers.holdings import HoldingsTable, read_holdings
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import source_of
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal, find_security
from surveil.terms.deal.deal import Deal


def read_held(
    connection: Connection,
    holdings: TableInput,
    options: ReadOptions,
    factors: bool = True,
    purchases: bool = True,
) -> HoldingsTable:
    """Read holdings whose names and CUSIPs are the store's. See `read_holdings`."""

    def find(name: str, tranche: str | None) -> tuple[Deal, str | None]:
        stored, held = find_security(connection, name, tranche)
        return stored.deal, held

    return read_holdings(source_of(holdings, "holdings"), options, find, factors=factors, purchases=purchases)


class HeldDeal(NamedTuple):
    """What `deal_now` returns for a deal, and what became of its holder's factors."""

    started: Started | None
    now: Row
    factors: dict[str, float]
    """Those on which it was started."""
    refused: dict[int, str]
    """The cause for each line whose factor cannot be right, by the line's number."""


def deal_held(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    as_of: AsOf,
    estimate: bool,
    lines: Sequence[Holding],
) -> HeldDeal:
    """Start a deal on the factors of its `lines`. One that cannot be right costs only the lines that give it."""
    day, refused = today_of(as_of) or today(), dict[int, str]()
    while True:
        kept = [line for line in lines if line.holding not in refused]
        try:
            factors = factors_held(kept, day)
            return HeldDeal(
                *deal_now(connection, stored, db, as_of, estimate, True, factors=factors), factors, refused
            )
        except ImpossibleFactorError as error:
            blamed = [line for line in kept if key_of(line, day) in error.keys]
            if not blamed:
                raise
            refused |= {line.holding: f"{line.place}{error}" for line in blamed}
