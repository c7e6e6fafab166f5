"""What a user can say to settle an ambiguous table."""

from dataclasses import dataclass
from typing import Literal, get_args

from surveil.core.errors import InputError

DateOrder = Literal["mdy", "dmy"]
DecimalMark = Literal["point", "comma"]
Rates = Literal["percent", "fraction"]


@dataclass(frozen=True)
class ReadOptions:
    """An option left out is worked out from the file, which is refused if nothing in it decides."""

    date_order: DateOrder | None = None
    """Whether 03/04/2025 is in March or April."""
    decimal: DecimalMark | None = None
    """Whether 1.234 or 1,234 is a little over one."""
    rates: Rates | None = None
    """Whether 0.05, with no % sign, is 0.05% or 5%."""
    sheet: str | None = None
    """The sheet of a workbook."""
    as_keys: bool = False
    """Whether messages name these options as keys of a scenario file, not as flags."""

    def __post_init__(self) -> None:
        choices = {"date_order": DateOrder, "decimal": DecimalMark, "rates": Rates}
        faults = [
            f"{name}: write {' or '.join(get_args(allowed))} (found {getattr(self, name)})"
            for name, allowed in choices.items()
            if getattr(self, name) not in (None, *get_args(allowed))
        ]
        if faults:
            raise InputError(*faults)

    def spell(self, name: str, value: str) -> str:
        """Write an option as the user would give it."""
        return f"`{name}: {value}`" if self.as_keys else f"--{name.replace('_', '-')} {value}"


DETECT = ReadOptions()
"""No option given."""
