"""A deal's terms, checked against each other on construction."""

from datetime import date
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from surveil.core import limits
from surveil.core.cusips import identifier_fault, name_key
from surveil.core.errors import InputError, suggest
from surveil.core.model import NUMBER, Dollars, Fault, Model, Month, Name, raise_faults
from surveil.core.units import dollars
from surveil.terms.deal.classes import Exchangeable, Layer, check_stack, claim_names, unknown_classes
from surveil.terms.deal.pool import Pool
from surveil.terms.deal.provenance import Mark, stray_marks
from surveil.terms.deal.rules import Calls, Index, Losses, Principal, Rounding, Tests

DealDate = Annotated[date, Field(ge=date(1980, 1, 1), le=date(2099, 12, 31))]


class Tranche(NamedTuple):
    """A class as a ledger names it: the sold or the retained part of the layer at position `layer`.

    `balance` is in dollars at closing. Losses reach the layer at `attach` and exhaust it at `detach`, both
    fractions of the cut-off balance. A sold class's twin has no margin.
    """

    name: str
    layer: int
    retained: bool
    balance: float
    attach: float
    detach: float
    margin_pct: float | None


class Deal(Model):
    """One reference pool and the stack of classes on it."""

    # Checks across fields are field validators, so that they run even when another field is wrong.

    kind: Literal["deal"] = "deal"
    format: Literal[1] = 1
    name: Name
    program: Name = "STACR"
    description: str = ""
    aliases: tuple[Name, ...] = ()
    illustrative: bool = False
    """True for a made-up or simplified deal. `--all` leaves such deals out."""
    copied_from: Name | None = None
    """The library deal that this one was edited from. Terms that differ from it count as assumed."""
    closing_date: DealDate
    first_payment_date: DealDate
    """Before any move to a business day. Later payments fall on the same day of the month."""
    first_payment_collection_months: Annotated[int, Field(ge=1, le=6), NUMBER] = 2
    """Months of pool collections that the first payment carries."""
    maturity_payment: Month
    """The number of the last payment, on which every class left is redeemed."""
    cutoff_balance: Annotated[Dollars, Field(gt=0)]
    """Dollars in the pool at the cut-off date, when the deal starts to follow it. The classes add up to this."""
    index: Index
    classes: Annotated[tuple[Layer, ...], Field(min_length=2, max_length=limits.CLASSES)]
    """From the top of the stack down. Losses run the other way."""
    exchangeable: tuple[Exchangeable, ...] = ()
    tests: Tests = Field(default_factory=Tests)
    principal: Principal = Field(default_factory=Principal)
    losses: Losses = Field(default_factory=Losses)
    calls: Calls = Field(default_factory=Calls)
    rounding: Rounding = Field(default_factory=Rounding)
    pool: Pool
    provenance: dict[str, Mark] = Field(default_factory=dict)
    """Where each term comes from, keyed by a term or a group of terms. A term with no mark is the author's
    own if the file states it, and else assumed."""
    given: tuple[str, ...] = ()
    """The terms that the user typed, whatever mark covers them. surveil fills this in as it reads a file."""

    @field_validator("first_payment_date")
    @classmethod
    def _check_first_payment(cls, first: date, info: ValidationInfo) -> date:
        closing = info.data.get("closing_date")
        if closing and not 0 < (first - closing).days <= 366:
            raise ValueError(f"give a date in the year after closing_date, {closing}")
        if first.day > 28:
            raise ValueError("give a day that every month has, the 28th or earlier")
        return first

    @field_validator("classes")
    @classmethod
    def _check_classes(cls, layers: tuple[Layer, ...], info: ValidationInfo) -> tuple[Layer, ...]:
        check_stack(layers, info.data.get("cutoff_balance"))
        return layers

    @field_validator("exchangeable")
    @classmethod
    def _check_groups(
        cls, groups: tuple[Exchangeable, ...], info: ValidationInfo
    ) -> tuple[Exchangeable, ...]:
        if not (layers := info.data.get("classes")):
            return groups
        sold = [layer.name for layer in layers if layer.sold]
        taken = {name.casefold() for layer in layers for name in (*layer.tranche_names, *layer.aliases)}
        faults: list[Fault] = []
        for position, group in enumerate(groups):
            faults += unknown_classes(group.classes, sold, (position, "classes"))
            if len(group.classes) < 2:
                faults.append(((position, "classes"), "list at least two sold classes"))
            faults += claim_names((group.name, *group.aliases), taken, position)
        raise_faults(faults)
        return groups

    @field_validator("principal")
    @classmethod
    def _check_principal(cls, principal: Principal, info: ValidationInfo) -> Principal:
        if not (layers := info.data.get("classes")):
            return principal
        names = [layer.name for layer in layers]
        sold = [layer.name for layer in layers if layer.sold]
        faults: list[Fault] = []
        must_list = {"senior_order": names, "subordinate_order": names, "supplemental_order": sold}
        for key, needed in must_list.items():
            if (order := getattr(principal, key)) is not None:
                faults += unknown_classes(order, names, (key,))
                if missing := [name for name in needed if name not in order]:
                    faults.append(((key,), f"add {', '.join(missing)}, or principal has nowhere to go"))
        sold_senior = [layer.name for layer in layers if layer.senior and layer.sold]
        if (a1 := principal.a1) and a1.tranche not in sold_senior:
            faults.append((("a1", "tranche"), f"{a1.tranche} must be a sold class with senior: true"))
        raise_faults(faults)
        return principal

    @field_validator("losses")
    @classmethod
    def _check_losses(cls, losses: Losses, info: ValidationInfo) -> Losses:
        if layers := info.data.get("classes"):
            rungs = [f"{rung.tranche} {rung.against}" for rung in losses.modification_order or ()]
            known = [f"{layer.name} {part}" for layer in layers[1:] for part in ("interest", "principal")]
            raise_faults(unknown_classes(rungs, known, ("modification_order",)))
        return losses

    @model_validator(mode="after")
    def _check_provenance(self) -> Self:
        raise_faults(stray_marks(self.document()))
        return self

    def digest(self) -> str:
        """Return a hash of the terms and their marks, which is the same whoever typed them."""
        return Model.digest(self.model_copy(update={"given": ()}))

    @property
    def is_funded(self) -> bool:
        """Whether investors pay in the balance. A deal with no index is reinsurance, and pays only a premium."""
        return self.index.name != "none"

    @property
    def tranches(self) -> list[Tranche]:
        """Every class of the ledger from the top down, each sold class before its twin."""
        tranches = []
        pool = below = sum(layer.size_cents for layer in self.classes)
        for position, layer in enumerate(self.classes):
            top, below = below, below - layer.size_cents
            attach, detach = below / pool, top / pool
            note_cents, retained_cents = layer.balances_cents
            for name in layer.tranche_names:
                retained = name == layer.twin
                balance = dollars(retained_cents if retained else note_cents)
                margin = None if retained and layer.sold else layer.margin_pct
                tranches.append(Tranche(name, position, retained, balance, attach, detach, margin))
        return tranches

    @property
    def offered(self) -> dict[str, tuple[str, ...]]:
        """Each class that an investor can hold, from the top down, with the ledger classes behind it.

        An exchangeable class comes after the last of its parts.
        """
        offered: dict[str, tuple[str, ...]] = {}
        for name in (layer.name for layer in self.classes if layer.sold):
            offered[name] = (name,)
            for group in self.exchangeable:
                if group.name not in offered and offered.keys() >= set(group.classes):
                    offered[group.name] = group.classes
        return offered

    def layers_of(self, name: str) -> list[int]:
        """Return the positions in the stack of a sold class, or of an exchangeable one's parts; none for any other."""
        parts = self.offered.get(name, ())
        return [position for position, layer in enumerate(self.classes) if layer.name in parts]

    def find_class(self, name: str) -> str:
        """Return the proper name of a class given by name or alias, in any case, with or without its dash.

        A class that is named for its loan group, as 1M-2 is, also answers to M-2 if no other does.
        """
        known = {tranche.name: tranche.name for tranche in self.tranches}
        named: list[Layer | Exchangeable] = [*self.classes, *self.exchangeable]
        known |= {alias: item.name for item in named for alias in (item.name, *item.aliases)}
        # A deal may have both an M-1 and an M1, so the exact spelling is tried first.
        for key in (str.casefold, name_key):
            for spelling, proper in known.items():
                if key(name.strip()) == key(spelling):
                    return proper
        in_groups = {proper for proper in known.values() if proper[0].isdigit()}
        if len(meant := [proper for proper in in_groups if name_key(proper[1:]) == name_key(name)]) == 1:
            return meant[0]
        fault = identifier_fault(name) or f"{self.name} has no class {name}."
        raise InputError(fault + suggest(name, known))
