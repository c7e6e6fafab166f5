"""Checks the settings that the pricing, fee and hedge functions share."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from pydantic import ValidationError

from surveil.commands.shared.inputs import DocumentInput, FilePath, TableInputs, listed
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.core.prices import may_be_a_range, parse_price
from surveil.core.remarks import remark
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source, source_of, sources_of
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Pricing

_Value = TypeVar("_Value")

Price = float | str
"""Per 100: a number, or text that may be in 32nds, such as "100-16+"."""
PoolNames = TableInputs
"""Loan files or DataFrames, which make one pool, or the names of deals."""


def pricing_of(economy: DocumentInput | None = None, **fields: Any) -> Pricing:
    """Check a simulation's settings, which are named as the public functions' parameters are, and read its economy.

    A setting that is None keeps its default.
    """
    fields = {name: value for name, value in fields.items() if value is not None}
    if economy is not None:
        from surveil.readers.documents.read import read_economy

        fields["economy"] = read_economy(source_of(economy, "economy"))
    try:
        return Pricing.model_validate(fields)
    except ValidationError as error:
        faults = faults_of(error, Pricing)
        texts = [(str(at[0]), f"{spell(at[1:])} {why}".strip()) for at, why in faults]
        raise InputError(*(Phrase(Parameter(name), f": {text}") for name, text in texts)) from None


def price_of(given: Price, parameter: str) -> float:
    """Read a price per 100, which as text may be in 32nds."""
    if not isinstance(given, str):
        return float(given)
    try:
        price = parse_price(given)
    except ValueError as error:
        raise InputError(Phrase(Parameter(parameter), f": {quoted(given)} {error}")) from None
    if may_be_a_range(given):
        remark(
            Note("not-a-range", f"{given} is read as one price in 32nds, {price:.10g}, and not as a range.")
        )
    return price


def settlement_of(settle: date | str | int | None) -> date | None:
    """Read the argument `settle`."""
    try:
        # The first ten characters are the date of a timestamp too.
        return None if settle is None else date.fromisoformat(str(settle)[:10])
    except ValueError:
        raise InputError(phrase("{@settle} takes a date as YYYY-MM-DD, not {text}", text=settle)) from None


def by_name(numbers: _Value | Mapping[str, _Value] | None) -> Mapping[str, _Value]:
    """Read an argument that has a number for each name, or one number for them all, which is named "*"."""
    if numbers is None:
        return {}
    return numbers if isinstance(numbers, Mapping) else {"*": numbers}


def class_prices(
    prices: Price | Mapping[str, Price] | None, deals: list[Deal], parameter: str = "prices"
) -> dict[str, float]:
    """Key prices by the proper name of a class that one of the deals sells, or by "*" for all."""
    given: Mapping[str, Price] = by_name(prices)
    proper = {
        name if name == "*" else _sold_class(name, deals, parameter): price_of(each, parameter)
        for name, each in given.items()
    }
    if len(proper) < len(given):
        raise InputError(Phrase(Parameter(parameter), f" names a class twice, in {', '.join(given)}"))
    return proper


def _sold_class(name: str, deals: list[Deal], parameter: str) -> str:
    for deal in deals:
        with suppress(InputError):
            if (proper := deal.find_class(name)) in deal.offered:
                return proper
    advice = f"{deals[0].name} has no sold class {name}; use one of {', '.join(deals[0].offered)}"
    raise InputError(Phrase(Parameter(parameter), f": {advice}"))


def files_or_deals(pool: PoolNames | None, several: bool = False) -> tuple[list[Source], list[str]]:
    """Return the loan tables and the deals that `pool` holds; one list is empty. Two deals need `several`."""
    given = listed(pool)
    deals = [os.fspath(each) for each in given if _is_a_name(each)]
    if 0 < len(deals) < len(given) or (len(deals) > 1 and not several):
        raise InputError(
            f"as the pool, name loan files, or {'deals' if several else 'one deal'}, but not both"
        )
    return ([], deals) if deals else (sources_of(given, "pool"), [])


def _is_a_name(given: FilePath | pd.DataFrame) -> bool:
    """Text with a dot or a slash is taken for a path even if there is no such file, so that the fault says so."""
    if isinstance(given, pd.DataFrame):
        return False
    return not Path(given).is_file() and not re.search(r"[./\\]", os.fspath(given))
