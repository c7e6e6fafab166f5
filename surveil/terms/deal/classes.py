"""A deal's stack of classes."""

from collections.abc import Iterator, Sequence
from typing import Self

from pydantic import model_validator

from surveil.core.errors import suggest
from surveil.core.model import Dollars, Fault, Location, Model, Name, RatePercent, raise_faults
from surveil.core.units import dollars, scaled


class Layer(Model):
    """One layer of the stack: a sold class with its retained twin, or a class that is wholly retained."""

    name: Name
    """The sold class (M-1), or the retained class if none of the layer is sold (B-3H)."""
    note_balance: Dollars = 0
    """Dollars sold at closing."""
    retained_balance: Dollars = 0
    """Dollars kept by the issuer at closing."""
    margin_pct: RatePercent | None = None
    """Margin over the index. On a wholly retained class it is deemed, and only absorbs modification loss."""
    senior: bool = False
    """Whether the layer counts in the Senior Percentage, as A-1 does. The top class always counts."""
    retained_name: Name | None = None
    """The twin's name, if it is not the usual one: M-1H for M-1, B-H for B."""
    aliases: tuple[Name, ...] = ()
    """Other names for the sold class, such as CUSIPs."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.size_cents == 0:
            raise ValueError("give the class a note_balance or a retained_balance above zero")
        if self.sold and self.margin_pct is None:
            raise ValueError(f"{self.name} is sold, so add its margin_pct")
        return self

    @property
    def sold(self) -> bool:
        return self.note_balance > 0

    @property
    def twin(self) -> str:
        """The name of the retained part."""
        if not self.sold:
            return self.name
        return self.retained_name or self.name + ("H" if "-" in self.name else "-H")

    @property
    def balances_cents(self) -> tuple[int, int]:
        """The sold and the retained balance at closing."""
        return scaled(self.note_balance, 100), scaled(self.retained_balance, 100)

    @property
    def size_cents(self) -> int:
        return sum(self.balances_cents)

    @property
    def tranche_names(self) -> tuple[str, ...]:
        """The names under which the layer appears in a ledger."""
        return (self.name, self.twin) if self.sold and self.retained_balance else (self.name,)


class Exchangeable(Model):
    """A class that investors may hold in place of several sold classes, such as M-2 for M-2A and M-2B."""

    name: Name
    classes: tuple[Name, ...]
    """The sold classes that it stands for."""
    aliases: tuple[Name, ...] = ()
    """Other names, such as CUSIPs."""


def check_stack(layers: Sequence[Layer], cutoff_balance: float | None) -> None:
    """Report repeated names, a misplaced senior class, and a stack that does not add up to the pool."""
    faults: list[Fault] = []
    seen: set[str] = set()
    for position, layer in enumerate(layers):
        faults += claim_names((*layer.tranche_names, *layer.aliases), seen, position)
        if position > 1 and layer.senior and not layers[position - 1].senior:
            faults.append(((position, "senior"), "list classes from the top down, senior ones first"))
    if layers[0].sold:
        faults.append(((0, "note_balance"), "the top class must be wholly retained, as A-H is"))
    stack = sum(layer.size_cents for layer in layers)
    if cutoff_balance is not None and (gap := dollars(scaled(cutoff_balance, 100) - stack)):
        advice = f"change cutoff_balance, or add {gap:,.2f} to {layers[0].name}'s retained_balance"
        faults.append(((), f"the classes miss cutoff_balance by {abs(gap):,.2f}: {advice}"))
    raise_faults(faults)


def claim_names(names: Sequence[str], taken: set[str], position: int) -> Iterator[Fault]:
    """Add the names of the class at `position` to `taken`, ignoring case, and yield a fault for each already there."""
    for name in names:
        if name.casefold() in taken:
            yield (position, "name"), f"{name} names two classes; rename one"
        taken.add(name.casefold())


def unknown_classes(names: Sequence[str], known: Sequence[str], at: Location) -> Iterator[Fault]:
    """Yield a fault for each name that is not among `known` or is listed twice."""
    for position, name in enumerate(names):
        if name not in known:
            yield (*at, position), f"{name} is not one of {', '.join(known)}.{suggest(name, known)}"
        elif name in names[:position]:
            yield (*at, position), f"{name} is listed twice; remove one"
