"""What a user can say to settle an ambiguous table."""

from dataclasses import dataclass
from typing import Literal, get_args

from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, Phrase, joined

DateOrder = Literal["mdy", "dmy"]
DecimalMark = Literal["point", "comma"]
Rates = Literal["percent", "fraction"]
_CHOICES = {"date_order": get_args(DateOrder), "decimal": get_args(DecimalMark), "rates": get_args(Rates)}


@dataclass(frozen=True)
class ReadOptions:
    """A user's answers to what a table leaves ambiguous.

    An option left out is worked out from the table, which is refused if nothing in it decides.
    """

    date_order: DateOrder | None = None
    """Whether 03/04/2025 is in March or April."""
    decimal: DecimalMark | None = None
    """Whether 1.234 or 1,234 is a little over one."""
    rates: Rates | None = None
    """Whether 0.05, with no % sign, is 0.05% or 5%."""
    sheet: str | None = None
    """The sheet of a workbook."""
    as_keys: bool = False
    """Whether messages name these options as keys of a scenario file, not as parameters."""

    def __post_init__(self) -> None:
        if faults := [
            f"{name}: write {' or '.join(allowed)} (found {getattr(self, name)})"
            for name, allowed in _CHOICES.items()
            if getattr(self, name) not in (None, *allowed)
        ]:
            raise InputError(*faults)

    def spell(self, name: str, value: str) -> str | Parameter:
        """Name an option with a value, as the user would give it, to put in a phrase."""
        return f"`{name}: {value}`" if self.as_keys else Parameter(name, value)

    def either(self, name: str) -> Phrase:
        """Name an option with each of its values, joined by "or"."""
        return joined(" or ", (self.spell(name, value) for value in _CHOICES[name]))

    def decided_by(self, name: str) -> str | Parameter:
        """Say what settled a convention: the option if it was given, or else the table itself."""
        return self.spell(name, getattr(self, name)) if getattr(self, name) else "the rest of the file"


DETECT = ReadOptions()
"""No option given."""
