"""Checks what a quote is asked for: its classes, its prices, margins or yields, and any target."""

from collections.abc import Sequence
from typing import NamedTuple

from surveil.analysis.pricing.redemptions import QuoteBasis
from surveil.analysis.pricing.valuation import Quote
from surveil.analysis.stress.target_cdr import Target
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.settings import Price, price_of
from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, phrase
from surveil.store.connection import Connection
from surveil.store.deals import StoredDeal, find_security


class Asked(NamedTuple):
    """The rows that each scenario is to have."""

    classes: list[str]
    bases: list[QuoteBasis]
    column: str
    """The column in which the quotes were given."""
    quotes: dict[float, Quote]
    """By their values in that column."""
    target: Target | None


def classes_asked(connection: Connection, deal: str, tranches: Sequence[str]) -> tuple[StoredDeal, list[str]]:
    """Return the deal, and the proper names of the classes that were named, if only by a CUSIP in its place."""
    found = [find_security(connection, deal, tranche) for tranche in tranches] or [
        find_security(connection, deal)
    ]
    if len(groups := {stored.deal.name for stored, _ in found}) > 1:
        raise InputError(
            f"these classes are of {' and '.join(sorted(groups))}; quote one loan group at a time"
        )
    stored, names = found[0][0], list(dict.fromkeys(name for _, name in found if name))
    if not (sold := stored.deal.offered):
        raise InputError(f"{stored.deal.name} has no sold class to quote")
    for name in names:
        if name not in sold:
            raise InputError(f"{name} is retained and pays nothing; quote one of {', '.join(sold)}")
    return stored, names


def quotes_asked(
    price: Price | Sequence[Price] | None,
    dm_bp: float | Sequence[float] | None,
    yield_pct: float | Sequence[float] | None,
) -> tuple[str, dict[float, Quote]]:
    """Return the column that was given, and each of its values as a quote. With none, that is a price of par."""
    given = {"price": price, "dm_bp": dm_bp, "yield_pct": yield_pct}
    column, *others = [key for key, values in given.items() if values is not None] or ["price"]
    if others:
        raise InputError(phrase("give only one of {@price}, {@dm_bp} and {@yield_pct}"))
    if not (values := listed(100 if given[column] is None else given[column])):
        raise InputError(phrase("{empty} is an empty list", empty=Parameter(column)))
    if column == "dm_bp":
        return column, {float(each): Quote("margin", each / 1e4) for each in values}
    if column == "yield_pct":
        return column, {float(each): Quote("yield", each / 100) for each in values}
    return column, {each: Quote("price", each) for each in (price_of(text, "price") for text in values)}


def target_asked(dm_bp: float | None, yield_pct: float | None, column: str, cdr: object) -> Target | None:
    """Return the target for which to solve, if there is one. `column` is what the quotes are in."""
    if dm_bp is not None and yield_pct is not None:
        raise InputError(phrase("give only one of {@target_dm_bp} and {@target_yield_pct}"))
    target = None if dm_bp is None else Target("dm_bp", dm_bp)
    target = target if yield_pct is None else Target("yield_pct", yield_pct)
    if target and column != "price":
        raise InputError(
            phrase("a target is earned at a price; give {@price}, not {given}", given=Parameter(column))
        )
    if target and cdr is not None:
        raise InputError(phrase("a target solves for the CDR; leave out {@cdr}"))
    return target
