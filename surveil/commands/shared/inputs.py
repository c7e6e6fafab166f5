"""The arguments that most commands share: inputs, lists, deals, a basis and reading options."""

import os
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, Literal, TypedDict, TypeGuard, TypeVar

import pandas as pd

from surveil.core.errors import InputError, Problem
from surveil.core.phrases import Phrase, phrase
from surveil.readers.raw.faults import collecting
from surveil.readers.raw.options import DateOrder, DecimalMark, Rates, ReadOptions
from surveil.store.connection import Connection
from surveil.store.deals import StoredDeal, load_deal, real_deals
from surveil.store.unknown_deals import why_empty
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.scenario import Scenario

FilePath = str | os.PathLike[str]
TableInput = FilePath | pd.DataFrame
"""A table, as a file or as a DataFrame with the columns that the file would have."""
TableInputs = TableInput | Sequence[TableInput]
DocumentInput = FilePath | Mapping[str, Any]
"""A deal, scenario, state or economy, as a file or as a mapping with the keys that the file would have."""
Balances = Literal["original", "current"]
"""Whether a table's loans are taken as originated, or as they stand in its latest month."""
Input = TypeVar("Input")


class Reading(TypedDict, total=False):
    """What settles an ambiguous table. Each is worked out from the table where the table can say.

    Attributes
    ----------
    date_order
        Whether 03/04/2025 is in March ("mdy") or in April ("dmy").
    decimal
        Whether a little over one is written 1.234 ("point") or 1,234 ("comma").
    rates
        Whether 0.05, with no % sign, is 0.05% ("percent") or 5% ("fraction").
    sheet
        The sheet of a workbook.
    """

    date_order: DateOrder | None
    decimal: DecimalMark | None
    rates: Rates | None
    sheet: str | None


def listed(value: Any) -> list[Any]:
    """Accept one item, or None, where a list is expected."""
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple) else [value]


def is_given(value: Input | None) -> TypeGuard[Input]:
    """Whether an optional file or value was given. A DataFrame has no truth value, and empty text is no path."""
    return value is not None and not (isinstance(value, str) and not value)


def choose_deals(
    connection: Connection, names: str | Sequence[str] | None, all_deals: bool
) -> list[StoredDeal]:
    """Return the named deals, or every real one. All unknown names are reported together."""
    if bool(listed(names)) == all_deals:
        raise InputError(phrase("name one or more deals, or give {@all_deals}, but not both"))
    if all_deals:
        if not (deals := real_deals(connection)):
            raise InputError(Phrase("there are no real deals: ", why_empty(connection)))
        return deals
    found = {}
    problems: list[Problem] = []
    for name in listed(names):
        with collecting(problems):
            stored = load_deal(connection, name)
            found[stored.id] = stored
    if problems:
        raise InputError(*problems)
    return list(found.values())


def choose_basis(to: Basis | None, scenario: Scenario | None = None) -> Basis:
    """The argument wins, then the scenario, and the default is the clean-up call."""
    return to or (scenario.to if scenario else None) or "clean-up"


def told_apart(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Number the later of scenarios that share a name, as all unnamed ones do, since results are keyed by it."""
    taken = {scenario.name for scenario in scenarios}
    by_name: dict[str, Scenario] = {}
    for scenario in scenarios:
        name = scenario.name
        if name in by_name:
            name = next(
                free for n in count(2) if (free := f"{scenario.name[:90]}-{n}") not in taken | by_name.keys()
            )
        by_name[name] = scenario if name == scenario.name else scenario.replace(name=name)
    return list(by_name.values())


def read_options(given: Reading) -> ReadOptions:
    """Pick the reading options out from among a command's other arguments."""
    return ReadOptions(given.get("date_order"), given.get("decimal"), given.get("rates"), given.get("sheet"))
