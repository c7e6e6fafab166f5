"""Checks the settings that the pricing, fee and hedge functions share."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from surveil.commands.shared.inputs import FilePath, listed
from surveil.core.errors import InputError
from surveil.readers.documents.validation import faults_of
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Pricing

PoolNames = FilePath | Sequence[FilePath]
"""Loan files, which make one pool, or the names of deals."""


def pricing_of(economy: FilePath | None = None, **fields: Any) -> Pricing:
    """Check a simulation's settings, and read its `economy` file. Faults are named by their flags."""
    if economy is not None:
        from surveil.readers.documents.economy import read_economy

        fields["economy"] = read_economy(Path(economy))
    try:
        return Pricing.model_validate(
            {key: value.item() if hasattr(value, "item") else value for key, value in fields.items()}
        )
    except ValidationError as error:
        faults = faults_of(error, Pricing)
        raise InputError(
            *(f"--{re.sub('_(bp|pct)$|(?<=price)s$', '', str(at[0]))}: {why}" for at, why in faults)
        ) from None


def class_prices(prices: float | Mapping[str, float] | None, deals: list[Deal]) -> dict[str, float]:
    """Key prices by the proper name of a class that one of the deals sells, or by "*" for all."""
    if not isinstance(prices, Mapping):
        return {} if prices is None else {"*": prices}
    return {name if name == "*" else _sold_class(name, deals): prices[name] for name in prices}


def _sold_class(name: str, deals: list[Deal]) -> str:
    for deal in deals:
        try:
            if (proper := deal.find_class(name)) in deal.offered:
                return proper
        except InputError:
            continue
    raise InputError(
        f"--price: {deals[0].name} has no sold class {name}; use one of {', '.join(deals[0].offered)}"
    )


def files_or_deals(names: PoolNames | None, several: bool = False) -> tuple[list[str], list[str]]:
    """Return the loan files and the deals that `names` holds; one list is empty. Two deals need `several`."""
    given = [os.fspath(name) for name in listed(names)]
    files = [name for name in given if Path(name).is_file() or re.search(r"[./\\]", name)]
    if 0 < len(files) < len(given) or (len(given) > 1 and not (files or several)):
        raise InputError(f"name loan files, or {'deals' if several else 'one deal'}, but not both")
    return files, [] if files else given


def check_ranges(**ranges: tuple[float | Sequence[float] | None, float, float]) -> None:
    """Refuse each option whose (values, lowest, highest) is out of order, or is not a number."""
    if faults := [
        f"--{name.replace('_', '-')} takes {low:,.15g} to {high:,.15g}, not {value:,.15g}"
        for name, (values, low, high) in ranges.items()
        for value in listed(values)
        if not low <= value <= high
    ]:
        raise InputError(*faults)


def refuse(faults: Mapping[str, object]) -> None:
    """Raise every message whose condition holds."""
    if any(faults.values()):
        raise InputError(*(message for message, wrong in faults.items() if wrong))
