"""The arguments that most commands share: lists, deals, a basis and reading options."""

import os
from collections.abc import Sequence
from typing import Any, TypedDict, get_args

from sqlalchemy import Connection

from surveil.core.errors import InputError
from surveil.readers.raw.options import DateOrder, DecimalMark, Rates, ReadOptions
from surveil.store.deals import StoredDeal, load_deal, real_deals
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.scenario import Scenario

FilePath = str | os.PathLike[str]


class Reading(TypedDict, total=False):
    """What settles an ambiguous table. Each is worked out from the file where the file can say."""

    date_order: DateOrder | None
    decimal: DecimalMark | None
    rates: Rates | None
    sheet: str | None


def listed(value: Any) -> list[Any]:
    """Accept one item where a list is expected."""
    if value is None:
        return []
    if hasattr(value, "tolist"):  # numpy's and pandas' values become Python's own.
        value = value.tolist()
    return [value] if isinstance(value, str) or not hasattr(value, "__iter__") else list(value)


def choose_deals(
    connection: Connection, names: str | Sequence[str] | None, all_deals: bool
) -> list[StoredDeal]:
    """Return the named deals, or every real one. All unknown names are reported together."""
    if bool(listed(names)) == all_deals:
        raise InputError("name one or more deals, or give --all, but not both")
    if all_deals:
        if not (deals := real_deals(connection)):
            raise InputError("the database has no deals. Run `surveil load --library`.")
        return deals
    found, problems = {}, []
    for name in listed(names):
        try:
            stored = load_deal(connection, str(name))
            found[stored.id] = stored
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return list(found.values())


def choose_basis(to: str | None, scenario: Scenario | None = None) -> Basis:
    """The argument wins, then the scenario, and the default is the clean-up call."""
    wanted = to or (scenario and scenario.to) or "clean-up"
    bases: tuple[Basis, ...] = get_args(Basis)
    for basis in bases:
        if basis == wanted:
            return basis
    raise InputError(f"--to takes call, clean-up or maturity, not {to}")


def read_options(given: Reading) -> ReadOptions:
    """Pick the reading options out from among a command's other arguments."""
    return ReadOptions(given.get("date_order"), given.get("decimal"), given.get("rates"), given.get("sheet"))
