"""A class as a term sheet prints it."""

from typing import Annotated

from pydantic import Field

from surveil.core.model import Dollars, Model, Name, Percent, RatePercent


class PrintedClass(Model):
    """One row of a term sheet's table of classes. Any figures that settle its size will do."""

    name: Name
    attach_pct: Percent | None = None
    """The pool's loss at which the class starts to lose: its credit enhancement at closing."""
    detach_pct: Percent | None = None
    """Default: the attachment point of the class above."""
    thickness_pct: Annotated[Percent, Field(gt=0)] | None = None
    """The layer's share of the pool."""
    balance: Dollars | None = None
    """The class's own size: the notes of a sold class, or the whole of a retained one."""
    note_balance: Dollars | None = None
    retained_balance: Dollars | None = None
    layer_balance: Annotated[Dollars, Field(gt=0)] | None = None
    """The notes and their twin together."""
    retained_pct: Percent | None = None
    """The share of the layer that the issuer keeps."""
    sold_pct: Percent | None = None
    retained: bool | None = None
    """Whether the issuer keeps all of it. Default: if its name ends in H."""
    margin_pct: RatePercent | None = None
    senior: bool | None = None
    retained_name: Name | None = None
    aliases: tuple[Name, ...] = ()

    @property
    def kept_pct(self) -> float | None:
        return (
            100 - self.sold_pct
            if self.retained_pct is None and self.sold_pct is not None
            else self.retained_pct
        )

    @property
    def is_retained(self) -> bool:
        if self.retained is not None:
            return self.retained
        if self.note_balance is not None:
            return self.note_balance == 0
        only_kept = self.retained_balance is not None and self.balance is None and self.margin_pct is None
        is_an_end = self.margin_pct is None and (
            self.detach_pct == 100 or (self.attach_pct == 0 and not self.balance)
        )
        return self.kept_pct == 100 or self.name.upper().endswith("H") or only_kept or is_an_end

    @property
    def notes(self) -> float | None:
        """The dollars sold, if printed."""
        return 0 if self.is_retained else self.balance if self.note_balance is None else self.note_balance

    @property
    def kept(self) -> float | None:
        """The dollars retained, if printed."""
        return self.balance if self.is_retained and self.retained_balance is None else self.retained_balance
