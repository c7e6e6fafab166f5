"""Rewrites the figures and dates of a term sheet's table with a decimal point and in ISO form.

Its cells hold units and words beside their numbers, so they cannot be read as typed columns are.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

from surveil.core.phrases import Phrase
from surveil.readers.deals.keys import Key
from surveil.readers.raw.amounts import fraction_to_percent, parse_amount
from surveil.readers.raw.days import excel_day, names_a_month, parse_day
from surveil.readers.raw.faults import Faults, quoted
from surveil.readers.raw.options import DateOrder, DecimalMark, ReadOptions

_NUMBER = re.compile(r"[\d.,](?:[\d.,' \u202f\u2009\u2019]*\d)?(?:[eE][-+]?\d+)?(?=[^+]*$)")
_FIGURES = ("money", "percent", "margin", "months", "count")


@dataclass
class Cell:
    """A term's value, with its label or heading. `is_text` is false for what a spreadsheet holds as a number."""

    label: str
    key: Key
    text: str
    line: int
    is_text: bool


def in_one_convention(
    cells: Sequence[Cell], delimiter: str | None, options: ReadOptions, faults: Faults
) -> None:
    """Rewrite the cells by one decimal mark and one order of day and month: the options', or those that they show."""
    figures = [cell for cell in cells if cell.is_text and cell.key.holds in _FIGURES]
    marks = {mark: _reader_of_figures(mark) for mark in get_args(DecimalMark)}
    # Only a file with semicolons is likely enough to have decimal commas that the user must be asked.
    _rewrite(figures, marks, "decimal", None if delimiter == ";" else "point", options, faults)
    orders = {order: _reader_of_dates(order) for order in get_args(DateOrder)}
    _rewrite(
        [cell for cell in cells if cell.key.holds == "date"], orders, "date_order", None, options, faults
    )
    if options.rates == "fraction":
        for cell in cells:
            is_percent = cell.key.holds in ("percent", "margin") and "bp" not in cell.label.casefold()
            if is_percent and (amount := parse_amount(cell.text)) and not amount.unit:
                cell.text = f"{fraction_to_percent(amount.value)}%"


def _reader_of_figures(mark: DecimalMark) -> Callable[[str], str | None]:
    def read(text: str) -> str | None:
        found = _NUMBER.search(text)
        if not (found and (amount := parse_amount(found[0], mark))):
            return None
        return f"{text[: found.start()]}{amount}{text[found.end() :]}"

    return read


def _reader_of_dates(order: DateOrder) -> Callable[[str], str | None]:
    def read(text: str) -> str | None:
        day = excel_day(text) or parse_day(text, order)
        return day.isoformat()[: 7 if names_a_month(text) else None] if day else None

    return read


def _rewrite(
    cells: Sequence[Cell],
    readers: Mapping[str, Callable[[str], str | None]],
    option: str,
    usual: str | None,
    options: ReadOptions,
    faults: Faults,
) -> None:
    """Rewrite cells by one of two conventions. One that neither can read is left for the deal's own checks."""
    readings = [{name: read(cell.text) for name, read in readers.items()} for cell in cells]
    votes = {name: sum(not all(each.values()) for each in readings if each[name]) for name in readers}
    shown = max(votes, key=lambda name: votes[name]) if any(votes.values()) else usual
    chosen = getattr(options, option) or shown
    for cell, reading in zip(cells, readings, strict=True):
        found = set(filter(None, reading.values()))
        if chosen is None and len(found) > 1:
            why = Phrase(
                f"{cell.label}: {quoted(cell.text)} can be read in two ways; give ", options.either(option)
            )
            faults.add(why, cell.line)
            return
        if chosen and found and not reading[chosen]:
            why = Phrase(f"{cell.label}: {quoted(cell.text)} is not written as ", options.decided_by(option))
            faults.add(Phrase(why, " has it; write them all one way"), cell.line)
        elif found:
            cell.text = str(reading[chosen]) if chosen else found.pop()
