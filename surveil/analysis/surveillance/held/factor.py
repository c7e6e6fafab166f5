"""A holder's factor, the payment that it follows, and the form in which a run stores it."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import NamedTuple

from surveil.analysis.surveillance.history import AsOf, as_of_day, paid_by, payments_by, today_of
from surveil.core.errors import InputError
from surveil.core.phrases import with_and
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import last_place, month_of

_ON = "@"


class HeldFactor(NamedTuple):
    """A sold class's factor just after a payment, as its holder gives it."""

    tranche: str
    factor: float
    payment: int
    key: str = ""
    """Its key in the mapping that gave it."""
    is_dated: bool = False

    def __str__(self) -> str:
        return f"{self.factor:.9g} for {self.tranche}"


class ImpossibleFactorError(InputError):
    """A holder's factors cannot be true of the deal. Without those of `keys`, the others may be."""

    keys: frozenset[str] = frozenset()


def refused(cause: str, keys: Iterable[str]) -> ImpossibleFactorError:
    error = ImpossibleFactorError(cause)
    error.keys = frozenset(keys)
    return error


def impossible(deal: Deal, held: Iterable[HeldFactor], why: str) -> ImpossibleFactorError:
    """Return the fault of some factors. `why` follows "cannot be right"."""
    held = list(dict.fromkeys(held))
    cause = f"{deal.name}: the holder's {in_words(held)} cannot be right: {why}"
    return refused(cause, (each.key for each in held))


def in_words(held: list[HeldFactor]) -> str:
    """Such as "factors of 0.5 for M-1 and 1 for M-2"."""
    return f"factor{'s' if len(held) > 1 else ''} of {with_and([str(each) for each in held])}"


def when(deal: Deal, payment: int) -> str:
    return f"{month_of(deal, payment):%Y-%m}" if payment else "closing"


def factor_key(tranche: str, day: date | None, today: date) -> str:
    """Return a factor's key: "M-1@2026-09-25", or for an undated one the pinned today, "M-1@today:2026-12-24"."""
    return f"{tranche}{_ON}{day or as_of_day(today)}"


def rounding_of(factor: float) -> float:
    """Return how far a factor may be from the true one for being rounded, or worked out from rounded faces."""
    return 1e-9 if factor in (0, 1) else last_place(factor, least=3, most=5)


def are_alike(one: float, other: float) -> bool:
    """Whether two factors may be the same figure, rounded differently."""
    return abs(one - other) <= max(rounding_of(one), rounding_of(other))


def held_factors(
    deal: Deal, factors: Mapping[str, float], start: int, payment_of: Callable[[AsOf], int | None]
) -> list[HeldFactor]:
    """Give each factor its payment, earliest first. A key that is only a class's name means payment `start`."""
    found: dict[tuple[int, str], HeldFactor] = {}
    for key, factor in factors.items():
        name, _, day = (key, "", "") if key in deal.offered else key.rpartition(_ON)
        is_dated = bool(day) and not today_of(day)
        asked = (payment_of(day) or 0) if today_of(day) else start
        payment = _payment_dated(deal, date.fromisoformat(day)) if is_dated else asked
        held = HeldFactor(name, factor, payment, key, is_dated)
        if name not in deal.offered or not 0 <= factor <= 1:
            raise impossible(deal, [held], "a factor is a sold class's, and from 0 to 1")
        if not payment and factor != 1:
            raise impossible(deal, [held], "the deal had made no payment by then, so every factor was 1")
        other = found.setdefault((payment, name), held)
        if not are_alike(other.factor, factor):
            raise impossible(deal, [other, held], f"both are of {when(deal, payment)}")
        found[payment, name] = min(other, held, key=lambda each: last_place(each.factor, least=0))
    return [found[at] for at in sorted(found)]


def _payment_dated(deal: Deal, day: date) -> int:
    """Return the last payment by a day. The first of a month stands for the month, and so for its payment."""
    # A statement gives the 25th even where a weekend moved the payment.
    is_months = day.day == 1 or day.day >= deal.first_payment_date.day
    return payments_by(deal, day) if is_months else paid_by(deal, day)
